// A tile that is made of pieces bends ever harder towards its creases and extraordinary vertices. So it is surveyed
// along *lines* that halve towards its sides, and its bands follow them.
import { add, addScaled, length, mean, scale, sub, type Vec3 } from '../math/vec3.js';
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
  /** A tolerance at which two triangles will do. */
  flatness: number;
}

export const lineEnd = (line: number): number =>
  line < 0 ? 0 : line < HALF_LINES ? 2 ** (line - HALF_LINES) : line < LINES - 1 ? 1 - 2 ** (HALF_LINES - 2 - line) : 1;

export function lineOf(t: number): number {
  const depth = Math.min(HALF_LINES - 1, Math.max(0, Math.ceil(-Math.log2(Math.min(t, 1 - t))) - 2));
  return t < 0.5 ? HALF_LINES - 1 - depth : HALF_LINES + depth;
}

export function profileTile(program: SpanProgram, record: Float64Array, rect: Rect): Profile {
  const size = [rect[2] - rect[0], rect[3] - rect[1]];
  const [a, b, c, d] = [0, 1, 2, 3].map(
    (k) => tangentHull(program, record, partOf(rect, [k & 1, k >> 1, k & 1, k >> 1]), 0).centre,
  );
  // The bilinear patch on the corners is the hull's parallelogram plus `twist` x y, for x and y from -1 to 1.
  const quarter = (p: Vec3, q: Vec3, r: Vec3, s: Vec3): Vec3 => scale(add(sub(p, q), sub(r, s)), 1 / 4);
  const hull: Hull = { centre: mean([a, b, c, d]), halfU: quarter(b, a, d, c), halfV: quarter(c, a, d, b), slack: 0 };
  const twist = quarter(a, b, d, c);
  const profile: Profile = { lines: [new Array(LINES).fill(0), new Array(LINES).fill(0)], hull, flatness: 0 };
  for (const piece of piecesOf(program, record)) {
    const part = piece.rect.map((t, k) => Math.min(1, Math.max(0, (t - rect[k & 1]) / size[k & 1]))) as unknown as Rect;
    const [columns, rows] = [0, 1].map((axis) => Math.ceil(4 * (part[2 + axis] - part[axis]) - 1e-5));
    for (let at = 0; at < columns * rows; at++) {
      const cell = partOf(part, cellOf(at % columns, Math.floor(at / columns), columns, rows));
      const [width, height, within] = [cell[2] - cell[0], cell[3] - cell[1], inside(cell)];
      const { hull: own, bends } = probe(program, record, rect, within, DU, 1);
      const [x, y] = [cell[0] + cell[2] - 1, cell[1] + cell[3] - 1];
      const [alongU, alongV] = [addScaled(hull.halfU, twist, y), addScaled(hull.halfV, twist, x)];
      const expected = addScaled(addScaled(hull.centre, alongU, x), hull.halfV, y);
      const turn =
        length(addScaled(own.halfU, alongU, -width)) +
        length(addScaled(own.halfV, alongV, -height)) +
        length(twist) * width * height;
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
  // Two triangles across a tile that spans many tolerances would smear the normals of a crease at its side.
  profile.flatness = Math.max(2 * hull.slack + length(twist), (length(hull.halfU) + length(hull.halfV)) / 8);
  hull.slack += length(twist);
  return profile;
}
