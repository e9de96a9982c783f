import { emptyBox, growBox, separation, type Box } from './box.js';

/** A bounding volume hierarchy. A leaf stands for one item, by its index in the list that built the tree. */
export type BoxTree = { box: Box; item: number; children?: undefined } | { box: Box; children: [BoxTree, BoxTree] };

export function buildBoxTree(boxes: readonly Box[], items = boxes.map((_, i) => i)): BoxTree {
  if (items.length === 1) return { box: boxes[items[0]], item: items[0] };
  const box = emptyBox();
  for (const item of items) {
    growBox(box, boxes[item].min);
    growBox(box, boxes[item].max);
  }
  const extents = box.max.map((most, k) => most - box.min[k]);
  const axis = extents.indexOf(Math.max(...extents));
  const middle = (item: number): number => boxes[item].min[axis] + boxes[item].max[axis];
  items.sort((a, b) => middle(a) - middle(b));
  const half = items.length >> 1;
  return { box, children: [buildBoxTree(boxes, items.slice(0, half)), buildBoxTree(boxes, items.slice(half))] };
}

/**
 * Visits the items whose `cost` is below `limit()`, cheaper branches first. A visit may lower the limit.
 * The cost of a box must not exceed that of any box inside it.
 */
export function searchBoxTree(
  tree: BoxTree,
  cost: (box: Box) => number,
  limit: () => number,
  visit: (item: number) => void,
): void {
  const descend = (node: BoxTree, nodeCost: number): void => {
    if (!(nodeCost < limit())) return;
    if (!node.children) return visit(node.item);
    const costs = node.children.map((child) => cost(child.box));
    const first = costs[0] <= costs[1] ? 0 : 1;
    descend(node.children[first], costs[first]);
    descend(node.children[1 - first], costs[1 - first]);
  };
  descend(tree, cost(tree.box));
}

/** Visits the items whose boxes have a {@link separation} from `box` of less than `reach`. */
export function visitNear(tree: BoxTree, box: Box, reach: number, visit: (item: number) => void): void {
  searchBoxTree(
    tree,
    (other) => separation(box, other),
    () => reach,
    visit,
  );
}
