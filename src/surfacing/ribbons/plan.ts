// What is decided once about a network's ribbons, and their geometry for any positions of its points.
import { curveTangent, restrictPolynomial, reverseSpline, type Spline } from '../../curves/spline.js';
import { addPolynomials } from '../../math/bernstein.js';
import { dot, scale, unit, length, type Vec3 } from '../../math/vec3.js';
import type { Corner } from '../network/corners.js';
import type { Graph } from '../network/graph.js';
import { pieceOf, type Piece } from '../network/region.js';
import { withUnitEnds } from '../network/ribbon.js';
import type { Shape } from '../network/shapes.js';
import { endNormals, type Runs } from './runs.js';
import { reverseField, type Field, type Frame } from './sides.js';
import { joinedSpans, timedCurve, timingOf, type Timing } from './timing.js';

/** A run that leaves an end of another, to its left (1) or its right (-1). */
interface Arm {
  run: number;
  sign: number;
}

/** What a method makes its fields from. */
interface Crossings {
  graph: Graph;
  runs: Runs;
  curves: Spline[];
  /** For each run that needs a field, the arms at its start and at its end: two where a curve crosses smoothly. */
  arms: Map<number, [Arm[], Arm[]]>;
}

export type FieldMaker = (crossings: Crossings) => (run: number) => Field;

function armsOf({ faces, users }: Runs, run: number): [number, number] {
  const [face, side] = users[run]!;
  return [faces[face].at(side - 1)! ^ 1, faces[face][(side + 1) % faces[face].length]];
}

/** The arms that belong to faces which ribbons can fill. */
export function findArms(runs: Runs, isSmooth: boolean[], isFit: boolean[]): Crossings['arms'] {
  const arms: Crossings['arms'] = new Map();
  runs.steps.forEach((_, run) => {
    const ways = [0, 1].filter((way) => (way === 0 || isSmooth[run]) && isFit[runs.users[run ^ way]?.[0] ?? -1]);
    const at = (end: number): Arm[] =>
      ways.map((way) => ({ run: armsOf(runs, run ^ way)[end ^ way], sign: 1 - 2 * way }));
    if (ways.length > 0) arms.set(run, [at(0), at(1)]);
  });
  return arms;
}

/** The curve of each run. `timings` has an entry for each pair, and gets one where it has none. */
export function runCurves(
  { steps }: Runs,
  shapes: Shape[],
  timings: (Timing | undefined)[],
  isEven: boolean,
): Spline[] {
  return steps.flatMap((own, run) => {
    if (run & 1) return [];
    const spans = joinedSpans(own.map((step) => shapes[step].curve));
    const curve = timedCurve(spans, (timings[run >> 1] ??= timingOf(spans, isEven)));
    return [curve, reverseSpline(curve)];
  });
}

/** Gives the frame of each run that has arms. The two faces of a smooth run get one field, which is what makes them G1. */
export function framesOf(crossings: Crossings, isSmooth: boolean[], makeFields: FieldMaker): (run: number) => Frame {
  const [{ runs, curves }, make, fields] = [crossings, makeFields(crossings), [] as Field[]];
  const fieldOf = (run: number): Field =>
    (fields[run] ??= isSmooth[run] && run & 1 ? reverseField(fieldOf(run ^ 1)) : make(run));
  return (run) => {
    const [start, end] = armsOf(runs, run);
    return { curve: curves[run], arms: [curves[start], curves[end]], field: fieldOf(run) };
  };
}

/** A run as a piece of an NBG patch. Given the field of a ribbon on its other side, it joins that G1. */
export function nbgPiece(runs: Runs, corners: Corner[][], run: number, given: Spline, field?: Field): Piece {
  const [curve, normals] = [withUnitEnds(given), endNormals(runs, corners, run)];
  if (!field) return pieceOf(curve, ...normals);
  // Its ends must lie in this face's own tangent planes to the last digits.
  const errors = normals.map((normal, end) => scale(normal, -dot(normal, field.across[3 * end])));
  const size = Math.sqrt(length(field.across[0]) * length(field.across[3]));
  const across = addPolynomials(field.across, errors).map((value) => value.map((x) => x / size));
  const spans = curve.breaks.slice(1).map((to, i) => restrictPolynomial(across, curve.breaks[i], to));
  return { curve, field: { breaks: curve.breaks, spans } };
}

/** The direction or the derivative with which an arm's curve passes to the left. */
export function leftward({ curves }: Crossings, { run, sign }: Arm, isUnit = false): Vec3 {
  const tangent = scale(curveTangent(curves[run], 0), sign);
  return isUnit ? unit(tangent) : tangent;
}
