// Bézier pieces through the points of a function, for curves and surfaces that have no exact rational form.
import { flatValue } from '../math/flat-bezier.js';
import { identityMatrix, solveDense } from '../math/dense.js';
import { addScaled, distance, ZERO, type Vec3 } from '../math/vec3.js';
import type { BezierArc, Track } from './track.js';

/** Chebyshev's nodes with both ends, from 0 to 1. */
const nodeAt = (i: number, degree: number): number => (1 - Math.cos((Math.PI * i) / degree)) / 2;

const cardinals: number[][][] = [];

/** For each node, the Bézier coefficients of the polynomial that is 1 there and 0 at the others. */
function cardinalsOf(degree: number): number[][] {
  const units = identityMatrix(degree + 1);
  const basis = units.map((_, i) => units.map((unit) => flatValue(unit, 0, 1, degree + 1, nodeAt(i, degree))));
  return units.map((unit) => solveDense(basis, unit));
}

export const nodesBetween = (from: number, to: number, degree: number): number[] =>
  Array.from({ length: degree + 1 }, (_, i) => from + (to - from) * nodeAt(i, degree));

/** The control points of the polynomial that takes these values at its nodes. */
export function controlsThrough(values: readonly Vec3[]): Vec3[] {
  const shares = (cardinals[values.length - 1] ??= cardinalsOf(values.length - 1));
  return values.map((_, j) => values.reduce((total, value, i) => addScaled(total, value, shares[i][j]), ZERO));
}

export function polynomialArc(controls: readonly Vec3[], from: number, to: number): BezierArc {
  const net = new Float64Array(4 * controls.length).fill(1);
  controls.forEach((control, i) => net.set(control, 4 * i));
  return { from, to, net };
}

/** The arc through a curve's points at the nodes, and how far it strays between them. */
export function interpolateArc(
  curve: (t: number) => Vec3,
  from: number,
  to: number,
  degree: number,
): { arc: BezierArc; error: number } {
  const arc = polynomialArc(controlsThrough(nodesBetween(from, to, degree).map(curve)), from, to);
  let error = 0;
  for (const share of degree === 1
    ? [0.2, 0.5, 0.8]
    : Array.from({ length: degree }, (_, i) => nodeAt(i + 0.5, degree))) {
    const value = (k: number): number => flatValue(arc.net, k, 4, degree + 1, share);
    error = Math.max(error, distance([value(0), value(1), value(2)], curve(from + (to - from) * share)));
  }
  return { arc, error };
}

const MOST_HALVINGS = 7;

/** A track within `tolerance` of a curve that is smooth between its `breaks`, with the curve's parameter. */
export function interpolateTrack(curve: (t: number) => Vec3, breaks: readonly number[], tolerance: number): Track {
  const arcs: BezierArc[] = [];
  const cover = (from: number, to: number, depth: number): void => {
    for (const degree of depth === 0 ? [1, 3, 6] : [6]) {
      const { arc, error } = interpolateArc(curve, from, to, degree);
      if (!(error > tolerance) || depth === MOST_HALVINGS) return void arcs.push(arc);
    }
    cover(from, (from + to) / 2, depth + 1);
    cover((from + to) / 2, to, depth + 1);
  };
  for (let i = 1; i < breaks.length; i++) cover(breaks[i - 1], breaks[i], 0);
  return arcs;
}
