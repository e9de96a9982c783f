import type { Stencils } from '../../math/stencils.js';
import { limitPoint } from './caps.js';
import { characteristicOf, twoRing } from './characteristic.js';
import type { Level } from './level.js';

/** The blend at one corner of a quad: the limit point and that plus each coefficient, and the constants of its record. */
export interface Blend {
  points: number[];
  constants: Float64Array;
}

interface Part {
  face: number;
  quad: { blends: (Blend | undefined)[] };
  rect: readonly number[];
}

/** The blend is defined on the quads of the first depth. From the second on, its polynomial hides the cap. */
const [BLEND_DEPTH, HIDDEN_DEPTH] = [2, 5];
/** The fit's cost grows as the square of the valence, and its bulge grows too. */
const MOST_BLENDED_VALENCE = 64;

/** Finds the vertices that get the C2 blend, as isolation goes down the levels. */
export class Blends {
  constructor(private readonly stencils: Stencils) {}

  /** Makes this level's blends. Returns an infinite error for each vertex that may not have its caps yet. */
  visit(level: Level, depth: number, parts: Part[]): Map<number, number> {
    const errors = new Map<number, number>();
    const fits = new Map<number, number[]>();
    for (const { face, quad, rect } of parts) {
      for (let k = 0; k < level.sizeOf(face); k++) {
        const edge = level.firstEdge[face] + k;
        const vertex = level.origin[edge];
        const { edges } = level.star(vertex);
        if (edges.length === 4 || edges.length < level.star(vertex).ends.length) continue;
        const corner = k ^ (k >> 1);
        if (depth > BLEND_DEPTH ? !quad.blends[corner] : !isSmoothInTime(level, vertex, depth)) continue;
        if (depth < HIDDEN_DEPTH) errors.set(vertex, Infinity);
        if (depth !== BLEND_DEPTH) continue;
        if (!fits.has(vertex)) fits.set(vertex, this.fit(level, vertex));
        const constants = characteristicOf(edges.length).constants(
          level.spoke[edge],
          k % 2 === 1,
          1 / (rect[2] - rect[0]),
        );
        quad.blends[corner] = { points: fits.get(vertex)!, constants };
      }
    }
    return errors;
  }

  private fit(level: Level, vertex: number): number[] {
    const { stencils } = this;
    const [limit, ring] = [limitPoint(level, vertex, stencils), twoRing(level, vertex)];
    const coefficients = characteristicOf(level.star(vertex).edges.length).fit.map((weights) => {
      stencils.begin(limit);
      ring.forEach((point, i) => stencils.add(point, weights[i]));
      return stencils.end();
    });
    return [limit, ...coefficients];
  }
}

/** Whether a vertex can be blended: it is inside the surface, and all sharpness near it is gone by the blend's depth. */
function isSmoothInTime(level: Level, vertex: number, depth: number): boolean {
  const { edges, ends, sharpness } = level.star(vertex);
  if (edges.length < 3 || edges.length > MOST_BLENDED_VALENCE) return false;
  if (depth === BLEND_DEPTH && ends.some((end) => level.semiSharpCount[end] > 0)) return false;
  return [level.pin[vertex], ...sharpness].every((own) => own <= BLEND_DEPTH - depth);
}
