// From the pieces of isolation to patches in f64, and to the map that lets the GPU do the same.
import type { Stencils } from '../../math/stencils.js';
import { ragged, storeOfKind, type Stored } from '../../model/model.js';
import { BLEND_POINTS } from '../../patches/blend.js';
import { INNER_POINTS } from '../../patches/gregory.js';
import { UNIT_SQUARE } from '../../patches/kind.js';
import { applyNet, type LinearMap } from '../../patches/linear-map.js';
import {
  blendSlot,
  isOnePiece,
  PIECE_POINTS,
  pieceSlot,
  subdivision,
  subdivisionParams,
} from '../../patches/subdivision.js';
import type { FacePiece, Quad } from './isolate.js';
import type { Level } from './level.js';
import { plainNet } from './regular.js';

/** The params of a quad that is one regular piece, and of one that is one cap. */
const WHOLE_PARAMS = [false, true].map((isCap) => subdivisionParams([{ rect: UNIT_SQUARE, sliding: 1, isCap }], []));

function paramsOf({ pieces, blends }: Quad): Float64Array {
  if (pieces.length <= 1 && blends.length === 0) return WHOLE_PARAMS[Number(pieces[0]?.inner !== undefined)];
  return subdivisionParams(
    pieces.map(({ rect, sliding, inner }) => ({ rect, sliding, isCap: inner !== undefined })),
    blends.map((blend) => blend?.constants),
  );
}

/** Writes the 20 points of a piece as a Gregory patch. */
export function writePiece(
  { net, inner }: Pick<FacePiece, 'net' | 'inner'>,
  xyz: Float64Array,
  out: Float64Array,
  at: number,
): void {
  applyNet(net, xyz, out, at);
  for (let corner = 0; corner < 4; corner++) {
    for (let k = 0, own = at + 3 * INNER_POINTS[corner]; k < 3; k++) {
      out[at + 48 + 3 * corner + k] = out[own + k];
      if (inner) out[own + k] = xyz[3 * inner[corner] + k];
    }
  }
}

function pointCountOf({ pieces, blends }: Quad): number {
  let count = PIECE_POINTS * Math.max(1, pieces.length);
  for (const blend of blends) if (blend) count += BLEND_POINTS;
  return count;
}

/** The patches of some quads of a cage, from the points of the stencils. */
export function patchesOf(cage: Level, quads: Quad[], xyz: Float64Array): Stored {
  const start = new Uint32Array(quads.length + 1);
  for (let i = 0; i < quads.length; i++) start[i + 1] = start[i] + 3 * pointCountOf(quads[i]);
  const values = new Float64Array(start[quads.length]);
  const gathered = new Array<number>(16).fill(0);
  for (let i = 0; i < quads.length; i++) {
    const { face, pieces, blends } = quads[i];
    let at = start[i];
    if (pieces.length === 0) writePiece({ net: plainNet(cage, face, gathered) }, xyz, values, at);
    for (let piece = 0; piece < pieces.length; piece++, at += 3 * PIECE_POINTS)
      writePiece(pieces[piece], xyz, values, at);
    for (const blend of blends)
      for (const point of blend?.points ?? []) for (let k = 0; k < 3; k++) values[at++] = xyz[3 * point + k];
  }
  return storeOfKind(subdivision, { values, start }, ragged(quads.map(paramsOf)));
}

/** It adds rows to the stencils, so it is called once. */
export function linearMapOf(cage: Level, quads: Quad[], stencils: Stencils): LinearMap {
  const map: LinearMap = { stencils, writes: [], nets: [] };
  quads.forEach((quad, patch) => {
    const { face, blends } = quad;
    const pieces: Pick<FacePiece, 'net' | 'inner'>[] =
      quad.pieces.length > 0 ? quad.pieces : [{ net: plainNet(cage, face) }];
    const params = paramsOf(quad);
    const base = pieces[0].net.points[5];
    const write = (slot: number, point: number): unknown => map.writes.push({ patch, span: 0, slot, point });
    const writeDifference = (slot: number, to: number, from: number): unknown =>
      write(slot, stencils.begin(from, 0).add(to, 1).end());
    if (!isOnePiece(params)) write(0, stencils.begin(base).end());
    pieces.forEach(({ net, inner }, piece) => {
      const slot = pieceSlot(params, piece);
      map.nets.push({ patch, span: 0, slot, net, base });
      inner?.forEach((point, corner) => writeDifference(slot + 17 + corner, point, net.points[INNER_POINTS[corner]]));
    });
    blends.forEach((blend, corner) => {
      for (let i = 0; blend && i < BLEND_POINTS; i++)
        writeDifference(blendSlot(params, corner) + i, blend.points[i], i > 0 ? blend.points[0] : base);
    });
  });
  return map;
}
