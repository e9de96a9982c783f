import { checkWhole, PatchloomError } from '../errors.js';
import { customKind, customPatch, type SurfaceFunction } from '../patches/custom.js';
import { modelOfPatches, type SewOptions } from './loose-patches.js';
import type { Model } from './model.js';

export interface CustomSurface extends SewOptions {
  /** Defines `fn surface(uv: vec2f) -> vec3f` on the unit square. `parameter(i)` gives the patch's number i. */
  wgsl: string;
  /** The same function in JavaScript, for sewing, picking and the f64 reference. */
  evaluate: SurfaceFunction;
  /** The numbers of each patch. Default: one patch without any. */
  patches?: readonly ArrayLike<number>[];
  /** A patch is cut into this many spans each way. Each should hold at most one wave of the surface. Default: 4. */
  spans?: number;
}

/**
 * A model whose patches are given by your own smooth function. They are sewn wherever their sides meet.
 *
 * @example
 * const saddle = customModel({
 *   wgsl: 'fn surface(uv: vec2f) -> vec3f { return vec3f(uv, uv.x * uv.y); }',
 *   evaluate: (u, v) => [u, v, u * v],
 * });
 */
export function customModel({ wgsl, evaluate, patches = [[]], spans = 4, sewTolerance }: CustomSurface): Model {
  if (typeof wgsl !== 'string' || typeof evaluate !== 'function')
    throw new PatchloomError('bad-option', 'a custom surface needs wgsl and an evaluate function');
  if (patches.length === 0) throw new PatchloomError('empty', 'a custom surface needs at least one patch');
  checkWhole('spans', spans, 1, 256);
  const kind = customKind(wgsl, evaluate, spans);
  const structure = { patchShare: new Float64Array(patches.length).fill(1 / spans) };
  return modelOfPatches(
    { patches: patches.map((numbers) => customPatch(kind, numbers)), structure },
    { sewTolerance },
    [],
  );
}
