// A tile that is made of pieces bends ever harder towards its creases and extraordinary vertices. So it is surveyed
// along *lines* that halve towards its sides, and its bands follow them.
import { addScaled, length, sub } from '../math/vec3.js';
import { DU, type Rect, type SpanProgram } from '../patches/kind.js';
import { cellOf, inside, partOf, piecesOf } from '../patches/rect.js';
import { probe, sagOf, tangentHull, type Bend } from './survey.js';
import type { Hull } from './view.js';

/** The lines of each half of an axis. */
export const HALF_LINES = 12;
export const LINES = 2 * HALF_LINES;

export interface Profile {
  /** For u and for v, and each line: a segment of length h within it errs by at most this times h² / 8. */
  lines: [number[], number[]];
  hull: Hull;
}

export const lineEnd = (line: number): number =>
  line < 0 ? 0 : line < HALF_LINES ? 2 ** (line - HALF_LINES) : line < LINES - 1 ? 1 - 2 ** (HALF_LINES - 2 - line) : 1;

export function lineOf(t: number): number {
  const depth = Math.min(HALF_LINES - 1, Math.max(0, Math.ceil(-Math.log2(Math.min(t, 1 - t))) - 2));
  return t < 0.5 ? HALF_LINES - 1 - depth : HALF_LINES + depth;
}

export function profileTile(program: SpanProgram, record: Float64Array, rect: Rect): Profile {
  const size = [rect[2] - rect[0], rect[3] - rect[1]];
  const profile: Profile = {
    lines: [new Array(LINES).fill(0), new Array(LINES).fill(0)],
    hull: tangentHull(program, record, rect, 0),
  };
  const { hull } = profile;
  for (const piece of piecesOf(program, record)) {
    const part = piece.rect.map((t, k) => Math.min(1, Math.max(0, (t - rect[k & 1]) / size[k & 1]))) as unknown as Rect;
    const [columns, rows] = [0, 1].map((axis) => Math.ceil(4 * (part[2 + axis] - part[axis]) - 1e-5));
    for (let at = 0; at < columns * rows; at++) {
      const cell = partOf(part, cellOf(at % columns, Math.floor(at / columns), columns, rows));
      const [width, height, within] = [cell[2] - cell[0], cell[3] - cell[1], inside(cell)];
      const { hull: own, bends } = probe(program, record, rect, within, DU, 1);
      const expected = addScaled(
        addScaled(hull.centre, hull.halfU, cell[0] + cell[2] - 1),
        hull.halfV,
        cell[1] + cell[3] - 1,
      );
      const turn = length(addScaled(own.halfU, hull.halfU, -width)) + length(addScaled(own.halfV, hull.halfV, -height));
      const whole = bends.map(length) as unknown as Bend;
      const reach = length(sub(own.centre, expected)) + turn + sagOf(whole, width, height);
      hull.slack = Math.max(hull.slack, reach + (length(own.halfU) + length(own.halfV)) / 64);

      // A piece that is narrower than the last line can only err by as much as it is large.
      const smallness = Math.min(1, Math.max(width, height) / lineEnd(0)) ** 2;
      const [uu, uv, vv] = bends.map(([x, y, z]) => smallness * Math.hypot(piece.sliding * x, piece.sliding * y, z));
      const ratio = Math.sqrt((uu + uv + 1e-30) / (vv + uv + 1e-30));
      [uu + uv * ratio, vv + uv / ratio].forEach((bend, axis) => {
        const lines = profile.lines[axis];
        for (let line = lineOf(within[axis]); line <= lineOf(within[2 + axis]); line++)
          lines[line] = Math.max(lines[line], bend);
      });
    }
  }
  return profile;
}
