import { buildBoxTree, visitNear } from '../../math/box-tree.js';
import { boxOf, type Box } from '../../math/box.js';
import type { Vec3 } from '../../math/vec3.js';

/** Finds the items whose boxes come within `reach` of a box or a point. */
export type Finder<T> = (place: Box | Vec3, reach: number) => T[];

export function finderOf<T>(items: readonly T[], boxOfItem: (item: T) => Box): Finder<T> {
  const tree = items.length > 0 && buildBoxTree(items.map(boxOfItem));
  return (place, reach) => {
    const [box, found] = ['min' in place ? place : boxOf(place), [] as T[]];
    if (tree) visitNear(tree, box, reach, (item) => found.push(items[item]));
    return found;
  };
}
