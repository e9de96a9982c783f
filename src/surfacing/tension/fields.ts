import { curveTangent } from '../../curves/spline.js';
import { tensionDerivatives } from '../../curves/tension-spline.js';
import { addScaled, distance, length, mean, type Vec3 } from '../../math/vec3.js';
import { startOf } from '../network/graph.js';
import { leftward, type FieldMaker } from '../ribbons/plan.js';
import { chainsOf } from '../ribbons/runs.js';
import type { Field } from '../ribbons/sides.js';

const isSame = (a: Vec3, b: Vec3): boolean => distance(a, b) < 1e-7 * length(a);

/** Along each curve, the C2 cubic spline through the derivatives of the curves that cross it. */
export const splinedFields: FieldMaker = (crossings) => {
  const { graph, runs, curves, arms } = crossings;
  const ends = new Map(
    [...arms].map(([run, both]) => [run, both.map((own) => mean(own.map((arm) => leftward(crossings, arm))))]),
  );
  const nodeOf = (run: number): number => startOf(graph, runs.steps[run][0]);
  const leaving = graph.leaving.map((): number[] => []);
  for (const run of arms.keys()) leaving[nodeOf(run)].push(run);

  const next = new Map<number, number>();
  for (const [run, [, across]] of ends) {
    const rivals = leaving[nodeOf(run ^ 1)];
    const at = rivals.findIndex(
      (other) =>
        isSame(across, ends.get(other)![0]) && isSame(curveTangent(curves[run], 1), curveTangent(curves[other], 0)),
    );
    if (at >= 0) next.set(run, rivals.splice(at, 1)[0]);
  }

  const fields: Field[] = [];
  for (const { items, isClosed } of chainsOf([...arms.keys()], next)) {
    const points = items.map((run) => ends.get(run)![0]);
    if (!isClosed) points.push(ends.get(items[items.length - 1])![1]);
    const slopes = tensionDerivatives({ points, widths: items.map(() => 1) });
    items.forEach((run, i) => {
      const [p, q] = ends.get(run)!;
      const across = [p, addScaled(p, slopes[i], 1 / 3), addScaled(q, slopes[(i + 1) % points.length], -1 / 3), q];
      fields[run] = { across, weights: [1, 1] };
    });
  }
  return (run) => fields[run];
};
