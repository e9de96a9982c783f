import { checkRange, checkIndex, PatchloomError, within } from '../../errors.js';
import { edgeKey } from '../../model/creases.js';
import type { HalfEdges } from '../../model/half-edges.js';

export interface TensionsOfCage {
  /**
   * For `minimum-norm`: how pointed the vertices are, from 0 to 10,000. One number for all, or pairs of a point,
   * counted from 0, and its tension. Default: 0.
   */
  vertexTension?: number | readonly (readonly [point: number, tension: number])[];
  /**
   * For `minimum-norm`: how straight the edges are, from 0.0001 to 10,000. One number for all, which counts only
   * against `vertexTension`, or triples of an edge's two points, counted from 0, and its tension. Default: 1.
   */
  edgeTension?: number | readonly (readonly [from: number, to: number, tension: number])[];
}

/** For each corner, the tension of its vertex and that of the edge that leaves it. */
export interface Tensions {
  vertex: Float64Array;
  edge: Float64Array;
}

/** Past this the legs grow too short to hold a normal. */
const MOST = 1e4;

export function tensionsOf(
  { origin, next, pointOf }: HalfEdges,
  { vertexTension = 0, edgeTension = 1 }: TensionsOfCage,
): Tensions {
  const read = (name: string, given: unknown, ends: 1 | 2, least: number, usual: number): Float64Array => {
    if (!Array.isArray(given)) {
      checkRange(name, given, least, MOST);
      return new Float64Array(origin.length).fill(given);
    }
    const keys = origin.map((point, corner) => edgeKey(point, ends === 1 ? point : origin[next[corner]]));
    const [known, tensions] = [new Set(keys), new Map<number, number>()];
    for (const [i, entry] of given.entries()) {
      within(`${name}[${i}]`, () => {
        if (!Array.isArray(entry) || entry.length !== ends + 1)
          throw new PatchloomError('bad-option', `expected ${ends === 1 ? 'a point' : 'two points'} and a tension`);
        const [from, to, tension] = [entry[0], entry[ends - 1], entry[ends]];
        for (const point of [from, to]) checkIndex('vertex', point, pointOf.length);
        checkRange('the tension', tension, least, MOST);
        const key = edgeKey(pointOf[from], pointOf[to]);
        if (!known.has(key)) {
          const cause =
            ends === 1 ? `no face has vertex ${from + 1}` : `no edge joins vertices ${from + 1} and ${to + 1}`;
          throw new PatchloomError('bad-option', cause);
        }
        tensions.set(key, tension);
      });
    }
    return Float64Array.from(keys, (key) => tensions.get(key) ?? usual);
  };
  return {
    vertex: read('vertexTension', vertexTension, 1, 0, 0),
    edge: read('edgeTension', edgeTension, 2, 1 / MOST, 1),
  };
}
