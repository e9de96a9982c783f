import { counted, PatchloomError } from '../errors.js';
import type { Model } from '../model/model.js';
import { isUniform, type ToleranceDetail, type UniformDetail } from './detail.js';
import type { Mesh } from './mesh.js';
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

/** What a backend has worked out for a whole tiling. */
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
  for (;;) {
    const tiling = tilingOf(model, cuts);
    const { sizes, capped, open } = await backend(model, tiling, detail);
    const ordered = Array.from(tiling.drawOrder.items, (tile) => sizes[tile]);
    const triangles = ordered.reduce((total, size) => total + size, 0);
    const largest = ordered.reduce((most, size) => Math.max(most, size), 0);
    checkSize(triangles);
    if (capped || largest > pieceTriangles) {
      cuts *= Math.max(2, Math.ceil(Math.sqrt(largest / pieceTriangles)));
      continue;
    }
    const starts = [0];
    let room = pieceTriangles;
    ordered.forEach((size, place) => {
      if (size > room) starts.push(place);
      room = (size > room ? pieceTriangles : room) - size;
    });
    const { make, destroy } = await open(Math.min(triangles, pieceTriangles));
    return {
      triangles,
      count: starts.length,
      make: (piece) => make(starts[piece], starts[piece + 1] ?? ordered.length),
      destroy,
    };
  }
}

function checkSize(triangles: number): void {
  if (triangles <= MOST_TRIANGLES) return;
  throw new PatchloomError(
    'limit',
    `this detail needs at least ${counted(Math.round(triangles), 'triangle')}; a file holds ${counted(MOST_TRIANGLES, 'triangle')}`,
  );
}
