// B-spline curves and surfaces, with their knots listed or implied.
import { checkWeights } from '../../curves/spline.js';
import { nurbsTrack, type Track } from '../../curves/track.js';
import { within } from '../../errors.js';
import { checkDegree, checkKnots } from '../../math/bspline.js';
import { setPoint } from '../../math/vec3.js';
import type { NurbsSurface } from '../../patches/nurbs.js';
import type { Entity } from './entity.js';
import { readPoint } from './placement.js';
import type { Units } from './units.js';

/** `counts` and `values` are where a spline with knots has its multiplicities and its distinct knots. */
function knotsOf(entity: Entity, degree: number, points: number, counts: number, values: number): number[] {
  within(
    () => entity.label,
    () => checkDegree(degree),
  );
  const needed = points + degree + 1;
  const each = (knot: (i: number) => number): number[] => Array.from({ length: needed }, (_, i) => knot(i));
  if (entity.type.startsWith('UNIFORM')) return each((i) => i - degree);
  if (entity.type.startsWith('BEZIER')) {
    if ((points - 1) % degree !== 0) entity.fail('bad-knots', `${points} points make no pieces of degree ${degree}`);
    return each((i) => Math.max(0, Math.min(Math.ceil(i / degree) - 1, (points - 1) / degree)));
  }
  if (!entity.type.endsWith('WITH_KNOTS')) return each((i) => Math.max(0, Math.min(i, points) - degree));
  const [repeats, distinct] = [counts, values].map((index) => entity.asNumbers(entity.values[index]));
  if (repeats.length !== distinct.length || repeats.some((count) => !Number.isInteger(count) || count < 0))
    entity.fail('bad-knots', 'each knot needs a whole multiplicity');
  const total = repeats.reduce((sum, count) => sum + count, 0);
  if (total !== needed)
    entity.fail('bad-knots', `${points} points of degree ${degree} need ${needed} knots, not ${total}`);
  const knots: number[] = [];
  distinct.forEach((knot, i) => {
    for (let k = 0; k < repeats[i]; k++) knots.push(knot);
  });
  return knots;
}

/** A simple entity has its weights last. */
const weightsOf = (entity: Entity, type: string) =>
  entity.is(type) ? entity.asList((entity.parts?.get(type) ?? entity.values).at(-1)) : undefined;

export function readSplineCurve(entity: Entity, units: Units): Track {
  const [degree, list] = [entity.number(1), entity.list(2)];
  const xyz = new Float64Array(3 * list.length);
  list.forEach((value, i) => setPoint(xyz, i, readPoint(entity.asEntity(value), units)));
  const knots = knotsOf(entity, degree, list.length, 6, 7);
  const weights = weightsOf(entity, 'RATIONAL_B_SPLINE_CURVE')?.map((value) => entity.asNumber(value));
  return within(
    () => entity.label,
    () => nurbsTrack(degree, knots, xyz, weights),
  );
}

export function readSplineSurface(entity: Entity, units: Units): NurbsSurface {
  const degree = [entity.number(1), entity.number(2)];
  // The file has a list for each u, and a net has a row for each v.
  const grid = entity.list(3).map((value) => entity.asList(value));
  const [columns, rows] = [grid.length, grid[0]?.length ?? 0];
  const weightGrid = weightsOf(entity, 'RATIONAL_B_SPLINE_SURFACE')?.map((value) => entity.asNumbers(value));
  for (const lists of [grid, weightGrid ?? grid]) {
    if (lists.length !== columns || lists.some((list) => list.length !== rows))
      entity.fail('bad-geometry', `its points and weights do not all make a grid of ${columns} by ${rows}`);
  }
  const points = new Float64Array(3 * columns * rows);
  grid.forEach((list, i) =>
    list.forEach((value, j) => setPoint(points, j * columns + i, readPoint(entity.asEntity(value), units))),
  );
  const weights =
    weightGrid && Array.from({ length: columns * rows }, (_, at) => weightGrid[at % columns][Math.floor(at / columns)]);
  const knots = [knotsOf(entity, degree[0], columns, 8, 10), knotsOf(entity, degree[1], rows, 9, 11)];
  within(
    () => entity.label,
    () => {
      knots.forEach((own, axis) => checkKnots(degree[axis], own));
      checkWeights(weights ?? []);
    },
  );
  return weights ? { degree, knots, points, weights } : { degree, knots, points };
}
