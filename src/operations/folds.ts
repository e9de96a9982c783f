import { angle, cross, DEGREE, length, pointAt, sub, type Vec3 } from '../math/vec3.js';
import type { Model } from '../model/model.js';
import { patchJet } from '../patches/evaluate.js';
import { DU, DV, POSITION } from '../patches/kind.js';
import { NO_FAULT, type Worst } from './joins.js';

/**
 * The greatest angle, in degrees, between a small facet of the surface and the normal at one of its corners. Over 90
 * the surface folds there. Facets keep a little away from the spans' sides, where a normal may be only a limit.
 */
export function worstFold(model: Model): Worst {
  let worst = NO_FAULT;
  for (let patch = 0; patch < model.patchCount; patch++) {
    const spans = model.spans(patch);
    const steps = model.patchCount * spans.records.length > 2000 ? 8 : 24;
    const [us, vs] = spans.breaks.map((breaks) =>
      breaks
        .slice(1)
        .map((end, s) =>
          Array.from({ length: steps + 1 }, (_, k) => breaks[s] + ((end - breaks[s]) * (k + 0.05)) / (steps + 0.1)),
        ),
    );
    for (const [columns, rows] of vs.flatMap((down) => us.map((across) => [across, down]))) {
      const grid = rows.map((v) => columns.map((u) => ({ u, v, jet: patchJet(spans, u, v) })));
      const point = (i: number, j: number): Vec3 => pointAt(grid[j][i].jet, POSITION);
      for (let at = 0; at < steps * steps; at++) {
        const [i, j] = [at % steps, Math.floor(at / steps)];
        const facet = cross(sub(point(i + 1, j + 1), point(i, j)), sub(point(i, j + 1), point(i + 1, j)));
        for (let corner = 0; corner < 4 && length(facet) > 1e-14 * model.size ** 2; corner++) {
          const { u, v, jet } = grid[j + (corner >> 1)][i + (corner & 1)];
          const value = angle(facet, cross(pointAt(jet, DU), pointAt(jet, DV))) / DEGREE;
          if (value > worst.value) worst = { value, at: { patch, u, v, position: pointAt(jet, POSITION) } };
        }
      }
    }
  }
  return worst;
}
