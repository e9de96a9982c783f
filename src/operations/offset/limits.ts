// An offset folds where the distance reaches a radius of curvature whose centre lies on its side.
import { PatchloomError, rounded } from '../../errors.js';
import { distinctValues } from '../../math/buckets.js';
import { clamp } from '../../math/vec3.js';
import type { Model } from '../../model/model.js';
import { locate } from '../../patches/evaluate.js';
import { newJet } from '../../patches/kind.js';
import { spanCurvatures } from '../../patches/normal.js';
import { netSizeOf } from '../../patches/nurbs.js';
import type { Steps } from '../../steps.js';
import { placeName, type Spot } from './place.js';

const STEPS = 8;
/** Curvature may be unbounded at the corner of a patch that is no spline, over too small an area to show. */
const CORNER = 1 / 32;
const jet = newJet();

/** The tightest bend towards one side. */
interface Peak extends Spot {
  curvature: number;
  step: number;
}

/** The curvatures that limit a negative and a positive distance. */
function bendsAt(model: Model, patch: number, u: number, v: number, margin: number): [number, number] {
  if (Math.min(u, 1 - u) < margin && Math.min(v, 1 - v) < margin) return [0, 0];
  const { program, record, s, t } = locate(model.spans(patch), u, v);
  program.evaluate(record, s, t, jet);
  const [greater, lesser] = spanCurvatures(program, record, s, t, jet);
  return [greater, -lesser];
}

const marginOf = (model: Model, patch: number): number => (netSizeOf(model.patch(patch)) ? 0 : CORNER);

function climb(model: Model, peak: Peak, side: number): Peak {
  const margin = marginOf(model, peak.patch);
  for (let step = peak.step / 2; step > peak.step / 100; step /= 2) {
    const { patch, u: fromU, v: fromV } = peak;
    for (let k = 0; k < 9; k++) {
      const [u, v] = [clamp(fromU + ((k % 3) - 1) * step), clamp(fromV + (Math.floor(k / 3) - 1) * step)];
      const curvature = bendsAt(model, patch, u, v, margin)[side];
      if (curvature > peak.curvature) peak = { ...peak, u, v, curvature };
    }
  }
  return peak;
}

function peaksOf(model: Model, patch: number): Peak[] {
  const [us, vs] = model.spans(patch).breaks.map((breaks) => {
    const stops = breaks.slice(1).flatMap((end, s) =>
      // The last stops short of the break, where curvature may jump.
      Array.from({ length: STEPS + 1 }, (_, k) => breaks[s] + (end - breaks[s]) * Math.min(k / STEPS, 1 - 1e-9)),
    );
    return distinctValues(stops, 0);
  });
  const margin = marginOf(model, patch);
  const peaks = [0, 1].map((): Peak => ({ patch, u: 0.5, v: 0.5, curvature: 0, step: 0 }));
  vs.forEach((v, j) =>
    us.forEach((u, i) =>
      bendsAt(model, patch, u, v, margin).forEach((curvature, side) => {
        if (!(curvature > peaks[side].curvature)) return;
        const step = Math.max((us[i + 1] ?? 1) - (us[i - 1] ?? 0), (vs[j + 1] ?? 1) - (vs[j - 1] ?? 0));
        peaks[side] = { patch, u, v, curvature, step };
      }),
    ),
  );
  return peaks;
}

/** The distances between which the offset is regular. Refuses one that is not between them. */
export function* checkDistance(model: Model, distance: number): Steps<[number, number]> {
  const found: Peak[][] = [];
  for (let patch = 0; patch < model.patchCount; patch++) {
    found.push(peaksOf(model, patch));
    yield { done: patch / model.patchCount, step: 'checking curvature' };
  }
  const peaks = [0, 1].map((side) =>
    found
      .map((pair) => pair[side])
      .sort((a, b) => b.curvature - a.curvature)
      .slice(0, 64)
      .map((peak) => climb(model, peak, side))
      .reduce((most, peak) => (peak.curvature > most.curvature ? peak : most)),
  );
  const radii = peaks.map(({ curvature }) => (curvature * model.size > 1e-9 ? 1 / curvature : Infinity));
  const side = Number(distance > 0);
  if (Math.abs(distance) < (1 - 1e-6) * radii[side]) return [-radii[0], radii[1]];
  const range = [
    radii[0] < Infinity && `above ${-rounded(radii[0], 4)}`,
    radii[1] < Infinity && `below ${rounded(radii[1], 4)}`,
  ];
  throw new PatchloomError(
    'limit',
    `an offset by ${distance} folds at ${placeName(model, peaks[side])}, where the radius of curvature is ` +
      `${rounded(radii[side], 4)}; the distance must be ${range.filter(Boolean).join(' and ')}`,
  );
}
