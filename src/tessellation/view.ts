import { PatchloomError } from '../errors.js';
import { mapPoint, mapVector } from '../math/affine.js';
import { combine, dot, length, scale, solve3, type Vec3 } from '../math/vec3.js';
import type { Instance } from '../model/assembly.js';
import { USABLE, type ViewDetail } from './detail.js';

/** The function `normal . point + offset`. */
export interface Plane {
  normal: Vec3;
  offset: number;
}

/** A camera, as the rates see it. */
export interface View {
  /** The six sides of the frustum, as distances that are positive inside. */
  planes: Plane[];
  /** Clip-space w, and its least value in the frustum. */
  depth: Plane;
  nearest: number;
  /** The error in model units that may be made at w = 1. */
  tolerancePerDepth: number;
  cull: boolean;
  /** For hulls in the coordinates of a part: where that stands. */
  instances?: readonly Instance[];
}

/** Holds a piece of surface: the parallelogram `centre ± halfU ± halfV`, grown by `slack`. */
export interface Hull {
  centre: Vec3;
  halfU: Vec3;
  halfV: Vec3;
  slack: number;
}

export interface Sight {
  /** How far the hull is outside the frustum; 0 or less if it may be seen. */
  clearance: number;
  tolerance: number;
  /** Whether parts of the hull need much less than others. */
  uneven: boolean;
}

const CORNERS = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
];
const NO_PLANE: Plane = { normal: [0, 0, 0], offset: 1e30 };

const mixPlanes = (a: Plane, j: number, b: Plane, k: number): Plane => ({
  normal: combine(a.normal, j, b.normal, k),
  offset: j * a.offset + k * b.offset,
});

/** The view for points that are relative to `origin`. */
export function viewOf({ pixels, viewProjection: m, viewport, cull = true }: ViewDetail, origin: Vec3): View {
  const [x, y, z, w] = [0, 1, 2, 3].map((row): Plane => {
    const normal: Vec3 = [m[row], m[4 + row], m[8 + row]];
    return { normal, offset: m[12 + row] + dot(normal, origin) };
  });
  const sides = [
    mixPlanes(w, 1, x, 1),
    mixPlanes(w, 1, x, -1),
    mixPlanes(w, 1, y, 1),
    mixPlanes(w, 1, y, -1),
    z,
    mixPlanes(w, 1, z, -1),
  ];
  let [gain, nearest] = [0, Infinity];
  for (const [sx, sy] of CORNERS) {
    const [across, up] = [mixPlanes(x, 1, w, -sx), mixPlanes(y, 1, w, -sy)];
    // The most pixels that a step of 1 can move a point at w = 1. It is greatest in a corner of the screen.
    const [a, b] = [scale(across.normal, viewport[0] / 2), scale(up.normal, viewport[1] / 2)];
    gain = Math.max(
      gain,
      Math.sqrt(dot(a, a) + dot(b, b) + Math.hypot(dot(a, a) - dot(b, b), 2 * dot(a, b))) / Math.SQRT2,
    );
    for (const end of sides.slice(4)) {
      const depth = dot(w.normal, meetingPoint(across, up, end)) + w.offset;
      if (depth > 0) nearest = Math.min(nearest, depth);
    }
  }
  if (!(gain > 0 && nearest < Infinity))
    throw new PatchloomError('bad-option', 'viewProjection is singular: it has no frustum');
  // A far plane at infinity has no normal but for rounding.
  const distances = sides.map((side) =>
    length(side.normal) > 1e-12 * length(w.normal) ? mixPlanes(side, 1 / length(side.normal), side, 0) : NO_PLANE,
  );
  return {
    planes: distances,
    depth: w,
    nearest,
    tolerancePerDepth: (USABLE * pixels) / (gain + pixels * length(w.normal)),
    cull,
  };
}

function meetingPoint(a: Plane, b: Plane, c: Plane): Vec3 {
  const column = (k: number): Vec3 => [a.normal[k], b.normal[k], c.normal[k]];
  return solve3(column(0), column(1), column(2), [-a.offset, -b.offset, -c.offset]);
}

/** The least and the greatest value of a plane's function over a hull. */
function rangeOver({ normal, offset }: Plane, hull: Hull): [number, number] {
  const reach = Math.abs(dot(normal, hull.halfU)) + Math.abs(dot(normal, hull.halfV)) + hull.slack * length(normal);
  const middle = dot(normal, hull.centre) + offset;
  return [middle - reach, middle + reach];
}

export const placeHull = ({ map, stretch }: Instance, { centre, halfU, halfV, slack }: Hull): Hull => ({
  centre: mapPoint(map, centre),
  halfU: mapVector(map, halfU),
  halfV: mapVector(map, halfV),
  slack: stretch * slack,
});

/** For a part, the sight of its most demanding instance, in its own units. Those that may be seen join `seen`. */
export function sightOf(view: View, hull: Hull, seen?: Set<Instance>): Sight {
  if (!view.instances) return sightInModel(view, hull);
  const worst = { clearance: Infinity, tolerance: Infinity, uneven: false };
  for (const instance of view.instances) {
    const { clearance, tolerance, uneven } = sightInModel(view, placeHull(instance, hull));
    if (clearance <= 0) seen?.add(instance);
    worst.clearance = Math.min(worst.clearance, clearance);
    if (tolerance / instance.stretch < worst.tolerance)
      Object.assign(worst, { tolerance: tolerance / instance.stretch, uneven });
  }
  return worst;
}

/** Unseen surface may be as wrong as it likes, as long as its triangles stay out of sight. */
function sightInModel(view: View, hull: Hull): Sight {
  const ranges = view.planes.map((plane) => rangeOver(plane, hull));
  const clearance = -Math.min(...ranges.map(([, most]) => most));
  const [near, far] = rangeOver(view.depth, hull);
  return {
    clearance,
    tolerance: Math.max(Math.max(near, view.nearest) * view.tolerancePerDepth, clearance),
    uneven: ranges.some(([least]) => least < 0) || far > 2 * near,
  };
}
