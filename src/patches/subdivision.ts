// A face of a subdivision surface: rectangles of its domain, each with a bicubic Bézier or Gregory patch, and a tree
// that finds them. The record holds, in groups of four numbers:
//   the origin and the count of pieces; where the tree, the nets and the blends start; the blend at each corner, or 0;
//   for each piece its rectangle, then how much sliding counts in it and whether it is a cap;
//   for each node its cuts in u and v, then four children: pieces, or nodes as minus their place;
//   a Gregory record for each piece, whose origin is relative to the face's; the blends.
// The patch's `params` are that record up to the nets, then the blends' constants. Its `points` are 20 for each piece,
// then those of the blends.
import subdivisionWgsl from '../../shaders/patches/subdivision.wgsl?raw';
import { bezierProgram } from './bezier.js';
import { BLEND_CONSTANTS, BLEND_POINTS, BLEND_SLOTS, blendedProgram, writeBlend } from './blend.js';
import { GREGORY_SLOTS, gregoryProgram, writeGregoryRecord } from './gregory.js';
import { scaleJet } from './jets.js';
import { WHOLE, wrappedWgsl, type PatchKind, type Piece, type Rect, type SpanProgram } from './kind.js';

export const PIECE_POINTS = 20;
const [TREE, NETS, BLENDS, CORNER_BLENDS, PIECES] = [4, 5, 6, 8, 12];
const [PIECE_SIZE, SLIDING, IS_CAP] = [8, 4, 5];
const NET_SIZE = 4 * GREGORY_SLOTS;
/** A cut that lies beyond the face, for a node that divides it one way only. */
const NO_CUT = 2;

/** `blends` has, for each corner that is blended, its constants. Corners count with u varying fastest. */
export function subdivisionParams(
  pieces: readonly (Piece & { isCap: boolean })[],
  blends: readonly (Float64Array | undefined)[],
): Float64Array {
  const head = [0, 0, 0, pieces.length, 0, 0, 0, 0, 0, 0, 0, 0];
  for (const { rect, sliding, isCap } of pieces) head.push(rect[0], rect[1], rect[2], rect[3], sliding, +isCap, 0, 0);
  const rectOf = (piece: number): Rect => pieces[piece].rect;
  head[TREE] = addTree([...pieces.keys()], rectOf, head);
  head[NETS] = head.length / 4;
  let slot = (head[BLENDS] = head[NETS] + GREGORY_SLOTS * pieces.length);
  blends.forEach((constants, corner) => {
    if (!constants) return;
    head[CORNER_BLENDS + corner] = slot;
    head.push(...constants);
    slot += BLEND_SLOTS;
  });
  return new Float64Array(head);
}

/** Of the cuts that cross no rectangle, the nearest to the middle. */
function cutAmong(rects: Rect[], axis: number): number {
  let [low, high, best] = [1, 0, NO_CUT];
  for (const rect of rects) [low, high] = [Math.min(low, rect[axis]), Math.max(high, rect[2 + axis])];
  for (const { [axis]: cut } of rects) {
    const isNearer = cut > low && Math.abs(2 * cut - low - high) < Math.abs(2 * best - low - high);
    if (isNearer && rects.every((rect) => rect[axis] >= cut || rect[2 + axis] <= cut)) best = cut;
  }
  return best;
}

function addTree(pieces: number[], rectOf: (piece: number) => Rect, head: number[]): number {
  if (pieces.length <= 1) return pieces[0] ?? 0;
  const rects = pieces.map(rectOf);
  const [u, v] = [cutAmong(rects, 0), cutAmong(rects, 1)];
  const at = head.push(u, v, 0, 0, 0, 0, 0, 0) - 8;
  const children: number[][] = [[], [], [], []];
  rects.forEach((rect, i) => children[+(rect[0] >= u) + 2 * +(rect[1] >= v)].push(pieces[i]));
  children.forEach((own, child) => (head[at + 4 + child] = addTree(own, rectOf, head)));
  return -at / 4;
}

/** A face of one piece is an ordinary span, which is faster. */
export const isOnePiece = (params: Float64Array, start = 0, end = params.length): boolean =>
  params[start + 3] === 1 && end - start === 4 * params[start + NETS];
export const pieceSlot = (params: Float64Array, piece: number): number =>
  isOnePiece(params) ? 0 : params[NETS] + GREGORY_SLOTS * piece;
export const blendSlot = (params: Float64Array, corner: number): number => params[CORNER_BLENDS + corner];

/** The record for {@link piecedProgram}, however few the pieces. */
export function piecedRecord(points: Float64Array, params: Float64Array): Float64Array {
  const [count, nets, blends] = [params[3], 4 * params[NETS], 4 * params[BLENDS]];
  const blendCount = (params.length - nets) / BLEND_CONSTANTS;
  const record = new Float64Array(blends + 4 * BLEND_SLOTS * blendCount);
  record.set(params.subarray(0, nets));
  record.set(points.subarray(0, 3));
  for (let piece = 0; piece < count; piece++) {
    writeGregoryRecord(points, 3 * PIECE_POINTS * piece, record, nets + NET_SIZE * piece);
    for (let k = 0; k < 3; k++) record[nets + NET_SIZE * piece + k] -= record[k];
  }
  for (let blend = 0; blend < blendCount; blend++) {
    const own = points.subarray(3 * (PIECE_POINTS * count + BLEND_POINTS * blend));
    const constants = params.subarray(nets + BLEND_CONSTANTS * blend, nets + BLEND_CONSTANTS * (blend + 1));
    writeBlend(own, constants, record, blends + 4 * BLEND_SLOTS * blend);
  }
  return record;
}

let bicubic: SpanProgram | undefined;
const onePieceProgram = (params: Float64Array, start: number): SpanProgram =>
  params[start + PIECES + IS_CAP] ? gregoryProgram : (bicubic ??= bezierProgram(3, 3, new Float64Array()));

export const subdivision: PatchKind = {
  name: 'subdivision',
  netProgram: (params, start, end) => (isOnePiece(params, start, end) ? onePieceProgram(params, start) : undefined),

  spans({ points, params }) {
    if (!isOnePiece(params)) {
      const program = params.length > 4 * params[NETS] ? (blended ??= blendedProgram(piecedProgram)) : piecedProgram;
      return { ...WHOLE, program, records: [piecedRecord(points, params)] };
    }
    const record = new Float64Array(NET_SIZE);
    writeGregoryRecord(points, 0, record, 0);
    return { ...WHOLE, program: onePieceProgram(params, 0), records: [record] };
  },
};

let blended: SpanProgram | undefined;

/** The piece that holds (u, v): its own record, and where in the face it lies. */
function pieceAt(record: Float64Array, u: number, v: number): { net: Float64Array; at: number } {
  let node = record[TREE];
  while (node < 0) node = record[4 - 4 * node + +(u >= record[-4 * node]) + 2 * +(v >= record[1 - 4 * node])];
  const start = 4 * record[NETS] + NET_SIZE * node;
  return { net: record.subarray(start, start + NET_SIZE), at: PIECES + PIECE_SIZE * node };
}

export const piecedProgram: SpanProgram = {
  name: 'subdivision',
  wgsl: wrappedWgsl(gregoryProgram.wgsl, 'Piece') + subdivisionWgsl,
  boundCuts: 1,

  pieces: (record) =>
    Array.from({ length: record[3] }, (_, piece): Piece => {
      const at = PIECES + PIECE_SIZE * piece;
      return { rect: [record[at], record[at + 1], record[at + 2], record[at + 3]], sliding: record[at + SLIDING] };
    }),

  evaluate(record, u, v, out) {
    const { net, at } = pieceAt(record, u, v);
    const [width, height] = [record[at + 2] - record[at], record[at + 3] - record[at + 1]];
    gregoryProgram.evaluate(net, (u - record[at]) / width, (v - record[at + 1]) / height, out);
    scaleJet(out, 1 / width, 1 / height);
    for (let k = 0; k < 3; k++) out[k] += net[k];
  },

  bound(record, [u0, v0, u1, v1], axes, out) {
    const { net, at } = pieceAt(record, (u0 + u1) / 2, (v0 + v1) / 2);
    const [u, v, width, height] = [
      record[at],
      record[at + 1],
      record[at + 2] - record[at],
      record[at + 3] - record[at + 1],
    ];
    gregoryProgram.bound(net, [(u0 - u) / width, (v0 - v) / height, (u1 - u) / width, (v1 - v) / height], axes, out);
    for (let k = 0; k < 9; k++) out[k] /= (k < 6 ? width : height) * (k < 3 ? width : height);
  },
};
