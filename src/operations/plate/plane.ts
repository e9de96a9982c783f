import { PatchloomError, pointText } from '../../errors.js';
import { boxOf, diagonal } from '../../math/box.js';
import type { Vec2 } from '../../math/vec2.js';
import {
  addScaled,
  areaVector,
  AXES,
  dot,
  length,
  reject,
  scale,
  sub,
  unit,
  UNIT_AXES,
  ZERO,
  type Axis,
  type Vec3,
} from '../../math/vec3.js';
import { FLATNESS, type Quads } from './quads.js';

export const namePoint = (point: readonly number[]): string => pointText(point, 12);

/** The plane of a plate. Its own coordinates start at a vertex, so a distant origin costs no digits. */
export class Plane {
  /** The axis nearest to the normal, which points the same way. The *plan* is the view along it. */
  readonly up: Axis;
  readonly normal: Vec3;
  /** These follow the two axes of the plan. */
  readonly axes: readonly [Vec3, Vec3];
  /** -1 if they and the normal are left-handed, as for a plate that faces y, and else 1. */
  readonly hand: number;
  readonly size: number;
  private readonly origin: Vec3;
  private readonly planAxes: number[];

  constructor({ points, corners, name }: Quads) {
    let total = ZERO;
    for (const own of corners) {
      const area = areaVector(own.map((vertex) => points[vertex]));
      total = addScaled(total, area, dot(total, area) < 0 ? -1 : 1);
    }
    if (!(length(total) > 0))
      throw new PatchloomError('bad-geometry', `${name(corners.map((_, quad) => quad))}: not convex, or without area`);
    const up = [1, 0].reduce((best, k) => (Math.abs(total[k]) > Math.abs(total[best]) ? k : best), 2);
    this.up = AXES[up];
    this.hand = this.up === 'y' ? -1 : 1;
    this.planAxes = [0, 1, 2].filter((k) => k !== up);
    this.normal = unit(scale(total, 1 / total[up]));
    const first = unit(reject(UNIT_AXES[this.planAxes[0]], this.normal));
    this.axes = [first, unit(reject(reject(UNIT_AXES[this.planAxes[1]], this.normal), first))];
    this.origin = points[corners[0][0]];

    const used = [...new Set(corners.flat())];
    this.size = diagonal(boxOf(used.flatMap((vertex) => points[vertex])));
    const heights = used.map((vertex) => dot(sub(points[vertex], this.origin), this.normal));
    const middle = heights.reduce((sum, height) => sum + height, 0) / used.length;
    const offsets = heights.map((height) => Math.abs(height - middle));
    const worst = offsets.reduce((best, offset, i) => (offset > offsets[best] ? i : best), 0);
    if (offsets[worst] > FLATNESS * this.size)
      throw new PatchloomError(
        'bad-geometry',
        `${name([corners.findIndex((own) => own.includes(used[worst]))])}: the plate is not flat: ` +
          `the vertex at ${namePoint(points[used[worst]])} is ${offsets[worst].toPrecision(3)} off its plane`,
      );
  }

  project(point: Vec3): Vec2 {
    const offset = sub(point, this.origin);
    return [dot(offset, this.axes[0]), dot(offset, this.axes[1])];
  }

  /** The point of the plane that the plan shows at (x, y). */
  fromPlan(x: number, y: number): Vec2 {
    const [i, j] = this.planAxes;
    const [[a, b], dx, dy] = [this.axes, x - this.origin[i], y - this.origin[j]];
    const determinant = a[i] * b[j] - a[j] * b[i];
    return [(dx * b[j] - dy * b[i]) / determinant, (a[i] * dy - a[j] * dx) / determinant];
  }

  lift([x, y]: Vec2, height = 0): Vec3 {
    const offset = addScaled(addScaled(scale(this.axes[0], x), this.axes[1], y), this.normal, height);
    return addScaled(this.origin, offset, 1);
  }
}
