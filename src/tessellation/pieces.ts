import { counted, PatchloomError } from '../errors.js';
import { assemblyOf, type Assembly, type Instance } from '../model/assembly.js';
import type { Model } from '../model/model.js';
import { isUniform, type ToleranceDetail, type UniformDetail } from './detail.js';
import type { Mesh } from './mesh.js';
import { placeMesh } from './place.js';
import { layOut, planFrame } from './plan.js';
import { meshOf } from './tessellate.js';
import { tilingOf, type Tiling } from './tiling.js';

export type ExportDetail = UniformDetail | ToleranceDetail;

/** A mesh of any size, made one self-contained piece at a time. Pieces meet in vertices that are exactly equal. */
export interface Pieces {
  triangles: number;
  count: number;
  make(piece: number): Promise<Mesh>;
  destroy(): void;
}

/** What a backend has worked out for a whole tiling. It leaves the parts of an assembly in their own coordinates. */
export interface Planned {
  /** The triangles of each tile. */
  sizes: ArrayLike<number>;
  capped: boolean;
  /** Prepares to make the tiles between two places in the draw order, never more than `mostTriangles` at once. */
  open(mostTriangles: number): Promise<{ make(first: number, end: number): Promise<Mesh>; destroy(): void }>;
}

export type Backend = (model: Model, tiling: Tiling, detail: ExportDetail) => Promise<Planned>;

export const MOST_EXPORT_RATE = 50_000;
export const PIECE_TRIANGLES = 2 ** 20;
/** STL counts its triangles in 32 bits, and no other format is of use past that. */
const MOST_TRIANGLES = 2 ** 32 - 1;

export const cpuBackend: Backend = async (model, tiling, detail) => {
  const plan = planFrame(model, tiling, detail);
  const make = async (first: number, end: number): Promise<Mesh> =>
    meshOf(model, tiling, plan, layOut(tiling, plan, first, end));
  return {
    sizes: plan.shapes.map(({ triangles }) => triangles),
    capped: plan.capped,
    open: async () => ({ make, destroy() {} }),
  };
};

/** Plans the whole mesh at once, so that pieces agree on their edges, with tiles cut until each fits into a piece. */
export async function piecesOf(
  model: Model,
  detail: ExportDetail,
  backend: Backend,
  pieceTriangles = PIECE_TRIANGLES,
): Promise<Pieces> {
  let cuts = isUniform(detail) ? Math.ceil(detail.rate / Math.floor(Math.sqrt(pieceTriangles / 2))) : 1;
  if (isUniform(detail))
    checkSize(tilingOf(model).tiles.reduce((total, { share }) => total + 2 * (detail.rate * share) ** 2, 0));
  const assembly = assemblyOf(model.structure);
  for (;;) {
    const tiling = tilingOf(model, cuts);
    const { sizes, capped, open } = await backend(model, tiling, detail);
    const ordered = Array.from(tiling.drawOrder.items, (tile) => sizes[tile]);
    const triangles = ordered.reduce((total, size) => total + size, 0);
    const largest = ordered.reduce((most, size) => Math.max(most, size), 0);
    const partAt = (place: number): number => assembly!.partOf(tiling.tiles[tiling.drawOrder.items[place]].patch);
    const placed = assembly
      ? ordered.reduce((total, size, place) => total + size * assembly.parts[partAt(place)].instances.length, 0)
      : triangles;
    checkSize(placed);
    if (capped || largest > pieceTriangles) {
      cuts *= Math.max(2, Math.ceil(Math.sqrt(largest / pieceTriangles)));
      continue;
    }
    const ranges = batchesOf(ordered, pieceTriangles);
    const { make, destroy } = await open(Math.min(triangles, pieceTriangles));
    if (!assembly) return { triangles, count: ranges.length, make: (piece) => make(...ranges[piece]), destroy };

    const pieces = ranges.flatMap((range) => {
      const partSizes = new Map<number, number>();
      for (let place = range[0]; place < range[1]; place++)
        partSizes.set(partAt(place), (partSizes.get(partAt(place)) ?? 0) + ordered[place]);
      return shareInstances(assembly, partSizes, pieceTriangles).map((instances) => ({ range, instances }));
    });
    // The pieces that place the same tiles follow each other.
    let last: { range: Batch; mesh: Mesh } | undefined;
    const makePlaced = async (piece: number): Promise<Mesh> => {
      const { range, instances } = pieces[piece];
      if (last?.range !== range) last = { range, mesh: await make(...range) };
      return placeMesh(assembly, last.mesh, instances);
    };
    return { triangles: placed, count: pieces.length, make: makePlaced, destroy };
  }
}

type Batch = [first: number, end: number];

/** Cuts a list of sizes into runs, each of which adds up to no more than `most`. */
function batchesOf(sizes: readonly number[], most: number): Batch[] {
  const starts = [0];
  let room = most;
  sizes.forEach((size, at) => {
    if (size > room) starts.push(at);
    room = (size > room ? most : room) - size;
  });
  return starts.map((start, i) => [start, starts[i + 1] ?? sizes.length]);
}

/** Shares out the instances of some parts, whose triangles are given, among pieces. */
function shareInstances({ parts }: Assembly, partSizes: Map<number, number>, most: number): Instance[][] {
  const instances = [...partSizes.keys()].flatMap((part) => parts[part].instances);
  const sizes = instances.map(({ part }) => partSizes.get(part)!);
  return batchesOf(sizes, most).map((batch) => instances.slice(...batch));
}

function checkSize(triangles: number): void {
  if (triangles <= MOST_TRIANGLES) return;
  throw new PatchloomError(
    'limit',
    `this detail needs at least ${counted(Math.round(triangles), 'triangle')}; a file holds ${counted(MOST_TRIANGLES, 'triangle')}`,
  );
}
