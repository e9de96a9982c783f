// A STEP file of AP214: a product for each part, and one that places them if there are several.
import { IDENTITY, type Affine } from '../../math/affine.js';
import { clamp, pointAt, unit } from '../../math/vec3.js';
import type { Brep, BrepPart, Placement } from '../../model/brep.js';
import { isAssembly } from '../../operations/brep/rigid.js';
import { realText } from '../real-text.js';
import { writeBodies, type Paint } from './write-bodies.js';
import { Entities, entity, list, string, type Reference } from './write-entities.js';
import { writeFrame } from './write-geometry.js';

interface Product {
  definition: Reference;
  shape: Reference;
  origin: Reference;
}

/** The lines of the file. All placements must be rigid, and all surfaces standard. */
export function writeStep(brep: Brep, name: string): string[] {
  const file = new ProductWriter(brep.tolerance);
  if (isAssembly(brep.parts)) file.addAssembly(brep.parts, name);
  else file.addPart(brep.parts[0], name);
  const time = string(new Date().toISOString().slice(0, 19));
  return [
    'ISO-10303-21;',
    'HEADER;',
    "FILE_DESCRIPTION((''),'2;1');",
    `FILE_NAME(${string(name)},${time},(''),(''),'Patchloom','Patchloom','');`,
    "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));",
    'ENDSEC;',
    'DATA;',
    ...file.out.lines,
    'ENDSEC;',
    'END-ISO-10303-21;',
  ];
}

function writeSpace(out: Entities, tolerance: number): Reference {
  const units = [
    out.complex('LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.)'),
    out.complex('NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.)'),
    out.complex('NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT()'),
  ];
  const measure = entity('LENGTH_MEASURE', realText(tolerance));
  const uncertainty = out.add('UNCERTAINTY_MEASURE_WITH_UNIT', measure, units[0], "'distance_accuracy_value'", "''");
  return out.complex(
    'GEOMETRIC_REPRESENTATION_CONTEXT(3)',
    entity('GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT', list([uncertainty])),
    entity('GLOBAL_UNIT_ASSIGNED_CONTEXT', list(units)),
    "REPRESENTATION_CONTEXT('','3D')",
  );
}

class ProductWriter {
  readonly out = new Entities();
  private readonly productContext: Reference;
  private readonly definitionContext: Reference;
  private readonly styles = new Map<string, Reference>();

  constructor(private readonly tolerance: number) {
    const { out } = this;
    const application = out.add('APPLICATION_CONTEXT', "'core data for automotive mechanical design processes'");
    out.add('APPLICATION_PROTOCOL_DEFINITION', "'international standard'", "'automotive_design'", 2000, application);
    this.productContext = out.unnamed('PRODUCT_CONTEXT', application, "'mechanical'");
    this.definitionContext = out.add('PRODUCT_DEFINITION_CONTEXT', "'part definition'", application, "'design'");
  }

  addPart(part: BrepPart, fallbackName: string): Product {
    const { out } = this;
    const name = part.name || fallbackName;
    const [space, origin] = [writeSpace(out, this.tolerance), this.frameOf(IDENTITY)];
    const styled: Reference[] = [];
    const paint: Paint = (item, color) => styled.push(out.add('STYLED_ITEM', "'color'", this.styleOf(color), item));
    const { solids, sheets } = writeBodies(out, part, paint);
    if (styled.length > 0) out.unnamed('MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION', list(styled), space);

    const represent = (type: string, items: Reference[]): Reference[] =>
      items.length > 0 ? [out.add(type, string(name), list([origin, ...items]), space)] : [];
    const shapes = [
      ...represent('ADVANCED_BREP_SHAPE_REPRESENTATION', solids),
      ...represent('MANIFOLD_SURFACE_SHAPE_REPRESENTATION', sheets),
    ];
    if (shapes.length === 1) return this.product(name, shapes[0], origin);
    const both = out.add('SHAPE_REPRESENTATION', string(name), list([origin]), space);
    for (const shape of shapes) out.unnamed('SHAPE_REPRESENTATION_RELATIONSHIP', "''", both, shape);
    return this.product(name, both, origin);
  }

  addAssembly(parts: readonly BrepPart[], name: string): void {
    const { out } = this;
    const places = parts.flatMap((part, i) => {
      const product = this.addPart(part, `part ${i + 1}`);
      return part.placements.map((placement) => ({ product, placement, frame: this.frameOf(placement.map) }));
    });
    const origin = this.frameOf(IDENTITY);
    const frames = list([origin, ...places.map(({ frame }) => frame)]);
    const shape = out.add('SHAPE_REPRESENTATION', string(name), frames, writeSpace(out, this.tolerance));
    const whole = this.product(name, shape, origin);
    places.forEach(({ product, placement, frame }, i) => this.place(whole, product, placement, frame, i + 1));
  }

  private place(whole: Product, part: Product, { name }: Placement, frame: Reference, id: number): void {
    const { out } = this;
    const move = out.unnamed('ITEM_DEFINED_TRANSFORMATION', "''", part.origin, frame);
    const relation = out.complex(
      entity('REPRESENTATION_RELATIONSHIP', "''", "''", part.shape, whole.shape),
      entity('REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION', move),
      'SHAPE_REPRESENTATION_RELATIONSHIP()',
    );
    const names = [`'${id}'`, string(name), "''"];
    const usage = out.add('NEXT_ASSEMBLY_USAGE_OCCURRENCE', ...names, whole.definition, part.definition, '$');
    out.add('CONTEXT_DEPENDENT_SHAPE_REPRESENTATION', relation, out.unnamed('PRODUCT_DEFINITION_SHAPE', "''", usage));
  }

  private product(name: string, shape: Reference, origin: Reference): Product {
    const { out } = this;
    const product = out.add('PRODUCT', string(name), string(name), "''", list([this.productContext]));
    out.add('PRODUCT_RELATED_PRODUCT_CATEGORY', "'part'", '$', list([product]));
    const version = out.unnamed('PRODUCT_DEFINITION_FORMATION', "''", product);
    const definition = out.add('PRODUCT_DEFINITION', "'design'", "''", version, this.definitionContext);
    out.add('SHAPE_DEFINITION_REPRESENTATION', out.unnamed('PRODUCT_DEFINITION_SHAPE', "''", definition), shape);
    return { definition, shape, origin };
  }

  private frameOf(map: Affine): Reference {
    return writeFrame(this.out, { origin: pointAt(map, 3), x: unit(pointAt(map, 0)), z: unit(pointAt(map, 2)) });
  }

  private styleOf(color: readonly number[]): string {
    const { out, styles } = this;
    const channels = color.map((channel) => realText(clamp(channel))).join();
    if (!styles.has(channels)) {
      const fill = out.unnamed('FILL_AREA_STYLE_COLOUR', out.unnamed('COLOUR_RGB', channels));
      const area = out.add('SURFACE_STYLE_FILL_AREA', out.unnamed('FILL_AREA_STYLE', list([fill])));
      const usage = out.add('SURFACE_STYLE_USAGE', '.BOTH.', out.unnamed('SURFACE_SIDE_STYLE', list([area])));
      styles.set(channels, list([out.add('PRESENTATION_STYLE_ASSIGNMENT', list([usage]))]));
    }
    return styles.get(channels)!;
  }
}
