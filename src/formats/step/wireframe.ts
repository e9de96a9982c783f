// The curves of a product that bound no face.
import type { Track } from '../../curves/track.js';
import { isCurve, piecesOf, readCurve } from './curves.js';
import type { Entity } from './entity.js';
import { readUse } from './faces.js';
import { geometryIn } from './geometry.js';
import type { Item } from './products.js';
import { Wires } from './wires.js';

const COLLECTION = /^(GEOMETRIC_(CURVE_)?SET|(EDGE|SHELL)_BASED_WIREFRAME_MODEL|WIRE_SHELL)$/;

export const mayHoldCurves = (entity: Entity): boolean => COLLECTION.test(entity.type) || isCurve(entity);

/** Endless curves, which are axes and guides, are passed over. */
export function readWireframe({ entity: item, representation }: Item, warnings: string[], accuracy?: number): Track[] {
  const { file } = item;
  const geometry = geometryIn(representation.units, accuracy);
  const wires = new Wires(geometry.tolerance);
  const tracks: Track[] = [];
  const attempt = (work: () => unknown): unknown =>
    file.attempt(work, (cause) => warnings.push(`left out a curve: ${cause}`));
  const gather = (entity: Entity): void => {
    if (COLLECTION.test(entity.type))
      file.visit(entity, () => entity.list(1).forEach((value) => attempt(() => gather(entity.asEntity(value)))));
    else if (entity.type === 'CONNECTED_EDGE_SET' || entity.type === 'EDGE_LOOP')
      for (const value of entity.list(1)) attempt(() => readUse(entity, value, geometry, wires));
    else if (isCurve(entity) && readCurve(entity, geometry).whole)
      for (const piece of piecesOf(entity, geometry)) tracks.push(piece);
  };
  attempt(() => gather(item));
  return [...tracks, ...wires.edges.map((edge) => edge.curve)];
}
