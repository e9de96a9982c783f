import type { Model } from '../model/model.js';
import type { SpanProgram } from '../patches/kind.js';
import { tilingOf, type Tiling } from '../tessellation/tiling.js';

export interface Size {
  triangles: number;
  vertices: number;
}

/** The little that a frame needs to know of a tiling. A model from a worker brings it along, and needs no tiling of its own. */
export interface Census {
  tileCount: number;
  edgeCount: number;
  cornerVertices: number;
  programs: SpanProgram[];
  /** The meshes at the uniform rates that have been asked about. */
  sizes: Map<number, Size>;
}

/** By the models' structures, which outlive changes of their points. */
export const censuses = new WeakMap<object, Census>();

export function countTiling({ tiles, edgeCopies, cornerVertices, programs }: Tiling): Census {
  return { tileCount: tiles.length, edgeCount: edgeCopies.length, cornerVertices, programs, sizes: new Map() };
}

export function censusOf(model: Model): Census {
  if (!censuses.has(model.structure)) censuses.set(model.structure, countTiling(tilingOf(model)));
  return censuses.get(model.structure)!;
}
