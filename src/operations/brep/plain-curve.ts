// A track in the terms of files: a line, an arc of an ellipse, or one NURBS curve with no more knots than it needs.
import { project } from '../../curves/spline.js';
import { arcPoint, bezierArcs, nurbsTrack, type BezierArc, type EllipticArc, type Track } from '../../curves/track.js';
import { derivative, elevate, type Polynomial } from '../../math/bernstein.js';
import { combine, cross, distance, dot, length, scale, unit, type Vec3 } from '../../math/vec3.js';
import type { Frame } from '../../model/brep.js';

interface PlainNurbs {
  degree: number;
  /** Clamped. */
  knots: number[];
  points: Vec3[];
  /** Only for a rational curve. */
  weights?: number[];
}

/** Its angles rise, counter-clockwise about z from x, which is its major axis. A circle's radii are equal. */
export interface Ellipse {
  frame: Frame;
  radii: [number, number];
  angles: [number, number];
}

/** The share of a coordinate's size that is taken for rounding. */
const ROUNDING = 1e-13;

/** The ends of a track that is one straight arc. */
export function lineOf(track: Track): [Vec3, Vec3] | undefined {
  const [arc] = track;
  return track.length === 1 && 'net' in arc && arc.net.length === 8 ? [arcPoint(arc, 0), arcPoint(arc, 1)] : undefined;
}

export function ellipseOf(track: Track): Ellipse | undefined {
  if (track.length > 1 || 'net' in track[0]) return undefined;
  const { centre, x, y: given, angles }: EllipticArc = track[0];
  const sense = Math.sign(angles[1] - angles[0]);
  const y = scale(given, sense);
  const [skew, excess] = [2 * dot(x, y), dot(x, x) - dot(y, y)];
  const isCircle = Math.hypot(skew, excess) <= 10 * ROUNDING * dot(x, x);
  // The two vectors are any conjugate radii, and the axes lie this far on.
  const phase = isCircle ? 0 : Math.atan2(skew, excess) / 2;
  const [cos, sin] = [Math.cos(phase), Math.sin(phase)];
  const [major, minor] = [combine(x, cos, y, sin), combine(x, -sin, y, cos)];
  if (!(length(minor) > 1e-9 * length(major))) return undefined;
  return {
    frame: { origin: centre, x: unit(major), y: unit(minor), z: unit(cross(major, minor)) },
    radii: [length(major), length(isCircle ? major : minor)],
    angles: [sense * angles[0] - phase, sense * angles[1] - phase],
  };
}

/** The same curve, to rounding. */
export function nurbsOf(track: Track): PlainNurbs {
  const arcs = bezierArcs(track);
  const degree = arcs.reduce((most, { net }) => Math.max(most, net.length / 4 - 1), 1);
  let weight = arcs[0].net[3];
  const spans = arcs.map(({ net }) => {
    const factor = weight / net[3];
    weight = factor * net[net.length - 1];
    const controls = Array.from({ length: net.length / 4 }, (_, i) => [...net.subarray(4 * i, 4 * i + 4)]);
    return elevate(factor === 1 ? controls : controls.map((own) => own.map((x) => factor * x)), degree);
  });
  const breaks = [arcs[0].from, ...arcs.map(({ to }) => to)];
  const smoothness = spans.slice(1).map((span, i) => smoothnessOf(spans[i], span, breaks.slice(i, i + 3)));
  const compact = joined(spans, breaks, smoothness);
  // Beside a very short span, removing knots magnifies rounding.
  return smoothness.some(Boolean) && !isSame(compact, arcs) ? joined(spans, breaks, []) : compact;
}

/** How many derivatives two spans share where they meet. */
function smoothnessOf(before: Polynomial, after: Polynomial, [from, joint, to]: number[]): number {
  const degree = before.length - 1;
  const shorter = Math.min(joint - from, to - joint);
  const sizes = [Math.max(...[...before, ...after].map(([x, y, z]) => Math.hypot(x, y, z))), after[0][3]];
  for (let order = 1, noise = ROUNDING; order < degree; order++) {
    [before, after, noise] = [derivative(before), derivative(after), 2 * degree * noise];
    const [left, right] = [(shorter / (joint - from)) ** order, (shorter / (to - joint)) ** order];
    if (after[0].some((x, k) => Math.abs(right * x - left * before.at(-1)![k]) > noise * sizes[+(k === 3)]))
      return order - 1;
  }
  return degree - 1;
}

/** Each control is the blossom, at its knots, of the widest span that it acts on. */
function joined(spans: Polynomial[], breaks: number[], smoothness: number[]): PlainNurbs {
  const degree = spans[0].length - 1;
  const repeats = (i: number): number => (i % spans.length === 0 ? degree + 1 : degree - (smoothness[i - 1] ?? 0));
  const breakOf = breaks.flatMap((_, i) => new Array<number>(repeats(i)).fill(i));
  const knots = breakOf.map((i) => breaks[i]);
  const width = (span: number): number => breaks[span + 1] - breaks[span];
  const controls = knots.slice(degree + 1).map((_, i) => {
    let span = breakOf[i];
    for (let other = span; other < breakOf[i + degree + 1]; other++) if (width(other) > width(span)) span = other;
    return knots.slice(i + 1, i + degree + 1).reduce((values, knot) => {
      const t = (knot - breaks[span]) / width(span);
      return values.slice(1).map((next, j) => next.map((x, k) => (1 - t) * values[j][k] + t * x));
    }, spans[span])[0];
  });
  const weights = controls.map((control) => control[3]);
  const isRational = weights.some((weight) => Math.abs(weight / weights[0] - 1) > ROUNDING);
  return { degree, knots, points: controls.map(project), weights: isRational ? weights : undefined };
}

function isSame({ degree, knots, points, weights }: PlainNurbs, arcs: BezierArc[]): boolean {
  if (weights?.some((weight) => !(weight > 0))) return false;
  const again = nurbsTrack(degree, knots, points.flat(), weights);
  const size = arcs.reduce((most, arc) => Math.max(most, length(arcPoint(arc, 0.5))), 0);
  const isNear = (arc: BezierArc, i: number): boolean =>
    [0, 0.3, 0.7, 1].every(
      (share) => distance(arcPoint(arc, share), arcPoint(again[i], share)) <= 10 * ROUNDING * size,
    );
  return again.length === arcs.length && arcs.every(isNear);
}
