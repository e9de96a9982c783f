import { addScaled, cross, dot, length, perpendicular, pointAt, scale, sub, unit, type Vec3 } from '../math/vec3.js';
import { DU, DV, newJet, POSITION, type Axes, type Carrier, type Rect, type SpanProgram } from '../patches/kind.js';
import { plainNormal } from '../patches/normal.js';
import { cellOf, partOf } from '../patches/rect.js';
import type { Hull } from './view.js';

export const CELLS = 4;
/**
 * In a model of more tiles than this each gets few segments, so tight bounds do not pay: its cells are not cut, and
 * where the program allows, one bound stands for the whole tile.
 */
export const BRIEF_TILES = 20_000;
/** Such a tile's sides are looked at only if its thickness is within this share of its sag. */
const THIN = 0.05;

/** Bounds of |Suu|, |Suv| and |Svv|, in a tile's own parameters. */
export type Bend = Vec3;

/** What the rates need to know of a tile's shape. It does not depend on the view. */
export interface Survey {
  /** A packed {@link Bend} for each of 4 x 4 cells, u varying fastest. */
  bends: number[];
  /** The greatest of those. */
  worst: Bend;
  /** Only a view asks for it. */
  hull(): Hull;
  /** How far the tile is from the convex polygon of its corners at most. */
  flatness: number;
}

/** The furthest that a triangle within a box of this size lies from the surface (Filip, Magedson and Markot 1986). */
export const sagOf = (bend: Bend, du: number, dv: number): number =>
  (bend[0] * du * du + 2 * bend[1] * du * dv + bend[2] * dv * dv) / 8;

const SIDES: Rect[] = [
  [0, 0, 1, 0],
  [1, 0, 1, 1],
  [0, 1, 1, 1],
  [0, 0, 0, 1],
];
/** Zeros that the engine stores as reals. */
const NO_BENDS = Array.from({ length: 3 * CELLS * CELLS }, () => -0);
const jet = newJet();
const bounds = new Float64Array(9);

/** The tangent parallelogram in the middle of a part of a span, in model coordinates. */
export function tangentHull(program: SpanProgram, record: Float64Array, [u0, v0, u1, v1]: Rect, slack: number): Hull {
  program.evaluate(record, (u0 + u1) / 2, (v0 + v1) / 2, jet);
  const centre = addScaled(pointAt(record, 0), pointAt(jet, POSITION), 1);
  return {
    centre,
    halfU: scale(pointAt(jet, DU), (u1 - u0) / 2),
    halfV: scale(pointAt(jet, DV), (v1 - v0) / 2),
    slack,
  };
}

/**
 * Bounds each second derivative over a part of a tile: along a tangent, across it and along the normal. Those axes keep
 * the bounds tight.
 */
export function probe(
  program: SpanProgram,
  record: Float64Array,
  rect: Rect,
  part: Rect,
  tangentTerm: number,
  cuts: number,
): { hull: Hull; axes: Axes; bends: Vec3[] } {
  const [width, height] = [rect[2] - rect[0], rect[3] - rect[1]];
  const cell = partOf(rect, part);
  const hull = tangentHull(program, record, cell, 0);
  const plain = plainNormal(jet);
  const tangent = unit(pointAt(jet, tangentTerm), perpendicular(plain));
  const across = unit(cross(plain, tangent), perpendicular(tangent));
  const axes: Axes = [tangent, across, cross(tangent, across)];
  const most = new Float64Array(9);
  for (let k = 0; k < cuts * cuts; k++) {
    program.bound(record, partOf(cell, cellOf(k % cuts, Math.floor(k / cuts), cuts)), axes, bounds);
    for (let at = 0; at < 9; at++) most[at] = Math.max(most[at], bounds[at]);
  }
  return {
    hull,
    axes,
    bends: [width * width, width * height, height * height].map((factor, term) => scale(pointAt(most, term), factor)),
  };
}

export function surveyTile(program: SpanProgram, record: Float64Array, rect: Rect, isBrief: boolean): Survey {
  if (program.carrier) return surveyBySamples(program, program.carrier, record, rect);
  const { hull, axes, bends: whole } = probe(program, record, rect, [0, 0, 1, 1], DU, 1);
  const thickness = 2 * sagOf([whole[0][2], whole[1][2], whole[2][2]], 1, 1);
  const bends = NO_BENDS.slice();
  const worst: Bend | undefined =
    isBrief && program.boundsWhole ? [length(whole[0]), length(whole[1]), length(whole[2])] : undefined;
  for (let at = 0; at < CELLS * CELLS; at++) {
    const own =
      worst ??
      probe(program, record, rect, cellOf(at & 3, at >> 2, CELLS), DU, isBrief ? 1 : program.boundCuts).bends.map(
        length,
      );
    for (let term = 0; term < 3; term++) bends[3 * at + term] = own[term];
  }
  const surveyWith = (flatness: number): Survey =>
    worst
      ? { bends, worst, hull: () => ({ ...hull, slack: sagOf(worst, 1, 1) }), flatness }
      : surveyOf(program, record, rect, bends, flatness);
  if (worst && thickness > THIN * sagOf(worst, 1, 1)) return surveyWith(Infinity);

  // Surface and triangles both lie within one sag of the tangent plane, and a side and its chord within one of its tangent.
  const lines = SIDES.map((part, side) => probe(program, record, rect, part, side & 1 ? DV : DU, 1));
  const bow = Math.max(...lines.map((line, side) => Math.hypot(...line.bends[2 * (side & 1)].slice(1)) / 4));
  const headings = lines.map((line, side) => scale(side & 1 ? line.hull.halfV : line.hull.halfU, side & 2 ? -1 : 1));
  const leastTurn = -1e-5 * length(cross(hull.halfU, hull.halfV));
  const isConvex = headings.every(
    (heading, side) => dot(cross(heading, headings[(side + 1) & 3]), axes[2]) >= leastTurn,
  );
  return surveyWith(isConvex ? bow + thickness : Infinity);
}

function surveyOf(program: SpanProgram, record: Float64Array, rect: Rect, bends: number[], flatness: number): Survey {
  const worst: [number, number, number] = [bends[0], bends[1], bends[2]];
  for (let at = 3; at < bends.length; at++) worst[at % 3] = Math.max(worst[at % 3], bends[at]);
  return { bends, worst, hull: () => hullOfCells(program, record, rect, bends), flatness };
}

const samples = new Float64Array(3 * 9 * 9);

/** The same bends from one grid of samples, which the cells share. Such a span has no bend where it is flat. */
function surveyBySamples(program: SpanProgram, carrier: Carrier, record: Float64Array, rect: Rect): Survey {
  const steps = carrier.samplesOf(record);
  const width = rect[2] - rect[0];
  const height = rect[3] - rect[1];
  carrier.sampleBends(record, rect, steps, steps, samples);
  const perCell = steps >> 2;
  const bends = NO_BENDS.slice();
  for (let cell = 0; cell < CELLS * CELLS; cell++) {
    const first = perCell * ((cell >> 2) * (steps + 1) + (cell & 3));
    let uu = 0;
    let uv = 0;
    let vv = 0;
    for (let j = 0; j <= perCell; j++) {
      for (let i = 0, at = 3 * (first + j * (steps + 1)); i <= perCell; i++, at += 3) {
        uu = Math.max(uu, samples[at]);
        uv = Math.max(uv, samples[at + 1]);
        vv = Math.max(vv, samples[at + 2]);
      }
    }
    bends[3 * cell] = uu * width * width;
    bends[3 * cell + 1] = uv * width * height;
    bends[3 * cell + 2] = vv * height * height;
  }
  return surveyOf(program, record, rect, bends, Infinity);
}

/** The tangent parallelogram in the middle of a tile, with the slack that makes it hold those of the cells. */
function hullOfCells(program: SpanProgram, record: Float64Array, rect: Rect, bends: number[]): Hull {
  const hull = tangentHull(program, record, rect, 0);
  for (let at = 0; at < CELLS * CELLS; at++) {
    const bend = pointAt(bends, at);
    const [i, j] = [at % CELLS, Math.floor(at / CELLS)];
    const cell = tangentHull(program, record, partOf(rect, cellOf(i, j, CELLS)), 0);
    const expected = addScaled(
      addScaled(hull.centre, hull.halfU, (2 * i + 1) / CELLS - 1),
      hull.halfV,
      (2 * j + 1) / CELLS - 1,
    );
    const turn =
      length(addScaled(cell.halfU, hull.halfU, -1 / CELLS)) + length(addScaled(cell.halfV, hull.halfV, -1 / CELLS));
    hull.slack = Math.max(hull.slack, length(sub(cell.centre, expected)) + turn + sagOf(bend, 1 / CELLS, 1 / CELLS));
  }
  return hull;
}
