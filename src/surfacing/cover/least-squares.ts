// With D the rectangle's diagonal and weights w that sum to 1, the net minimises
//   Σ w |S - C|² + slope D² Σ w (|Sx - wanted|² + |Sy - wanted|²) + bending D² ∫ |Sxx|² + 2 |Sxy|² + |Syy|².
// The three coordinates share one matrix. Over a projection, two of them come out as x and y themselves.
import { PatchloomError } from '../../errors.js';
import { BandedMatrix } from '../../math/banded-matrix.js';
import { cubicGram } from '../../math/cubic-basis.js';
import type { Vec2 } from '../../math/vec2.js';
import { add, addScaled, combine, cross, dot, setPoint, sub, type Vec3 } from '../../math/vec3.js';
import type { Frame } from '../../model/brep.js';
import type { Laid } from './chart.js';
import { footprintAt, type Breaks } from './net.js';
import type { RimPoint, Station } from './rim.js';

export interface Weights {
  slope: number;
  bending: number;
}

/** A rim laid in a rectangle. The lists have an entry for each station. */
export interface Layout {
  frame: Frame;
  sides: number[];
  stations: Station[];
  laid: Laid[];
  places: Vec2[];
}

/** Gives packed control points for the rim, or for another that takes the same places in the rectangle. */
export type NetSolver = (rimAt: (station: Station) => RimPoint) => Float64Array;

function bendingMatrix(breaks: Breaks, [a, b]: number[], weight: number): BandedMatrix {
  const [[u0, u1, u2], [v0, v1, v2]] = breaks.map((own) => [0, 1, 2].map((order) => cubicGram(own, order)));
  const [columns, rows] = [u0.length, v0.length];
  const [uu, uv, vv] = [b / a ** 3, 2 / (a * b), a / b ** 3].map((factor) => weight * factor);
  const matrix = new BandedMatrix(columns * rows, 3 * columns + 3);
  for (let at = 0; at < matrix.size; at++) {
    const [i, j] = [at % columns, Math.floor(at / columns)];
    for (let l = Math.max(j - 3, 0); l <= j; l++) {
      for (let k = Math.max(i - 3, 0); k <= (l < j ? Math.min(i + 3, columns - 1) : i); k++)
        matrix.add(at, l * columns + k, uu * u2[i][k] * v0[j][l] + uv * u1[i][k] * v1[j][l] + vv * u0[i][k] * v2[j][l]);
    }
  }
  return matrix;
}

export function netSolver(
  { frame, sides, stations, laid, places }: Layout,
  breaks: Breaks,
  weights: Weights,
): NetSolver {
  const squared = sides[0] ** 2 + sides[1] ** 2;
  const perimeter = stations.reduce((total, { weight }) => total + weight, 0);
  const termWeights = [1, ...sides.map((side) => (weights.slope * squared) / side ** 2)].map((x) => x / perimeter);
  const fitted = stations.flatMap((station, i) => {
    if (station.weight === 0) return [];
    // Su and Sv are kept in terms of the rim's own directions, so that they turn and grow with it.
    const { tangent, normal } = station;
    const shares = (laid[i].slopes ?? []).map((slope, axis) =>
      [tangent, cross(normal, tangent)].map((way) => (sides[axis] * dot(slope, way)) / dot(tangent, tangent)),
    );
    return { station, place: places[i], shares };
  });

  const matrix = bendingMatrix(breaks, sides, weights.bending * squared);
  for (const { station, place, shares } of fitted) {
    const { indices, factors } = footprintAt(breaks, place);
    for (let term = 0; term <= shares.length; term++)
      matrix.addSquare(indices, factors[term], station.weight * termWeights[term]);
  }
  const [size, solve] = [matrix.size, matrix.factor()];
  if (!solve) throw new PatchloomError('bad-geometry', 'it is too thin to be fitted');

  const axes = [frame.x, frame.y, frame.z];
  return (rimAt) => {
    const rights = axes.map(() => new Float64Array(size));
    for (const { station, place, shares } of fitted) {
      const { point, tangent, normal } = rimAt(station);
      const { indices, factors } = footprintAt(breaks, place);
      const slopes = shares.map(([ahead, across]) => combine(tangent, ahead, cross(normal, tangent), across));
      [sub(point, frame.origin), ...slopes].forEach((wanted: Vec3, term) => {
        for (let k = 0; k < 3; k++) {
          const pull = station.weight * termWeights[term] * dot(wanted, axes[k]);
          for (let i = 0; i < 16; i++) rights[k][indices[i]] += pull * factors[term][i];
        }
      });
    }
    const [x, y, z] = rights.map(solve);
    const points = new Float64Array(3 * size);
    for (let i = 0; i < size; i++)
      setPoint(points, i, add(frame.origin, addScaled(combine(frame.x, x[i], frame.y, y[i]), frame.z, z[i])));
    return points;
  };
}
