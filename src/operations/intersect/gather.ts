import { boxOf, diagonal, type Box } from '../../math/box.js';
import { DisjointSets } from '../../math/disjoint-sets.js';
import { groupsOf } from '../../math/lists.js';
import { distance, type Vec3 } from '../../math/vec3.js';
import { footOn } from './contact.js';
import type { Contact } from './index.js';
import type { Piece } from './march.js';
import { finderOf } from './nearby.js';
import { locateOn, type Node, type Scales } from './node.js';
import { boxOfNodes, endsOf } from './pieces.js';

/** What the search met that is no curve. */
export interface Marks {
  overlaps: Node[];
  /** For each pair of sheets that is tangent somewhere, those places. */
  touches: Node[][];
  /** Creases that rest on the other surface. */
  edges: Node[][];
  /** Curves of no length, as where a corner rests on a face. */
  dots: Node[];
}

/** A contact that spreads less than this share of the size is a point. */
const POINT = 1e-4;
const positionsOf = (nodes: Node[]): Vec3[] => nodes.map(({ position }) => position);
const boxOfAll = (nodes: Node[]): Box => boxOf(positionsOf(nodes).flat());

/** Groups items that are linked through boxes within `reach`. */
function clusters<T>(items: T[], boxOfItem: (item: T) => Box, reach: number): T[][] {
  const boxes = items.map(boxOfItem);
  const [near, sets] = [finderOf([...items.keys()], (i) => boxes[i]), new DisjointSets(items.length)];
  boxes.forEach((box, i) => near(box, reach).forEach((j) => sets.join(i, j)));
  return groupsOf(items, (_, i) => sets.find(i));
}

/** One node for each small cube that has any: the one where the normals agree best. */
function thinned(nodes: Node[], width: number): Node[] {
  const cubes = new Map<string, Node>();
  for (const node of nodes.toSorted((p, q) => q.sine - p.sine))
    cubes.set(node.position.map((x) => Math.round(x / width)).join(), node);
  return [...cubes.values()];
}

/** The box in which both of a node's sheets lie. */
function sharedBox({ a, b }: Node): Box {
  const [p, q] = [a.sheet.box, b.sheet.box];
  return boxOf([...p.min.map((x, k) => Math.max(x, q.min[k])), ...p.max.map((x, k) => Math.min(x, q.max[k]))]);
}

/** Tells whether a point lies on a stretch that both surfaces share. */
export function overlapTest(overlaps: Node[], scales: Scales): (point: Vec3) => boolean {
  const near = finderOf(overlaps, ({ a }) => a.sheet.box);
  const reach = 4 * scales.join;
  return (point) =>
    near(point, reach).some(({ a }) => distance(footOn(a.sheet, point, scales).position, point) <= 100 * reach);
}

/** The marks as contacts, each once, however many sheets it spreads over. */
export function gather({ overlaps, touches, edges, dots }: Marks, pieces: Piece[], scales: Scales): Contact[] {
  const point = POINT * scales.size;
  const isOverlapped = overlapTest(overlaps, scales);
  const contacts = clusters(overlaps, ({ a }) => a.sheet.box, scales.join).map((nodes): Contact => ({
    kind: 'overlap',
    points: positionsOf(nodes),
  }));

  const [stretches, spots]: Node[][][] = [[...edges], []];
  for (const all of touches) {
    const nodes = thinned(all, point);
    if (thinned(nodes, diagonal(boxOfAll(nodes)) / 4 + point).every(({ position }) => isOverlapped(position))) continue;
    // Two sheets can touch at a few separate points. Along a line, every cell gives another.
    const groups = clusters(nodes, ({ position }) => boxOf(position), 2 * point);
    if (groups.length > 8) stretches.push(nodes);
    else for (const group of groups) (diagonal(boxOfAll(group)) > 10 * point ? stretches : spots).push(group);
  }
  const widened = (nodes: Node[]): Box => {
    const [box, limit] = [boxOfAll(nodes), sharedBox(nodes[0])];
    const margin = diagonal(box) / 16;
    return boxOf([
      ...box.min.map((x, k) => Math.max(x - margin, limit.min[k])),
      ...box.max.map((x, k) => Math.min(x + margin, limit.max[k])),
    ]);
  };
  for (const group of clusters(stretches, widened, point)) {
    const nodes = group.flat();
    contacts.push({ kind: 'tangent', points: positionsOf(thinned(nodes, diagonal(boxOfAll(nodes)) / 64)) });
  }

  const nearStretch = finderOf(stretches, widened);
  const nearPiece = finderOf(pieces, ({ nodes }) => boxOfNodes(nodes, scales));
  const nearEnd = finderOf(pieces.flatMap(endsOf), ({ node }) => boxOf(node.position));
  const lone = dots.filter(
    ({ position }) =>
      nearEnd(position, point).length === 0 &&
      !nearPiece(position, point).some(({ nodes }) => locateOn(nodes, position, point, scales)) &&
      !isOverlapped(position),
  );
  const crossings = pieces.flatMap(endsOf).flatMap(({ ending, node }) => (ending === 'parallel' ? node : []));
  const singles = [...spots.flat(), ...lone, ...crossings.filter(({ position }) => !isOverlapped(position))];
  for (const group of clusters(thinned(singles, point), ({ position }) => boxOf(position), 20 * point)) {
    const [{ position }, box] = [group.reduce((p, q) => (q.sine < p.sine ? q : p)), boxOfAll(group)];
    const isCrossing = nearEnd(box, point).length > 2;
    if (!isCrossing && nearStretch(box, point).length > 0) continue;
    contacts.push({ kind: isCrossing ? 'crossing' : 'touch', points: [position] });
  }
  return contacts;
}
