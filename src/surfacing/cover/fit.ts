// Chooses the chart on which a rim is covered.
import { PatchloomError } from '../../errors.js';
import { DEGREE, dot } from '../../math/vec3.js';
import { crossesItself, type Chart } from './chart.js';
import { hasFold } from './folds.js';
import { frameOf, measureRim, projection } from './projection.js';
import { layOut, refine, type Fit, type Limits } from './refine.js';
import { stationPlacer, type Rim } from './rim.js';
import { roughUnrolling, unrolling } from './unrolling.js';

/** A height field that follows steeper normals than this rises far too high in the middle. */
const STEEP = Math.cos(60 * DEGREE);
/** Charts are compared at this share of the perimeter, so that a cover keeps its shape when more accuracy is asked for. */
const TRIAL_ACCURACY = 3e-5;
/** A surface that misses by more than this share of the perimeter is no cover at all. */
const HOPELESS = 3e-3;

/** One surface without a fold that reaches past the rim on all sides. It may fall short of the limits. */
export function fitCover(rim: Rim, limits: Limits): Fit {
  const frame = frameOf(rim);
  if (!frame) throw new PatchloomError('bad-geometry', 'its curves enclose no area');
  const { perimeter } = measureRim(rim);
  const trial = { distance: TRIAL_ACCURACY * perimeter };
  const stationsFor = stationPlacer(rim);
  const stations = stationsFor(16);
  const isFree = (side: number): boolean => rim[side].isFree;
  const hasFreeSide = rim.some((side) => side.isFree);
  const steep = new Set(stations.filter(({ normal }) => dot(normal, frame.z) < STEEP).map(({ side }) => side));

  const loose = projection(frame, (side) => !steep.has(side) && !isFree(side));
  const led = projection(frame, (side) => !steep.has(side));
  // Guessed normals round a fillet well, but put waves in a gentle sheet. What suits the curves needs fewer knots.
  const sizeOn = (chart: Chart): number => refine(chart, stationsFor, trial, isFree).points.length;
  const unrolled = [unrolling(frame.origin, () => true)];
  if (hasFreeSide) unrolled.push(unrolling(frame.origin, (side) => !isFree(side)));
  const charts = [...(steep.size > 0 ? [...unrolled, loose] : [loose, ...unrolled]), roughUnrolling(frame.origin)];

  let best: Fit | undefined;
  for (const chart of charts) {
    const { places } = layOut(chart, stations);
    if (!places.flat().every(Number.isFinite) || crossesItself(places)) continue;
    const takesGuesses = chart === loose && hasFreeSide && sizeOn(led) < sizeOn(loose);
    const fit = refine(takesGuesses ? led : chart, stationsFor, limits, isFree);
    if (!chart.isHeightField && hasFold(fit)) continue;
    if (fit.reached.distance <= Math.max(limits.distance, trial.distance)) return fit;
    if (fit.reached.distance < (best ? best.reached.distance / 2 : HOPELESS * perimeter)) best = fit;
  }
  if (best) return best;
  const cause = crossesItself(layOut(loose, stations).places) ? 'cross, seen from above, and twist' : 'twist';
  throw new PatchloomError('bad-geometry', `its curves ${cause} too much for one surface without a fold`);
}
