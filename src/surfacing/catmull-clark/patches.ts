// From the pieces of isolation to patches in f64, and to the map that lets the GPU do the same.
import type { Stencils } from '../../math/stencils.js';
import { BLEND_POINTS } from '../../patches/blend.js';
import { INNER_POINTS } from '../../patches/gregory.js';
import type { Patch } from '../../patches/kind.js';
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

export const paramsOf = ({ pieces, blends }: Quad): Float64Array =>
  subdivisionParams(
    pieces.map(({ rect, sliding, inner }) => ({ rect, sliding, isCap: inner !== undefined })),
    blends.map((blend) => blend?.constants),
  );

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

export function patchOf({ pieces, blends }: Quad, params: Float64Array, xyz: Float64Array): Patch {
  const blendPoints = blends.flatMap((blend) => blend?.points ?? []);
  const points = new Float64Array(3 * (PIECE_POINTS * pieces.length + blendPoints.length));
  pieces.forEach((piece, i) => writePiece(piece, xyz, points, 3 * PIECE_POINTS * i));
  blendPoints.forEach((point, i) =>
    points.set(xyz.subarray(3 * point, 3 * point + 3), 3 * (PIECE_POINTS * pieces.length + i)),
  );
  return { kind: subdivision, points, params };
}

/** It adds rows to the stencils, so it is called once. */
export function linearMapOf(quads: Quad[], params: Float64Array[], stencils: Stencils): LinearMap {
  const map: LinearMap = { stencils, writes: [], nets: [] };
  quads.forEach(({ pieces, blends }, patch) => {
    const base = pieces[0].net.points[5];
    const write = (slot: number, point: number): unknown => map.writes.push({ patch, span: 0, slot, point });
    const writeDifference = (slot: number, to: number, from: number): unknown =>
      write(slot, stencils.begin(from, 0).add(to, 1).end());
    if (!isOnePiece(params[patch])) write(0, stencils.begin(base).end());
    pieces.forEach(({ net, inner }, piece) => {
      const slot = pieceSlot(params[patch], piece);
      map.nets.push({ patch, span: 0, slot, net, base });
      inner?.forEach((point, corner) => writeDifference(slot + 17 + corner, point, net.points[INNER_POINTS[corner]]));
    });
    blends.forEach((blend, corner) => {
      for (let i = 0; blend && i < BLEND_POINTS; i++)
        writeDifference(blendSlot(params[patch], corner) + i, blend.points[i], i > 0 ? blend.points[0] : base);
    });
  });
  return map;
}
