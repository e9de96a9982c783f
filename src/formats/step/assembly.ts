// The tree of products: what each holds, and where it stands in its parents.
import { compose, IDENTITY, inverse, type Affine } from '../../math/affine.js';
import { SHEET, SOLID } from './bodies.js';
import type { Entity } from './entity.js';
import type { StepFile } from './file.js';
import { readMap } from './placement.js';
import type { Item, Product, Products, Representation } from './products.js';
import { Reference } from './values.js';

/** Runs work on one entity, so that a fault in it loses no more than that entity. */
export type Attempt = (label: string, work: () => void) => void;

const USAGE = /^(NEXT_ASSEMBLY_USAGE_OCCURRENCE|(QUANTIFIED_)?ASSEMBLY_COMPONENT_USAGE)$/;
const RELATION = /^(SHAPE_)?REPRESENTATION_RELATIONSHIP(_WITH_TRANSFORMATION)?$/;
const isDefinition = ({ type }: Entity): boolean => /^PRODUCT_DEFINITION(_WITH_ASSOCIATED_DOCUMENTS)?$/.test(type);

/** Fills `products` with their items and children. */
export function readAssembly(file: StepFile, products: Products, attempt: Attempt): void {
  const each = (pattern: RegExp, what: string, work: (entity: Entity) => void): void => {
    for (const id of file.idsOf(pattern)) attempt(`${what} #${id}`, () => work(file.get(id) as Entity));
  };
  const [usageOfRelation, usageOfItem] = [new Map<number, Entity>(), new Map<number, Entity>()];
  const aspects: [Product, Representation][] = [];
  const occurrences: [Entity, Representation][] = [];
  each(/^SHAPE_DEFINITION_REPRESENTATION$/, 'shape', (link) => {
    const property = link.entity(0);
    const subject = property.type === 'SHAPE_ASPECT' ? property : property.entity(2);
    if (isDefinition(subject)) products.give(products.ofDefinition(subject), products.representation(link, 1));
    else if (USAGE.test(subject.type)) occurrences.push([subject, products.representation(link, 1)]);
    else if (subject.type === 'SHAPE_ASPECT') {
      const definition = subject.entity(2).entity(2);
      if (isDefinition(definition)) aspects.push([products.ofDefinition(definition), products.representation(link, 1)]);
    }
  });
  each(/^CONTEXT_DEPENDENT_SHAPE_REPRESENTATION$/, 'placement', (link) => {
    const usage = link.entity(1).entity(2);
    if (USAGE.test(usage.type)) usageOfRelation.set(link.asId(link.values[0]), usage);
  });
  const placing: Entity[] = [];
  each(RELATION, 'relationship', (relation) => {
    if (relation.has(4) || usageOfRelation.has(relation.id)) placing.push(relation);
    else if (relation.is('SHAPE_REPRESENTATION_RELATIONSHIP'))
      products.relate(relation.asId(relation.values[2]), relation.asId(relation.values[3]));
  });
  products.spread(products.all);
  // Without products, every shape stands for itself.
  if (products.all.every((product) => product.representations.length === 0))
    each(/SHAPE_REPRESENTATION$/, 'shape', (entity) => {
      if (!entity.type.startsWith('CONTEXT_DEPENDENT')) products.ofRepresentation(products.read(entity));
    });

  for (const relation of placing)
    attempt(`placement #${relation.id}`, () => place(products, relation, usageOfRelation.get(relation.id)));
  for (const [usage, representation] of occurrences) {
    for (const id of representation.itemIds) usageOfItem.set(id, usage);
    attempt(`placement #${usage.id}`, () =>
      products.ofDefinition(usage.entity(3)).representations.push(representation),
    );
  }
  // The list grows as mapped items and replicas are met.
  for (const product of products.all) gatherItems(products, product, usageOfItem, attempt);
  gatherAspects(products, aspects, attempt);

  const placed = new Set(
    products.all.flatMap((parent) => parent.children.map(({ product }) => `${parent.entity.id} ${product.entity.id}`)),
  );
  const withRelation = new Set([...usageOfRelation.values()].map(({ id }) => id));
  each(USAGE, 'placement', (usage) => {
    if (withRelation.has(usage.id) || !usage.is('NEXT_ASSEMBLY_USAGE_OCCURRENCE')) return;
    const [parent, product] = [3, 4].map((index) => products.ofDefinition(usage.entity(index)));
    if (!placed.has(`${parent.entity.id} ${product.entity.id}`))
      parent.children.push({ name: nameOf(product, usage), product, map: IDENTITY });
  });
}

function nameOf(product: Product, usage?: Entity): string {
  const name = usage?.text(1);
  // Pro/ENGINEER gives every occurrence the name of its type.
  return name && !/^next assembly/i.test(name) ? name : product.name;
}

/** From the space of a relationship's first representation to that of its second. */
function mapOfRelation(relation: Entity, first: Representation, second: Representation): Affine {
  if (!relation.has(4)) return IDENTITY;
  const transformation = relation.entity(4);
  if (transformation.type !== 'ITEM_DEFINED_TRANSFORMATION') return readMap(transformation, second.units);
  let [from, to] = [transformation.entity(2), transformation.entity(3)];
  const isIn = (a: Entity, b: Entity): boolean => first.itemIds.has(a.id) && second.itemIds.has(b.id);
  if (!isIn(from, to) && isIn(to, from)) [from, to] = [to, from];
  return compose(readMap(to, second.units), inverse(readMap(from, first.units)));
}

function place(products: Products, relation: Entity, usage?: Entity): void {
  const [first, second] = [2, 3].map((index) => products.representation(relation, index));
  if (!usage && !products.ownerOf(first) && !products.ownerOf(second)) return;
  const [parent, product] = usage
    ? [3, 4].map((index) => products.ofDefinition(usage.entity(index)))
    : [second, first].map((own) => products.ofRepresentation(own));
  // The child should come first, and in many files does not.
  const isBackwards =
    products.ownerOf(first) !== product && (products.ownerOf(first) === parent || products.ownerOf(second) === product);
  const own = isBackwards ? second : first;
  if (!products.ownerOf(own)) {
    products.give(product, own);
    products.spread([product]);
  }
  const map = mapOfRelation(relation, first, second);
  if (usage || parent !== product)
    parent.children.push({ name: nameOf(product, usage), product, map: isBackwards ? inverse(map) : map });
}

function* itemsOf(representation: Representation, seen: Set<number>, attempt: Attempt): Generator<Item> {
  const owner = representation.entity;
  for (const id of representation.itemIds) {
    owner.file.spend(10, id);
    if (seen.has(id)) continue;
    seen.add(id);
    let entity: Entity | undefined;
    attempt(`item #${id}`, () => (entity = owner.asEntity(new Reference(id))));
    if (entity) yield { entity, owner, representation };
  }
}

function gatherItems(products: Products, parent: Product, usageOfItem: Map<number, Entity>, attempt: Attempt): void {
  // A file may give one occurrence both as a relationship and as a mapped item.
  const keyOf = (product: Product, map: Affine): string =>
    `${product.entity.id} ${map.map((x) => Math.round(1e6 * x))}`;
  let related: Set<string> | undefined;
  const seen = new Set<number>();
  for (const representation of parent.representations) {
    const { units } = representation;
    for (const item of itemsOf(representation, seen, attempt)) {
      const { entity } = item;
      if (entity.type === 'MAPPED_ITEM')
        attempt(`placement #${entity.id}`, () => {
          const source = entity.entity(1);
          const mapped = products.representation(source, 1);
          const map = compose(readMap(entity.entity(2), units), inverse(readMap(source.entity(0), mapped.units)));
          const product = products.ofRepresentation(mapped);
          related ??= new Set(parent.children.map((child) => keyOf(child.product, child.map)));
          const name = entity.text(0) || nameOf(product, usageOfItem.get(entity.id));
          if (!related.has(keyOf(product, map))) parent.children.push({ name, product, map });
        });
      else if (entity.type === 'SOLID_REPLICA') attempt(`body #${entity.id}`, () => addReplica(products, parent, item));
      else parent.items.push(item);
    }
  }
}

function addReplica(products: Products, parent: Product, { entity, representation }: Item): void {
  const originalOf = (solid: Entity, map: Affine): [Entity, Affine] =>
    solid.type === 'SOLID_REPLICA'
      ? solid.file.visit(solid, () =>
          originalOf(solid.entity(1), compose(map, readMap(solid.entity(2), representation.units))),
        )
      : [solid, map];
  const [original, map] = originalOf(entity, IDENTITY);
  const product = products.ofSolid({ entity: original, owner: entity, representation }, parent.name);
  parent.children.push({ name: entity.text(0) || product.name, product, map });
}

/** Older files hang the bodies of a hybrid part on aspects of its shape. Most aspects only point at what is there already. */
function gatherAspects(products: Products, aspects: [Product, Representation][], attempt: Attempt): void {
  const seen = new Set(products.all.flatMap((product) => product.items.map((item) => item.entity.id)));
  for (const [product, representation] of aspects) {
    for (const item of itemsOf(representation, seen, attempt)) {
      const { type } = item.entity;
      if (SOLID.test(type) || (SHEET.test(type) && type.endsWith('_MODEL'))) product.items.push(item);
    }
  }
}
