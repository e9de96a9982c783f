import { curveTangent, stepsOf } from '../../curves/spline.js';
import { average } from '../../math/lists.js';
import {
  add,
  addScaled,
  angle,
  combine,
  cross,
  curvatureVector,
  dot,
  mean,
  scale,
  sum,
  unit,
  type Vec3,
} from '../../math/vec3.js';
import { leftward, type FieldMaker } from '../ribbons/plan.js';
import { leavingDerivatives } from '../ribbons/timing.js';

/** Carries a vector past some unit tangents without twisting it. Along a planar curve that turns it about the plane's normal. */
function carried(vector: Vec3, tangents: Vec3[]): Vec3 {
  return tangents.slice(1).reduce((own, to, i) => {
    // Two reflections make the least rotation from one tangent to the next.
    const halfway = unit(add(tangents[i], to));
    return [halfway, to].reduce((image, mirror) => addScaled(image, mirror, -2 * dot(image, mirror)), own);
  }, vector);
}

/** The Bézier points of the cubic that mixes the sweeps of `p` from the start and `q` from the end, both weighted. */
function swept(p: Vec3, q: Vec3, tangents: Vec3[]): Vec3[] {
  const turning = sum(tangents.slice(1).map((to, i) => scale(unit(cross(tangents[i], to)), angle(tangents[i], to))));
  const start = add(combine(p, 2, carried(q, tangents.toReversed()), 1), cross(turning, p));
  const end = add(combine(q, 2, carried(p, tangents), 1), cross(q, turning));
  return [p, scale(start, 1 / 3), scale(end, 1 / 3), q];
}

/** Along each run, the first two derivatives of the curves that cross its ends, swept and mixed by their weights. */
export const sweptFields =
  (curveWeights: number[], isRotating: boolean): FieldMaker =>
  (crossings) =>
  (run) => {
    const { graph, runs, curves, arms } = crossings;
    const ends = arms.get(run)!.map((own) => {
      const weights = own.map((arm) => curveWeights[graph.edges[runs.steps[arm.run][0] >> 1].curve]);
      const weight = average(weights);
      return {
        weight,
        across: scale(unit(sum(own.map((arm) => leftward(crossings, arm, true)))), weight),
        bend: scale(mean(own.map((arm) => curvatureVector(...leavingDerivatives(curves[arm.run])))), weight),
      };
    });
    const curve = curves[run];
    const steps = isRotating ? stepsOf(curve, Math.ceil(16 / curve.spans.length)) : [];
    const tangents = steps.map((t) => unit(curveTangent(curve, t)));
    return {
      across: swept(ends[0].across, ends[1].across, tangents),
      bend: swept(ends[0].bend, ends[1].bend, tangents),
      weights: [ends[0].weight, ends[1].weight],
    };
  };
