import { indexedCurve, splineThrough, type Curve } from '../curves/curve.js';
import { curveSpline, type NurbsCurve, type Spline } from '../curves/spline.js';
import { listed, PatchloomError, within } from '../errors.js';
import { pointAt, sub, type Vec3 } from '../math/vec3.js';
import type { Group } from './model.js';

export interface NetworkCurve extends NurbsCurve {
  /** Where it stands in its file. */
  line?: number;
  /** Whether it is the G2 spline through its points, rather than the polyline. */
  isSmoothed?: boolean;
}

/** Curves as a file gives them, not yet joined. */
export interface Network {
  points: Float64Array;
  curves: NetworkCurve[];
  group: Group;
  materialLibraries: string[];
}

/** A choice for one face of a network, or for all. Curves count from 0, in the order in which they are given. */
export interface FaceChoice {
  /** The curves round the face. It is filled even if it was not found. Without this or `near`, the choice is for every face. */
  curves?: readonly number[];
  /** Names the face by a point instead: it is the found face, or the open loop, whose curves have their mean nearest. */
  near?: readonly number[];
  /** Leaves the face open. */
  remove?: boolean;
  /** Four curves whose first points become the corners of one NBG patch. */
  corners?: readonly number[];
  /** Moves the face's centre by this distance along its normal, or by this vector. */
  centre?: number | readonly number[];
  surface?: 'nbg' | 'gregory';
}

export function splineOfCurve(curve: NetworkCurve, xyz: ArrayLike<number>, origin: Vec3): Spline {
  if (!curve.isSmoothed) return curveSpline(curve, xyz, origin);
  return splineThrough(curve.points.map((point) => sub(pointAt(xyz, point), origin)));
}

export function networkOf(curves: readonly Curve[]): Network {
  if (!(curves?.length > 0)) throw new PatchloomError('empty', 'a network needs at least one curve');
  let count = 0;
  return {
    curves: curves.map((curve, i) =>
      within(`curve ${i + 1}`, () => indexedCurve(curve, (count += curve?.points?.length) - curve?.points?.length)),
    ),
    points: Float64Array.from(curves.flatMap((curve) => curve.points.flatMap((point) => Array.from(point)))),
    group: { name: '', material: '' },
    materialLibraries: [],
  };
}

/** Names curves for a message, by their number and their line. */
export function nameCurves({ curves }: Network, indices: Iterable<number>): string {
  const name = (i: number): string => `${i + 1}${curves[i].line ? ` (line ${curves[i].line})` : ''}`;
  return listed([...new Set(indices)].sort((a, b) => a - b).map(name), 8);
}

/** The control polygons of the curves, as pairs of points. */
export const controlLines = ({ curves }: Network): Uint32Array =>
  Uint32Array.from(curves.flatMap(({ points }) => points.slice(1).flatMap((to, i) => [points[i], to])));
