import { curvePoint, curveTangent, type Spline } from '../../curves/spline.js';
import { elevate } from '../../math/bernstein.js';
import { intervalOf } from '../../math/buckets.js';
import { runningTotals } from '../../math/lists.js';
import { length, scale, sub, type Vec3 } from '../../math/vec3.js';
import type { Patch } from '../../patches/kind.js';
import { nbgPatch, sideOfRibbon, type NbgStyle } from '../../patches/nbg.js';
import { knotsOf, ribbonOf } from './ribbon.js';
import { directionInto, lengthOf, vertexAt, type Region } from './region.js';

/** The vertices that are a patch's corners, and where each side's pieces meet in that side's parameter. */
export interface Quad {
  corners: number[];
  joints: number[][];
}

/** Joints on opposite sides that are nearer than this share one seam. */
const FACING = 0.04;

function piecesOn(region: Region, corners: number[], side: number): number[] {
  const count = (corners[(side + 1) & 3] - corners[side] + region.length) % region.length;
  return Array.from({ length: count }, (_, k) => (corners[side] + k) % region.length);
}

/** Lays the pieces of each side end to end, in proportion to their lengths. */
export function quadOf(region: Region, corners: number[], lengths = region.map(lengthOf)): Quad {
  const joints = corners.map((_, side) => {
    const ends = runningTotals(piecesOn(region, corners, side).map((index) => lengths[index]));
    return ends.map((end) => end / ends.at(-1)!);
  });
  for (const [near, far] of [
    [joints[0], joints[2]],
    [joints[1], joints[3]],
  ]) {
    for (let i = 1; i + 1 < near.length; i++) {
      const room = (list: number[], k: number): number =>
        Math.min(FACING, (list[k] - list[k - 1]) / 4, (list[k + 1] - list[k]) / 4);
      const k = far.findIndex((t, at) => Math.abs(1 - t - near[i]) < Math.min(room(near, i), room(far, at)));
      if (k > 0) far[k] = 1 - (near[i] = (near[i] + 1 - far[k]) / 2);
    }
  }
  return { corners, joints };
}

function joinSplines(parts: Spline[], joints: number[], degree: number): Spline {
  return {
    breaks: [
      0,
      ...parts.flatMap(({ breaks }, k) => breaks.slice(1).map((t) => (1 - t) * joints[k] + t * joints[k + 1])),
    ],
    spans: parts.flatMap(({ spans }) => spans.map((span) => elevate(span, degree))),
  };
}

/** One NURBS-boundary Gregory patch on a region of four pieces or more (Konno and Chiyokura 1996). */
export function fillNbg(region: Region, { corners, joints }: Quad, origin: Vec3, style: NbgStyle): Patch {
  const sides = corners.map((_, side) => piecesOn(region, corners, side));
  const onSide = (side: number, t: number): { curve: Spline; local: number; share: number } => {
    const [stops, k] = [joints[side & 3], intervalOf(joints[side & 3], t)];
    return {
      curve: region[sides[side & 3][k]].curve,
      local: (t - stops[k]) / (stops[k + 1] - stops[k]),
      share: stops[k + 1] - stops[k],
    };
  };
  const tangentOn = (side: number, t: number, sign: number): Vec3 => {
    const { curve, local, share } = onSide(side, t);
    return scale(curveTangent(curve, local), sign / share);
  };

  const ribbons = sides.map((indices, side) => {
    // At a corner the cross derivative is the next side's tangent. At a joint it heads for the opposite side.
    const atJoint = (index: number, k: number): Vec3 => {
      const [vertex, { curve, local }] = [vertexAt(region, index), onSide(side + 2, 1 - joints[side][k + 1])];
      const chord = sub(curvePoint(curve, local), vertex.position);
      return scale(directionInto(vertex, chord), length(chord));
    };
    const derivatives = [tangentOn(side + 3, 1, -1), ...indices.slice(1).map(atJoint), tangentOn(side + 1, 0, 1)];
    const parts = indices.map((index, k) => {
      const { curve, field } = region[index];
      return ribbonOf(curve, knotsOf(curve), field.spans as Vec3[][], derivatives[k], derivatives[k + 1]);
    });
    const degree = Math.max(...parts.map(({ curve }) => curve.spans[0].length - 1));
    const [curve, cross] = (['curve', 'cross'] as const).map((name) =>
      joinSplines(
        parts.map((part) => part[name]),
        joints[side],
        degree,
      ),
    );
    return sideOfRibbon({ curve, cross }, origin);
  });
  return nbgPatch(ribbons, style);
}
