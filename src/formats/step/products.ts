// Which representations make up each product, and what they hold.
import { listed } from '../../errors.js';
import type { Affine } from '../../math/affine.js';
import type { Entity } from './entity.js';
import type { StepFile } from './file.js';
import { DEFAULT_UNITS, unitsOf, type Units } from './units.js';

export interface Representation {
  id: number;
  entity: Entity;
  units: Units;
  itemIds: Set<number>;
}

export interface Item {
  entity: Entity;
  /** The entity that lists it. */
  owner: Entity;
  representation: Representation;
}

/** A product, or a representation that belongs to none. */
export interface Product {
  entity: Entity;
  name: string;
  representations: Representation[];
  items: Item[];
  children: Occurrence[];
}

export interface Occurrence {
  name: string;
  product: Product;
  map: Affine;
}

const isShape = (entity: Entity): boolean =>
  entity.type.endsWith('SHAPE_REPRESENTATION') || entity.is('SHAPE_REPRESENTATION');

export class Products {
  readonly all: Product[] = [];
  private readonly byEntity = new Map<number, Product>();
  private readonly representations = new Map<number, Representation>();
  private readonly unitsOfContext = new Map<number, Units | undefined>();
  private readonly neighbours = new Map<number, number[]>();
  private readonly unitless = new Set<number>();

  constructor(private readonly file: StepFile) {}

  representation(owner: Entity, index: number): Representation {
    return this.representations.get(owner.asId(owner.values[index])) ?? this.read(owner.entity(index));
  }

  read(entity: Entity): Representation {
    const known = this.representations.get(entity.id);
    if (known) return known;
    const context = entity.has(2) ? entity.asId(entity.values[2]) : -1;
    if (!this.unitsOfContext.has(context))
      this.unitsOfContext.set(context, context < 0 ? undefined : unitsOf(entity.entity(2)));
    const units = this.unitsOfContext.get(context);
    if (!units) this.unitless.add(entity.id);
    const itemIds = new Set((entity.has(1) ? entity.list(1) : []).map((value) => entity.asId(value)));
    const representation = { id: entity.id, entity, units: units ?? DEFAULT_UNITS, itemIds };
    this.representations.set(entity.id, representation);
    return representation;
  }

  /** Says that two representations are in one space, as parts of one shape. */
  relate(a: number, b: number): void {
    for (const [from, to] of [
      [a, b],
      [b, a],
    ]) {
      if (!this.neighbours.get(from)?.push(to)) this.neighbours.set(from, [to]);
    }
  }

  private add(entity: Entity, name: string): Product {
    const product = { entity, name, representations: [], items: [], children: [] };
    this.all.push(product);
    return product;
  }

  ofDefinition(definition: Entity): Product {
    let product = this.byEntity.get(definition.id);
    if (!product) {
      const nameOf = (own: Entity): string => own.text(1) || own.text(0);
      const name = this.file.attempt(
        () => nameOf(definition.entity(2).entity(2)),
        () => 'its number will do',
      );
      this.byEntity.set(definition.id, (product = this.add(definition, name || `part #${definition.id}`)));
    }
    return product;
  }

  /** A solid as a product of its own, for its replicas to place. */
  ofSolid(item: Item, parentName: string): Product {
    const { entity } = item;
    let product = this.byEntity.get(entity.id);
    if (!product) {
      this.byEntity.set(entity.id, (product = this.add(entity, entity.text(0) || parentName)));
      product.items.push(item);
    }
    return product;
  }

  /** The product whose shape it is, if there is one. */
  ownerOf({ id }: Representation): Product | undefined {
    return this.byEntity.get(id);
  }

  /** Makes it a product of its own if it belongs to none. */
  ofRepresentation(representation: Representation): Product {
    let product = this.ownerOf(representation);
    if (!product) {
      product = this.add(representation.entity, representation.entity.text(0) || `part #${representation.id}`);
      this.give(product, representation);
      this.spread([product]);
    }
    return product;
  }

  give(product: Product, representation: Representation): void {
    product.representations.push(representation);
    if (!this.byEntity.has(representation.id)) this.byEntity.set(representation.id, product);
  }

  /** Gives products the representations related to their own, short of those that another had from the start. */
  spread(products: readonly Product[]): void {
    const firsts = new Set(products.flatMap((product) => product.representations.map(({ id }) => id)));
    for (const product of products) {
      const seen = new Set(product.representations.map(({ id }) => id));
      for (const { id } of product.representations) {
        for (const other of this.neighbours.get(id) ?? []) {
          this.file.spend(10, id);
          if (seen.has(other) || firsts.has(other)) continue;
          seen.add(other);
          const entity = this.representations.get(other)?.entity ?? this.file.get(other);
          if (entity && isShape(entity)) this.give(product, this.read(entity));
        }
      }
    }
  }

  warnOfMissingUnits(items: readonly Item[], warnings: string[]): void {
    const ids = new Set(items.map((item) => item.representation.id).filter((id) => this.unitless.has(id)));
    if (ids.size > 0)
      warnings.push(`took millimetres for ${listed([...ids].map((id) => `#${id}`))}, where no unit of length is given`);
  }
}
