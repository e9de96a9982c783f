// The bodies of a product as one part, sewn where the file leaves their faces loose.
import type { BrepPart } from '../../model/brep.js';
import type { Steps } from '../../steps.js';
import { sewInSteps } from '../../surfacing/sewing/index.js';
import { readBody, SHEET, SOLID, type Reading } from './bodies.js';
import { pointsAlong, sizeOf } from './geometry.js';
import type { Item, Product } from './products.js';
import { isSurface } from './surfaces.js';

export const mayHoldFaces = ({ entity }: Item): boolean =>
  SOLID.test(entity.type) || SHEET.test(entity.type) || entity.type === 'GEOMETRIC_SET' || isSurface(entity);

function append(part: BrepPart, more: BrepPart): void {
  const [firstBody, firstVertex, firstUse] = [part.bodies.length, part.vertices.length, 2 * part.edges.length];
  for (const body of more.bodies) part.bodies.push(body);
  for (const vertex of more.vertices) part.vertices.push(vertex);
  for (const { start, end, curve } of more.edges)
    part.edges.push({ start: start + firstVertex, end: end + firstVertex, curve });
  for (const face of more.faces) {
    face.body += firstBody;
    face.loops = face.loops.map((loop) => loop.map((use) => use + firstUse));
    if (face.loneVertices) face.loneVertices = face.loneVertices.map((vertex) => vertex + firstVertex);
    part.faces.push(face);
  }
}

/** Whether some edge with a length is used only once, and whether some edge joins two faces. */
function edgeUses({ edges, faces }: BrepPart, tolerance: number): { isOpen: boolean; isJoined: boolean } {
  const [counts, firstFace] = [new Uint32Array(edges.length), new Uint32Array(edges.length)];
  let isJoined = false;
  faces.forEach(({ loops }, face) => {
    for (const loop of loops) {
      for (const use of loop) {
        if (counts[use >> 1]++ === 0) firstFace[use >> 1] = face;
        else isJoined ||= firstFace[use >> 1] !== face;
      }
    }
  });
  return { isJoined, isOpen: edges.some(({ curve }, i) => counts[i] === 1 && sizeOf(pointsAlong(curve)) > tolerance) };
}

/** Gives the part, without placements, and the items that had faces. */
export function* readPart({ name, items }: Product, reading: Reading): Steps<[BrepPart, Item[]]> {
  const empty = (): BrepPart => ({ name, placements: [], bodies: [], vertices: [], edges: [], faces: [] });
  const [part, loose] = [empty(), empty()];
  const { sewTolerance } = reading.options;
  function* sewn(body: BrepPart, tolerance: number): Steps<BrepPart> {
    const steps = sewInSteps(body, sewTolerance ?? tolerance, sewTolerance !== undefined);
    for (let next = steps.next(); ; next = steps.next()) {
      if (next.done) return next.value;
      yield reading.progress();
    }
  }

  const [taken, used] = [new Set<number>(), [] as Item[]];
  const isSolid = (item: Item): boolean => SOLID.test(item.entity.type);
  let looseTolerance = 0;
  for (const item of items.filter(mayHoldFaces).sort((a, b) => Number(isSolid(b)) - Number(isSolid(a)))) {
    const [body, warned] = [empty(), reading.warnings.length];
    yield* readBody(body, item, taken, reading);
    if (body.faces.length === 0) continue;
    used.push(item);
    const { tolerance } = item.representation.units;
    const { isOpen, isJoined } = edgeUses(body, tolerance);
    if (isSolid(item)) {
      // A solid is meant to be closed, so its free edges belong together, unless a face was lost.
      append(part, isOpen && reading.warnings.length === warned ? yield* sewn(body, tolerance) : body);
    } else if (item.entity.type === 'GEOMETRIC_SET' || (isOpen && !isJoined)) {
      append(loose, body);
      looseTolerance = Math.max(looseTolerance, tolerance);
    } else append(part, body);
  }
  append(part, loose.faces.length > 1 ? yield* sewn(loose, looseTolerance) : loose);
  return [part, used];
}
