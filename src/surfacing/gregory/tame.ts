// Most faces of a large cage are nearly parallelograms. Their control points alone show that they cannot fold.
import { cross, dot, length, pointAt, type Vec3 } from '../../math/vec3.js';
import { INNER_POINTS } from '../../patches/gregory.js';

/** If all area vectors lie within this share r of one vector, no two have a mismatch above 2 r². */
const MOST_SPREAD = 0.49;
/** The greatest slope of the weight that blends an inner point with its twin. */
const BLEND_SLOPE = 4 / 3;

/** Whether the score of a quad, whose fill begins at point `first`, is sure not to fail at a mismatch of 0.5. */
export function isTame(fills: Float64Array, first: number): boolean {
  let blend = 0;
  for (let corner = 0; corner < 4; corner++)
    blend += BLEND_SLOPE * gap(fills, first + INNER_POINTS[corner], first + 16 + corner, 0, 0, 0);
  const u = meanSide(fills, first, 1, 4);
  const v = meanSide(fills, first, 4, 1);
  const offU = 3 * worstLeg(fills, first, 1, 4, u) + blend;
  const offV = 3 * worstLeg(fills, first, 4, 1, v) + blend;
  const area = cross(u, v);
  const spread = offU * length(v) + offV * length(u) + offU * offV;
  for (let corner = 0; corner < 4; corner++)
    if (!(dot(area, pointAt(fills, first + 20 + corner)) > spread)) return false;
  return spread < MOST_SPREAD * length(area);
}

/** The mean of the two chords that run the way in which the net's points are `along` apart. */
function meanSide(fills: Float64Array, first: number, along: number, across: number): Vec3 {
  const mean = (k: number): number => {
    const at = 3 * first + k;
    return (fills[at + 9 * along] - fills[at] + fills[at + 45] - fills[at + 9 * across]) / 2;
  };
  return [mean(0), mean(1), mean(2)];
}

/** Each point of the net that has the twins inside. */
const NET = Array.from({ length: 16 }, (_, at) => (INNER_POINTS.includes(at) ? 16 + INNER_POINTS.indexOf(at) : at));

/** How far a leg of that net can be from a third of `side`. */
function worstLeg(fills: Float64Array, first: number, along: number, across: number, side: Vec3): number {
  let worst = 0;
  for (let row = 0; row < 4; row++) {
    for (let leg = 0, at = row * across; leg < 3; leg++, at += along)
      worst = Math.max(
        worst,
        gap(fills, first + NET[at + along], first + NET[at], side[0] / 3, side[1] / 3, side[2] / 3),
      );
  }
  return worst;
}

/** The distance of point `to` from point `from` plus (x, y, z). */
function gap(xyz: Float64Array, to: number, from: number, x: number, y: number, z: number): number {
  const dx = xyz[3 * to] - xyz[3 * from] - x;
  const dy = xyz[3 * to + 1] - xyz[3 * from + 1] - y;
  const dz = xyz[3 * to + 2] - xyz[3 * from + 2] - z;
  return Math.sqrt(dx * dx + dy * dy + dz * dz);
}
