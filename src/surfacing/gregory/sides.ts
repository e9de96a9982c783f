import {
  addScaled,
  combine,
  cross,
  decompose,
  dot,
  length,
  lerp,
  negate,
  reject,
  sub,
  unit,
  type Vec3,
} from '../../math/vec3.js';

/**
 * A cubic with a linear field that points into the face on its left. The surface normal along it is C' x A, so the two
 * faces that share both are G1 (Chiyokura 1986).
 */
export interface Side {
  curve: readonly [Vec3, Vec3, Vec3, Vec3];
  field: readonly [Vec3, Vec3];
  /** The field's middle control vector, where it is quadratic. */
  middle?: Vec3;
}

/** The handle length of a circular arc that leaves along `tangent`, as a share of its chord. */
export function arcReach(chord: Vec3, tangent: Vec3): number {
  return 2 / (3 * (1 + Math.max(0, dot(tangent, chord) / length(chord) || 0)));
}

export function sideOf(curve: Side['curve'], startNormal: Vec3, endNormal: Vec3): Side {
  return {
    curve,
    field: [unit(cross(startNormal, sub(curve[1], curve[0]))), unit(cross(endNormal, sub(curve[3], curve[2])))],
  };
}

/** The arc-like side between two points with normals. */
export function link(from: Vec3, fromNormal: Vec3, to: Vec3, toNormal: Vec3): Side {
  const handle = (start: Vec3, normal: Vec3, end: Vec3): Vec3 => {
    const chord = sub(end, start);
    const tangent = unit(reject(chord, normal));
    return addScaled(start, tangent, arcReach(chord, tangent) * length(chord));
  };
  return sideOf([from, handle(from, fromNormal, to), handle(to, toNormal, from), to], fromNormal, toNormal);
}

/** The side as the face on its right sees it. */
export function reverseSide({ curve, field }: Side): Side {
  return { curve: [curve[3], curve[2], curve[1], curve[0]], field: [negate(field[1]), negate(field[0])] };
}

export function halveSide({ curve, field }: Side): [Side, Side] {
  const [a, b, c] = [lerp(curve[0], curve[1], 0.5), lerp(curve[1], curve[2], 0.5), lerp(curve[2], curve[3], 0.5)];
  const [d, e] = [lerp(a, b, 0.5), lerp(b, c, 0.5)];
  const [middle, across] = [lerp(d, e, 0.5), lerp(field[0], field[1], 0.5)];
  return [
    { curve: [curve[0], a, d, middle], field: [field[0], across] },
    { curve: [middle, e, c, curve[3]], field: [across, field[1]] },
  ];
}

/** A cubic Bézier curve at 1/2. */
export function cubicMiddle(a: Vec3, b: Vec3, c: Vec3, d: Vec3): Vec3 {
  return [
    (a[0] + d[0] + 3 * (b[0] + c[0])) / 8,
    (a[1] + d[1] + 3 * (b[1] + c[1])) / 8,
    (a[2] + d[2] + 3 * (b[2] + c[2])) / 8,
  ];
}

export const middleOf = ({ curve }: Side): Vec3 => cubicMiddle(curve[0], curve[1], curve[2], curve[3]);
const middleTangent = ({ curve }: Side): Vec3 => combine(sub(curve[3], curve[0]), 1, sub(curve[2], curve[1]), 1);
export const middleNormal = (side: Side): Vec3 =>
  unit(cross(middleTangent(side), lerp(side.field[0], side.field[1], 0.5)));

/**
 * The two inner points of a side, given the handles b0 and b3 that the adjoining sides have at its ends.
 * With `opposite`, the middle of the far side, it also widens the patch as an arc to that point would be.
 */
export function innerPoints(side: Side, b0: Vec3, b3: Vec3, opposite?: Vec3): [Vec3, Vec3] {
  const { curve, field } = side;
  const [c0, c1, c2] = [sub(curve[1], curve[0]), sub(curve[2], curve[1]), sub(curve[3], curve[2])];
  const a1 = side.middle ?? lerp(field[0], field[1], 0.5);
  const [[k0, h0], [k1, h1]] = [decompose(b0, field[0], c0), decompose(b3, field[1], c2)];
  const b1 = combine(combine(field[0], k1, a1, 2 * k0), 1 / 3, combine(c0, h1, c1, 2 * h0), 1 / 3);
  const b2 = combine(combine(field[1], k0, a1, 2 * k1), 1 / 3, combine(c2, h0, c1, 2 * h1), 1 / 3);

  let widening = 0;
  if (opposite && !side.middle) {
    const chord = sub(opposite, middleOf(side));
    const normal = middleNormal(side);
    const inward = unit(cross(normal, middleTangent(side)));
    const tangent = unit(reject(chord, normal));
    const missing =
      arcReach(chord, tangent) * length(chord) * dot(tangent, inward) - dot(cubicMiddle(b0, b1, b2, b3), inward);
    const slope = dot(a1, inward);
    if (slope > 1e-9) widening = (2 / 3) * Math.max((2 * missing) / slope, -(k0 + k1) / 4);
  }
  return [
    addScaled(addScaled(curve[1], b1, 1), field[0], widening),
    addScaled(addScaled(curve[2], b2, 1), field[1], widening),
  ];
}
