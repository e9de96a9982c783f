import { addScaled, pointAt, setPoint, sub, type Vec3 } from '../../math/vec3.js';
import type { Patch } from '../../patches/kind.js';
import { gregoryTrianglePatch, INNER_POINTS } from '../../patches/triangle.js';
import type { Layout } from './layout.js';

/** A side of a patch as a cubic: its start, the way to its end, and the leg at each of the two. */
interface Cubic {
  start: Vec3;
  chord: Vec3;
  leg: Vec3;
  farLeg: Vec3;
}

export const PATCH_SIZE = 54;

/** For each side of a quartic, its first four points. */
const SIDE_POINTS = [
  [0, 1, 2, 3],
  [4, 8, 11, 13],
  [14, 12, 9, 5],
];

/** The curves on the split mesh, and the inner points of its patches. A patch's *wedge* k is its k-th corner. */
export class Net {
  /** For each corner: its two legs, the leg of its spoke, and that spoke's leg at the centre. */
  readonly out: Float64Array;
  readonly back: Float64Array;
  readonly spoke: Float64Array;
  readonly hub: Float64Array;
  /** For each face. */
  readonly centre: Float64Array;
  /** For each wedge, relative to its corner: the inner point of the side that leaves, then of the side that arrives. */
  readonly inner: Float64Array;

  constructor(
    readonly layout: Layout,
    readonly points: Float64Array,
  ) {
    const size = 3 * layout.step.length;
    [this.out, this.back, this.spoke, this.hub] = [0, 1, 2, 3].map(() => new Float64Array(size));
    this.centre = new Float64Array(3 * layout.loops.length);
    this.inner = new Float64Array(6 * size);
  }

  vertex(corner: number): Vec3 {
    return pointAt(this.points, this.layout.mesh.origin[corner]);
  }

  /** Side 0 is the cage's edge, side 1 runs on to the centre, and side 2 comes back. */
  side(corner: number, side: number): Cubic {
    const next = this.layout.mesh.next[corner];
    const centre = pointAt(this.centre, this.layout.faceOf[corner]);
    const start = side === 2 ? centre : this.vertex(side === 0 ? corner : next);
    return {
      start,
      chord: sub(side === 1 ? centre : this.vertex(side === 0 ? next : corner), start),
      leg: side === 1 ? pointAt(this.spoke, next) : pointAt(side === 0 ? this.out : this.hub, corner),
      farLeg: side === 2 ? pointAt(this.spoke, corner) : pointAt(side === 0 ? this.back : this.hub, next),
    };
  }

  patch(corner: number, points: Float64Array = new Float64Array(PATCH_SIZE)): Patch {
    for (let k = 0; k < 3; k++) {
      const { start, chord, leg, farLeg } = this.side(corner, k);
      const places = SIDE_POINTS[k];
      for (let axis = 0; axis < 3; axis++) {
        points[3 * places[0] + axis] = start[axis];
        points[3 * places[1] + axis] = start[axis] + 0.75 * leg[axis];
        points[3 * places[2] + axis] = start[axis] + (leg[axis] + chord[axis] + farLeg[axis]) / 2;
        points[3 * places[3] + axis] = start[axis] + (chord[axis] + 0.75 * farLeg[axis]);
      }
      setPoint(points, INNER_POINTS[k], addScaled(start, pointAt(this.inner, 6 * corner + 2 * k), 1));
      setPoint(points, 15 + k, addScaled(start, pointAt(this.inner, 6 * corner + 2 * k + 1), 1));
    }
    return gregoryTrianglePatch(points);
  }
}

/** Where the two inner points of a side are kept. */
export const innerSlots = (corner: number, side: number): [number, number] => [
  6 * corner + 2 * side,
  6 * corner + ((2 * side + 3) % 6),
];
