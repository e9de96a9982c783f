import { assemblyOf } from '../model/assembly.js';
import type { Model } from '../model/model.js';
import type { SpanProgram } from '../patches/kind.js';
import { rangesOf, type Range } from '../tessellation/place-sums.js';
import { tilingOf, type Tiling } from '../tessellation/tiling.js';

export interface Size {
  triangles: number;
  vertices: number;
}

/** The little that a frame needs to know of a tiling. A model from a worker brings it along, and needs no tiling of its own. */
export interface Census {
  tileCount: number;
  edgeCount: number;
  /** The tiles and the corner vertices of the output, where those of an assembly count once for each placement. */
  placed: { tiles: number; cornerVertices: number };
  ranges?: Range[];
  programs: SpanProgram[];
  /** The meshes at the uniform rates that have been asked about. */
  sizes: Map<number, Size>;
}

/** By the models' structures, which outlive changes of their points. */
export const censuses = new WeakMap<object, Census>();

export function countTiling({ structure }: Model, tiling: Tiling): Census {
  const { tiles, edgeCopies, cornerVertices, programs } = tiling;
  const assembly = assemblyOf(structure);
  const ranges = assembly && rangesOf(assembly, tiling);
  const placedItems = (from: number, to: number): number =>
    ranges?.reduce(
      (total, { part, first, end }) =>
        total + Math.max(0, Math.min(end, to) - Math.max(first, from)) * assembly!.parts[part].instances.length,
      0,
    ) ?? to - from;
  const placed = {
    tiles: placedItems(cornerVertices, cornerVertices + tiles.length),
    cornerVertices: placedItems(0, cornerVertices),
  };
  return { tileCount: tiles.length, edgeCount: edgeCopies.length, placed, ranges, programs, sizes: new Map() };
}

export function censusOf(model: Model): Census {
  if (!censuses.has(model.structure)) censuses.set(model.structure, countTiling(model, tilingOf(model)));
  return censuses.get(model.structure)!;
}
