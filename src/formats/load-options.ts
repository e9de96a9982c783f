import { checkRange, PatchloomError, quoted } from '../errors.js';
import type { BrepOptions } from '../model/brep.js';
import { BORDER_RULES, CREASING_RULES, SUBDIVISION_SURFACES, UV_RULES } from '../model/cage.js';
import type { SewOptions } from '../model/loose-patches.js';
import type { Polygons } from '../model/polygons.js';
import type { SubdivisionOptions } from '../surfacing/catmull-clark/index.js';
import type { CoverOptions } from '../surfacing/cover/index.js';
import type { GeneralizedOptions } from '../surfacing/generalized/index.js';
import type { GregoryOptions } from '../surfacing/gregory/index.js';
import type { NetworkOptions } from '../surfacing/network/index.js';
import type { Rounding } from '../surfacing/rounding.js';
import type { MinimumNormOptions } from '../surfacing/minimum-norm/index.js';
import type { LocalOptions } from '../surfacing/local/index.js';
import type { TensionOptions } from '../surfacing/tension/index.js';
import type { SketchOptions } from '../surfacing/sketch/index.js';
import type { SkinOptions } from '../surfacing/skin/index.js';
import type { TerrainOptions } from '../surfacing/terrain/index.js';

export const CAGE_SURFACES = [...SUBDIVISION_SURFACES, 'minimum-norm'] as const;
export const CURVE_SURFACES = ['nbg', 'cover', 'tension', 'sketch', 'terrain'] as const;
export const SURFACES = [...CAGE_SURFACES, 'gregory', 'local-g1', 'local-g2', ...CURVE_SURFACES] as const;
/** The ways in which polygons or curves become a surface. */
export type SurfaceName = (typeof SURFACES)[number];
export const NORMAL_RULES = ['auto', 'round', 'boxy'] as const;

/** How a file, a cage or curves become a Model. Each method ignores the options of the others. */
export interface LoadOptions
  extends
    SubdivisionOptions,
    GregoryOptions,
    NetworkOptions,
    SewOptions,
    BrepOptions,
    CoverOptions,
    MinimumNormOptions,
    LocalOptions,
    TensionOptions,
    SketchOptions,
    SkinOptions,
    GeneralizedOptions,
    TerrainOptions {
  /** The file's name. Its extension picks the reader, and errors begin with it. Without one, the content decides. */
  name?: string;
  /** How polygons or curves become a surface. Default: `catmull-clark` for polygons, `nbg` for curves. */
  surface?: SurfaceName;
  /** Whether a cage's own creases and corners count, such as its `t crease` lines. Default: true. */
  creaseTags?: boolean;
  /** Sharpness for edges of a cage, over that of its tags: two points, counted from 0, and a sharpness. */
  creases?: Polygons['creases'];
  /** Takes the polygons as a polyhedron, and rounds its edges. */
  round?: Rounding;
  /** Called during slow steps, with the share that is done. Loading then pauses now and again, so a page can redraw. */
  onProgress?: (done: number, step: string) => void;
  /** Stops the loading at its next pause, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** @internal Turns a file's colours from sRGB to linear light. */
  linearColors?: boolean;
}

export function checkLoadOptions(options: LoadOptions): void {
  for (const [name, choices] of [
    ['surface', SURFACES],
    ['normals', NORMAL_RULES],
    ['form', ['E', 'H']],
    ['borders', BORDER_RULES],
    ['creasing', CREASING_RULES],
    ['uvRule', UV_RULES],
  ] as const) {
    if (options[name] === undefined || (choices as readonly string[]).includes(options[name])) continue;
    throw new PatchloomError(
      'bad-option',
      `${name} must be one of ${choices.join(', ')}, not ${quoted(options[name])}`,
    );
  }
  for (const name of ['sewTolerance', 'joinTolerance', 'accuracy', 'creaseAngle', 'weld', 'repair'] as const) {
    const isSwitch = typeof options[name] === 'boolean' && (name === 'weld' || name === 'repair');
    if (options[name] !== undefined && !isSwitch)
      checkRange(name, options[name], 0, name === 'creaseAngle' ? 180 : Infinity);
  }
}
