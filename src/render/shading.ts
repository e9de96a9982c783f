import curvatureWgsl from '../../shaders/passes/finish/curvature.wgsl?raw';
import { PLAIN } from '../gpu/finish.js';
import type { TessellatorOptions } from '../gpu/tessellator.js';

export const SHADINGS = ['lit', 'checker', 'zebra', 'contours', 'curvature', 'patches', 'wire'] as const;
export type Shading = (typeof SHADINGS)[number];

/** What a Tessellator must be made with for a shading: `curvature` needs the curvatures in its vertices. */
export const optionsFor = (shading: Shading): TessellatorOptions =>
  shading === 'curvature' ? { finish: { ...PLAIN, wgsl: curvatureWgsl, hasCurvatures: true } } : {};
