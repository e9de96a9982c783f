import { checkPositive, checkRange, checkVector, PatchloomError } from '../../errors.js';
import type { Vec3 } from '../../math/vec3.js';
import { checkModel, type Model } from '../../model/model.js';
import { runSteps, type RunOptions } from '../../run-steps.js';
import type { UnitPlane } from './run.js';

/** The points x with `normal · x = offset`. The normal need not be unit. */
export interface Plane {
  normal: ArrayLike<number>;
  offset: number;
}

/** Distances are in model units, and the size is that of the smaller model. */
export interface IntersectOptions extends RunOptions {
  /** Surfaces that come this near, and cross no deeper, touch. Default: 1e-11 of the size. */
  tolerance?: number;
  /** Curves this near each other are one, as on the two sides of a seam. Default: 1e-6 of the size, or the accuracy of trims. */
  joinTolerance?: number;
  /** The most that a branch turns between two points, in degrees, from 0.01 to 5. Default: 2. */
  maxTurn?: number;
}

/** A curve that lies on both surfaces. */
export interface Branch {
  /** If so, the last point is followed by the first, which is not repeated. */
  closed: boolean;
  /** That of the true curve, not of the polyline. */
  length: number;
  points: Vec3[];
  /** Where each point lies on the first model, as `evaluate` takes it. */
  onA: { patch: number; u: number; v: number; placement?: number }[];
  /** The same on the second. Empty for a plane. */
  onB: Branch['onA'];
  /** The widest gap that it jumps, where the faces of a model do not quite meet. */
  gap: number;
}

/** A place where the surfaces meet without passing through each other at an angle. */
export interface Contact {
  /** They `touch` at a point, or two branches have a `crossing` there; they are `tangent` along a curve; they `overlap`. */
  kind: 'touch' | 'crossing' | 'tangent' | 'overlap';
  /** The point, or unordered samples of the curve or the area. */
  points: Vec3[];
}

/** What {@link intersect} finds. */
export interface Intersection {
  /** The longest first. */
  branches: Branch[];
  contacts: Contact[];
  /** What could not be made sure of, one sentence each. */
  warnings: readonly string[];
}

function unitPlane({ normal, offset }: Plane): UnitPlane {
  const [x, y, z] = checkVector("the plane's normal", normal);
  const size = Math.hypot(x, y, z);
  if (size === 0) throw new PatchloomError('bad-option', "the plane's normal must not be zero");
  if (typeof offset !== 'number' || !Number.isFinite(offset / size))
    throw new PatchloomError('bad-option', `the plane's offset must be a finite number, not ${String(offset)}`);
  return { normal: [x / size, y / size, z / size], offset: offset / size };
}

/**
 * Every curve in which a model meets another or a plane, on the true surfaces and joined across patches, and every
 * place where they only touch or overlap.
 *
 * @example
 * const { branches, contacts } = await intersect(model, { normal: [0, 0, 1], offset: 0.5 });
 * for (const { closed, length, points } of branches) console.log(closed, length, points.length);
 */
export async function intersect(a: Model, b: Model | Plane, options: IntersectOptions = {}): Promise<Intersection> {
  const isPlane = (other: Model | Plane): other is Plane => typeof other === 'object' && !!other && 'normal' in other;
  for (const model of isPlane(b) ? [a] : [a, b]) {
    checkModel(model);
    if (!(model.size > 0)) throw new PatchloomError('bad-geometry', 'a model that is only a point has no curves');
  }
  for (const name of ['tolerance', 'joinTolerance'] as const)
    if (options[name] !== undefined) checkPositive(name, options[name]);
  if (options.maxTurn !== undefined) checkRange('maxTurn', options.maxTurn, 0.01, 5);
  const other = isPlane(b) ? unitPlane(b) : b;
  const { intersectSteps } = await import('./run.js');
  return runSteps(intersectSteps(a, other, options), options);
}
