// Where each product stands in the model.
import { compose, IDENTITY } from '../../math/affine.js';
import type { Placement } from '../../model/brep.js';
import { isCoordinate } from '../../model/model.js';
import type { Product } from './products.js';

const MOST_OCCURRENCES = 200_000;

/** The placements of the wanted products, from every product that is in no other. */
export function placementsOf(
  products: readonly Product[],
  isWanted: (product: Product) => boolean,
): Map<Product, Placement[]> {
  // Counting first finds cycles and explosions before any memory goes to them.
  const counts = new Map<Product, number>();
  const checked = (count: number, { entity }: Product): number =>
    count <= MOST_OCCURRENCES
      ? count
      : entity.fail('limit', `the assembly has more than ${MOST_OCCURRENCES.toLocaleString('en-US')} occurrences`);
  const countOf = (product: Product): number => {
    let count = counts.get(product);
    if (count === undefined) {
      const { entity, children } = product;
      const below = entity.file.visit(entity, () =>
        children.reduce((total, child) => total + countOf(child.product), 0),
      );
      counts.set(product, (count = checked(below + Number(below > 0 || isWanted(product)), product)));
    }
    return count;
  };
  products.forEach(countOf);
  const inner = new Set(products.flatMap(({ children }) => children.map((child) => child.product)));
  const roots = products.filter((product) => !inner.has(product));
  roots.reduce((total, root) => checked(total + countOf(root), root), 0);

  const placements = new Map<Product, Placement[]>();
  const filled = new Map(products.map((own) => [own, own.children.filter((child) => countOf(child.product) > 0)]));
  const walk = (product: Product, placement: Placement): void => {
    const { entity } = product;
    if (!placement.map.every(isCoordinate)) entity.fail('bad-number', 'it is placed too far away, or scaled too much');
    if (isWanted(product) && !placements.get(product)?.push(placement)) placements.set(product, [placement]);
    entity.file.visit(entity, () => {
      for (const child of filled.get(product) ?? [])
        walk(child.product, { name: child.name, map: compose(placement.map, child.map) });
    });
  };
  for (const root of roots) walk(root, { name: root.name, map: IDENTITY });
  return placements;
}
