// The curves of the skin's network, and the patch between four of them.
import { project, projectDerivative, restrictPolynomial } from '../../curves/spline.js';
import { addPolynomials, derivative, elevate, timesLinear, valueAt, type Polynomial } from '../../math/bernstein.js';
import {
  addScaled,
  angle,
  clamp,
  cross,
  decompose,
  length,
  lerp,
  negate,
  pointAt,
  reject,
  scale,
  sub,
  unit,
  ZERO,
  type Vec3,
} from '../../math/vec3.js';
import type { Patch } from '../../patches/kind.js';
import { nbgPatch, sideOfRibbon } from '../../patches/nbg.js';
import type { Ribbon } from '../../patches/nbg-records.js';
import { sideOf, type Side } from '../gregory/sides.js';

/**
 * A rational cubic C with a field A that points to its left: each control value is w P, w and w a. The patches on both
 * sides have the normal C' x A, so they join G1, and so do patches on any parts of it.
 */
export type Rail = Polynomial;

export interface Spot {
  position: Vec3;
  normal: Vec3;
}

export const railOf = (points: readonly Vec3[], weights: readonly number[], field: readonly Vec3[]): Rail =>
  weights.map((w, j) => [...scale(points[j], w), w, ...scale(field[j], w)]);

function railOfSide({ curve, field }: Side, weights = [1, 1, 1, 1]): Rail {
  return railOf(
    curve,
    weights,
    weights.map((_, j) => lerp(field[0], field[1], j / 3)),
  );
}

/** On a sphere it is the great circle if the ends' curvature parameters s and t are 1, and tends to the chord at 0. */
export function arcRail(from: Spot, to: Spot, [s, t]: readonly number[]): Rail {
  const chord = sub(to.position, from.position);
  const tangents = [from, to].map(({ normal }) => unit(reject(chord, normal)));
  const [alpha, beta] = tangents.map((tangent) => angle(tangent, chord));
  const q = (1 + 2 * Math.cos((alpha + beta) / 2)) / 3;
  // As on a conic, the end that leans further from the chord has the shorter leg.
  const bias = clamp((beta - alpha) / (alpha + beta + 1e-3), -0.4, 0.4);
  const leg = length(chord) / (3 * q);
  const curve = [
    from.position,
    addScaled(from.position, tangents[0], leg * (1 + bias)),
    addScaled(to.position, tangents[1], -leg * (1 - bias)),
    to.position,
  ] as const;
  return railOfSide(sideOf(curve, from.normal, to.normal), [1, q * Math.cbrt(s * s * t), q * Math.cbrt(s * t * t), 1]);
}

/** The polynomial cubic with these legs, both of which point forward. */
export function cubicRail(from: Spot, first: Vec3, last: Vec3, to: Spot): Rail {
  const curve = [from.position, addScaled(from.position, first, 1), sub(to.position, last), to.position] as const;
  return railOfSide(sideOf(curve, from.normal, to.normal));
}

/** A part of a rail, which runs backwards if `from` is the greater. */
export function partOfRail(rail: Rail, from: number, to: number): Rail {
  const part = from === 0 && to === 1 ? rail : restrictPolynomial(rail, from, to);
  return from < to ? part : part.map((value) => value.map((x, k) => (k > 3 ? -x : x)));
}

export const fieldIn = (value: readonly number[]): Vec3 => [value[4], value[5], value[6]];
export const tangentOf = (rail: Rail, t: number): Vec3 =>
  projectDerivative(valueAt(rail, t), valueAt(derivative(rail), t));

export function spotOn(rail: Rail, t: number): Spot {
  const value = valueAt(rail, t);
  return { position: project(value), normal: unit(cross(tangentOf(rail, t), fieldIn(value))) };
}

/** W² C', of degree 4. */
function hodographOf(rail: Rail): Vec3[] {
  const term = (i: number, j: number): Vec3 => scale(sub(project(rail[j]), project(rail[i])), rail[i][3] * rail[j][3]);
  return [
    scale(term(0, 1), 3),
    scale(term(0, 2), 1.5),
    addScaled(scale(term(0, 3), 0.5), term(1, 2), 1.5),
    scale(term(1, 3), 1.5),
    scale(term(2, 3), 3),
  ];
}

/** For each side of a loop, the cross derivative k A + h W C', with linear k and h, that meets its neighbours' tangents. */
export function ribbonsOf(loop: readonly Rail[]): Ribbon[] {
  const hodographs = loop.map(hodographOf);
  return loop.map((rail, i) => {
    const [before, after, along] = [(i + loop.length - 1) % loop.length, (i + 1) % loop.length, hodographs[i]];
    const start = scale(negate(hodographs[before][4]), rail[0][3] / loop[before][3][3] ** 2);
    const end = scale(hodographs[after][0], rail[3][3] / loop[after][0][3] ** 2);
    const [[k0, h0], [k1, h1]] = [
      decompose(start, fieldIn(rail[0]), along[0]),
      decompose(end, fieldIn(rail[3]), along[4]),
    ];
    const across = addPolynomials(timesLinear(rail.map(fieldIn), k0, k1), timesLinear(along, h0, h1));
    return {
      curve: {
        breaks: [0, 1],
        spans: [
          elevate(
            rail.map((value) => value.slice(0, 4)),
            5,
          ),
        ],
      },
      cross: { breaks: [0, 1], spans: [across.map((value) => [...pointAt(value, 0), 0])] },
    };
  });
}

/** The Coons-Gregory patch in a counter-clockwise loop of four rails. */
export function fillRails(loop: readonly Rail[]): Patch {
  return nbgPatch(
    ribbonsOf(loop).map((ribbon) => sideOfRibbon(ribbon, ZERO)),
    { form: 'E', wedges: false },
  );
}
