import type { Stencils } from '../math/stencils.js';
import type { Vec3 } from '../math/vec3.js';

/**
 * A surface over the unit square. `points` (xyz) move with any affine map of the surface; `params` (degrees, knots,
 * weights) do not. Its sides, counter-clockwise, are S(t, 0), S(1, t), S(1 - t, 1) and S(0, 1 - t).
 */
export interface Patch {
  kind: PatchKind;
  points: Float64Array;
  params: Float64Array;
}

/** A family of patches. The passes know none of them: they see only spans and their programs. */
export interface PatchKind {
  name: string;
  spans(patch: Patch): Spans;
  /**
   * The program of a patch whose points are the 20 of a Gregory patch, and whose one record is that patch's. Its params
   * are those from `start` up to `end`. Large cages are nearly all such patches, and are read without a call of `spans`.
   */
  netProgram?(params: Float64Array, start: number, end: number): SpanProgram | undefined;
  /** The same surface with u reversed, which turns its normal over. A kind that files list loose has it. */
  mirror?(patch: Patch): Patch;
  /** Adds the rows that give its records from `sources`, the stencils' numbers of its points, if it is linear in those. */
  addStencils?(
    patch: Patch,
    sources: number[],
    stencils: Stencils,
    write: (span: number, slot: number, row: number) => void,
  ): void;
}

/** A patch cut into a grid of pieces, each of which is smooth and is evaluated from one record. */
export interface Spans {
  /** Where the cuts lie in u and in v, from 0 to 1. */
  breaks: readonly [readonly number[], readonly number[]];
  /** Whether the normal may jump at a break. */
  creases: readonly [readonly boolean[], readonly boolean[]];
  program: SpanProgram;
  /**
   * One for each span, u varying fastest, in groups of four numbers. The first three are a point near the span, and
   * all other positions are relative to it, so that rounding to f32 costs no more than the span's own size warrants.
   */
  records: readonly Float64Array[];
}

/** S, Su, Sv, Suu, Suv and Svv, three numbers each. */
export type Jet = Float64Array;
export const [POSITION, DU, DV, DUU, DUV, DVV] = [0, 1, 2, 3, 4, 5];
export const newJet = (): Jet => new Float64Array(18);

/** u0, v0, u1, v1 */
export type Rect = readonly [number, number, number, number];
export const UNIT_SQUARE: Rect = [0, 0, 1, 1];

/** Three orthonormal axes. */
export type Axes = readonly [Vec3, Vec3, Vec3];

/** Upper bounds of |Suu|, |Suv| and |Svv| along each of three axes: nine numbers. */
export type Bends = Float64Array;

/** A rectangle of a span that has a formula of its own. */
export interface Piece {
  rect: Rect;
  /** How much of the error along the surface counts in it, from 0 to 1. */
  sliding: number;
}

/** The surface that a span is a part of. It has a normal also where the span's own parameters degenerate. */
export interface Carrier {
  /** Its jet, in its own parameters, at the span's (u, v). */
  evaluate(record: Float64Array, u: number, v: number, out: Jet): void;
  /** The steps each way of a grid whose samples show all of a span's bends: a multiple of 4. */
  samplesOf(record: Float64Array): number;
  /** Writes what counts of |Suu|, |Suv| and |Svv|, with a margin, for each sample of a grid of so many steps. */
  sampleBends(record: Float64Array, rect: Rect, columns: number, rows: number, out: Float64Array): void;
}

/** The evaluation of one layout of record, in f64 and in WGSL. shaders/patches/program.wgsl states the WGSL side. */
export interface SpanProgram {
  name: string;
  wgsl: string;
  /** The part of `wgsl` that a user wrote. */
  foreign?: string;
  /** The jet at (u, v) of the span's own unit square. The position is relative to the record's first point. */
  evaluate(record: Float64Array, u: number, v: number, out: Jet): void;
  /** For a program whose spans are made of pieces. Its `bound` takes only cells that lie within one. */
  pieces?(record: Float64Array): Piece[];
  /** For a program whose spans are parts of another surface. Its `bound` counts no sliding along that surface. */
  carrier?: Carrier;
  /** How many times to cut a cell each way before bounding it, where the bound tightens only on small ones. */
  boundCuts: number;
  /** Whether the bound is tight over a whole span too. */
  boundsWhole?: boolean;
  /** Bounds the second derivatives over a part of that square; over a line, only the one along it. */
  bound(record: Float64Array, cell: Rect, axes: Axes, out: Bends): void;
}

/** A program's WGSL with a suffix on the names of its functions, so that another program can be built round it. */
export const wrappedWgsl = (
  wgsl: string,
  suffix: string,
  names = ['selectSpan', 'selectRow', 'evaluate', 'bound'],
): string => wgsl.replace(new RegExp(`fn (${names.join('|')})\\(`, 'g'), `fn $1${suffix}(`);

export const WHOLE: Pick<Spans, 'breaks' | 'creases'> = {
  breaks: [
    [0, 1],
    [0, 1],
  ],
  creases: [[], []],
};

/** The (u, v) at `t` along a side. */
export function sidePoint(side: number, t: number): [number, number] {
  if (side === 0) return [t, 0];
  if (side === 1) return [1, t];
  return side === 2 ? [1 - t, 1] : [0, 1 - t];
}

/** A grid of values, `width` numbers each and `columns` to a row, with each row reversed. */
export function mirrorGrid(values: Float64Array, columns: number, width: number): Float64Array {
  return values.map((_, at) => {
    const column = Math.floor(at / width) % columns;
    return values[at + (columns - 1 - 2 * column) * width];
  });
}

/** The neighbours of a side round its patch, where side k of patch p has the number 4 p + k. */
export const sideBefore = (side: number): number => (side & ~3) | ((side + 3) & 3);
export const sideAfter = (side: number): number => (side & ~3) | ((side + 1) & 3);
