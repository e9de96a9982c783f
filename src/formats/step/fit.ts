// Curves and surfaces for what has no exact rational form: offsets, and curves given only on a surface.
import { ellipseTrack, lineTrack, trackPoint, type Arc, type Track } from '../../curves/track.js';
import { PatchloomError } from '../../errors.js';
import {
  add,
  combine,
  cross,
  distance,
  dot,
  scale,
  setPoint,
  signedAngle,
  sub,
  unit,
  type Vec3,
} from '../../math/vec3.js';
import type { NurbsSurface } from '../../patches/nurbs.js';

type Path = (t: number) => Vec3;

const MOST_HALVINGS = 7;
const MOST_NET_POINTS = 250_000;

/** The Bézier points of the cubic through four points at equal steps. */
function cubicThrough([a, b, c, d]: Vec3[]): Vec3[] {
  return [
    a,
    add(combine(a, -5 / 6, b, 3), combine(c, -1.5, d, 1 / 3)),
    add(combine(d, -5 / 6, c, 3), combine(b, -1.5, a, 1 / 3)),
    d,
  ];
}

function cubicArc(path: Path, from: number, to: number): Arc {
  const points = cubicThrough([0, 1, 2, 3].map((k) => path(from + ((to - from) * k) / 3)));
  return { from, to, net: Float64Array.from(points.flatMap((point) => [...point, 1])) };
}

function follows(track: Track, path: Path, shares: number[], tolerance: number): boolean {
  const [{ from, to }] = track;
  return shares.every((share) => {
    const t = from + share * (to - from);
    return distance(trackPoint(track, t), path(t)) <= tolerance;
  });
}

/** The breaks, with more between them until a cubic follows each path in every interval. */
function refined(paths: Path[], breaks: readonly number[], tolerance: number): number[] {
  const result = [breaks[0]];
  const cover = (from: number, to: number, depth: number): void => {
    const fits = (path: Path): boolean => follows([cubicArc(path, from, to)], path, [0.13, 0.5, 0.87], tolerance);
    if (depth === MOST_HALVINGS || paths.every(fits)) return void result.push(to);
    cover(from, (from + to) / 2, depth + 1);
    cover((from + to) / 2, to, depth + 1);
  };
  breaks.slice(1).forEach((to, i) => cover(breaks[i], to, 0));
  return result;
}

/** The circular arc that a path is, if it is one and has an even speed. */
function circleAlong(path: Path, from: number, to: number): Track {
  const [a, b, c] = [0, 1, 2].map((k) => path(from + ((to - from) * k) / 3));
  const [u, v] = [sub(b, a), sub(c, a)];
  const normal = cross(u, v);
  const x = scale(cross(normal, combine(v, dot(u, u), u, -dot(v, v))), -0.5 / dot(normal, normal));
  const centre = sub(a, x);
  const angle = 3 * signedAngle(x, sub(b, centre), unit(normal));
  return [{ ...ellipseTrack(centre, x, cross(unit(normal), x), 0, angle)[0], from, to }];
}

/** A track with the path's own parameter. The path must be smooth between the breaks. Lines and circles come out exact. */
export function fitTrack(path: Path, breaks: readonly number[], tolerance: number): Track {
  const [from, to] = [breaks[0], breaks[breaks.length - 1]];
  const shares = [0.11, 0.29, 0.5, 0.73, 0.94, 1, ...breaks.map((t) => (t - from) / (to - from))];
  for (const simple of [lineTrack(path(from), path(to), from, to), circleAlong(path, from, to)])
    if (follows(simple, path, shares, tolerance / 100)) return simple;
  const all = refined([path], breaks, tolerance / 2);
  return all.slice(1).map((end, i) => cubicArc(path, all[i], end));
}

/** Bicubic pieces with the sheet's own parameters. */
export function fitSurface(sheet: (u: number, v: number) => Vec3, breaks: number[][], tolerance: number): NurbsSurface {
  const thirds = (list: number[]): number[] =>
    list.flatMap((t, i) => (i === 0 ? t : [1, 2, 3].map((k) => list[i - 1] + ((t - list[i - 1]) * k) / 3)));
  const fine = [
    refined(
      thirds(breaks[1]).map((v) => (u) => sheet(u, v)),
      breaks[0],
      tolerance / 3,
    ),
    refined(
      thirds(breaks[0]).map((u) => (v) => sheet(u, v)),
      breaks[1],
      tolerance / 3,
    ),
  ];
  const [us, vs] = fine.map(thirds);
  if (us.length * vs.length > MOST_NET_POINTS)
    throw new PatchloomError('limit', `fitting it within ${tolerance} mm takes more than ${MOST_NET_POINTS} points`);
  const controls = (run: Vec3[]): Vec3[] =>
    run.flatMap((point, i) => (i === 0 ? [point] : i % 3 === 0 ? cubicThrough(run.slice(i - 3, i + 1)).slice(1) : []));
  const rows = vs.map((v) => controls(us.map((u) => sheet(u, v))));
  const points = new Float64Array(3 * us.length * vs.length);
  us.forEach((_, i) =>
    controls(rows.map((row) => row[i])).forEach((point, j) => setPoint(points, j * us.length + i, point)),
  );
  const knots = fine.map((list) => [list[0], ...list.flatMap((t) => [t, t, t]), list[list.length - 1]]);
  return { degree: [3, 3], knots, points };
}

/** The direction of a path at `t`, from a short chord within its range. */
export function tangentOf(path: Path, t: number, [from, to]: readonly number[]): Vec3 {
  const reach = 1e-6 * (to - from);
  return unit(sub(path(Math.min(to, t + reach)), path(Math.max(from, t - reach))));
}
