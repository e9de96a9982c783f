// CAD systems want a NURBS surface to end on its net, with no inner knot repeated more often than the degree.
import { homogeneous, project } from '../../curves/spline.js';
import { pointAt } from '../../math/vec3.js';
import { countsOf, type NurbsSurface } from '../../patches/nurbs.js';

/** The same surface with u and v exchanged, which turns its normal over. */
export function transposed(surface: NurbsSurface): NurbsSurface {
  const { degree, knots, points, weights } = surface;
  const [columns, rows] = countsOf(surface);
  const order = Array.from({ length: columns * rows }, (_, at) => (at % rows) * columns + Math.floor(at / rows));
  return {
    degree: degree.toReversed(),
    knots: knots.toReversed(),
    points: order.flatMap((at) => pointAt(points, at)),
    weights: weights && order.map((at) => weights[at]),
  };
}

/** The same surface over the same range, with such knots. */
export function clamped(surface: NurbsSurface): NurbsSurface {
  const isFine = surface.degree.every((p, axis) => isClamped(p, Array.from(surface.knots[axis])));
  return isFine ? surface : transposed(clampedInV(transposed(clampedInV(surface))));
}

const isClamped = (p: number, knots: number[]): boolean =>
  knots[0] === knots[p] &&
  knots.at(-1) === knots.at(-1 - p) &&
  knots.slice(1, -1 - p).every((knot, i) => knot < knots[i + 1 + p]);

function clampedInV(surface: NurbsSurface): NurbsSurface {
  const { degree, points, weights } = surface;
  const [[columns, count], q, knots] = [countsOf(surface), degree[1], Array.from(surface.knots[1])];
  const controlAt = (at: number): number[] => homogeneous(pointAt(points, at), weights?.[at] ?? 1);
  const rows = Array.from({ length: count }, (_, j) =>
    Array.from({ length: columns }, (_, i) => controlAt(j * columns + i)).flat(),
  );
  // The end is clamped as the start of the reversed spline.
  for (let pass = 0; pass < 2; pass++) {
    clampStart(q, knots, rows);
    knots.reverse().forEach((knot, i) => (knots[i] = 0 - knot));
    rows.reverse();
  }
  for (let i = rows.length - 1; i > q; i--) {
    if (knots[i] === knots[i + q]) for (const list of [knots, rows]) list.splice(i, 1);
  }
  const net = rows.flatMap((row) => Array.from({ length: columns }, (_, i) => row.slice(4 * i, 4 * i + 4)));
  return {
    degree,
    knots: [surface.knots[0], knots],
    points: net.flatMap(project),
    weights: net.map((control) => control[3]),
  };
}

/** De Boor's algorithm at the start of the range, whose last column is the clamped spline's first controls. */
function clampStart(p: number, knots: number[], rows: number[][]): void {
  const start = knots[p];
  const idle = knots.lastIndexOf(start) - p;
  for (const list of [knots, rows]) list.splice(0, idle);
  for (let level = 1; level <= p; level++) {
    for (let i = 0; i <= p - level; i++) {
      const share = (start - knots[i + level]) / (knots[p + i + 1] - knots[i + level]);
      rows[i] = rows[i].map((x, k) => x + share * (rows[i + 1][k] - x));
    }
  }
  knots.fill(start, 0, p);
}
