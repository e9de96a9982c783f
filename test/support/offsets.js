// Judges an offset by the library's other tools: the nearest point of the source, and the joins of the result.
import { closestPoint, evaluate } from '../../src/index.ts';
import { measureJoins } from '../../src/operations/joins.ts';
import { nurbsSurface } from '../../src/patches/nurbs.ts';
import { greatest, pointsOf, randomQueries } from './measure.js';
import { range } from './shapes.js';

/** The greatest error in the signed distance, at random points. */
export const distanceError = (source, model, distance, count = 150) =>
  greatest(
    pointsOf(evaluate(model, randomQueries(model, count, 5)).positions).map((point) => {
      const foot = closestPoint(source, point);
      const height = point.reduce((sum, x, k) => sum + (x - foot.position[k]) * foot.normal[k], 0);
      return Math.abs(Math.sign(height) * foot.distance - distance);
    }),
  );

export function seamsOf(model) {
  const joins = measureJoins(model);
  return {
    gap: greatest([0, ...joins.map(({ gap }) => gap.value)]),
    kink: greatest([0, ...joins.filter(({ isCrease }) => !isCrease).map(({ kink }) => kink.value)]),
    open: joins.filter(({ patches }) => patches === 1).length,
    creases: joins.filter(({ isCrease }) => isCrease).length,
  };
}

export const surfacesOf = (model) => range(model.patchCount).map((patch) => nurbsSurface(model.patch(patch)));
