import { counted, PatchloomError, within } from '../errors.js';
import { checkDegree } from '../math/bspline.js';
import { gridLines, type PatchList } from '../model/loose-patches.js';
import { bezierPatch } from '../patches/bezier.js';
import type { Patch } from '../patches/kind.js';
import { parseNumber, parseWhole, splitLines } from './text.js';

/** Bézier patches: their count, then for each its two degrees and its points, with v varying fastest. */
export function readBpt(text: string): PatchList {
  const words = splitLines(text).flatMap((line, i) =>
    (line.replace(/#.*/, '').match(/[^\s,]+/g) ?? []).map((word) => ({ word, line: i + 1 })),
  );
  if (words.length === 0) throw new PatchloomError('empty', 'the file holds no patches');
  let next = 0;
  const take = <T>(parse: (word: string) => T, what: string): T => {
    if (next === words.length)
      throw new PatchloomError('syntax', `line ${words[next - 1].line}: the file is cut off in ${what}`);
    const { word, line } = words[next++];
    return within(`line ${line}`, () => parse(word));
  };
  const parseDegree = (word: string): number => {
    const degree = parseWhole(word);
    checkDegree(degree);
    return degree;
  };

  const count = take(parseWhole, 'the count');
  if (count < 1) throw new PatchloomError('empty', `line ${words[0].line}: the file holds no patches`);
  const list: Required<Omit<PatchList, 'structure'>> = { patches: [], netLines: [], arrange: transposed };
  while (list.patches.length < count) {
    const what = `patch ${list.patches.length + 1} of ${count}`;
    const [q, p] = [take(parseDegree, what), take(parseDegree, what)];
    list.patches.push(
      bezierPatch(
        [p, q],
        Array.from({ length: 3 * (p + 1) * (q + 1) }, () => take(parseNumber, what)),
      ),
    );
    list.netLines.push(gridLines(p + 1, q + 1));
  }
  if (next < words.length) {
    throw new PatchloomError(
      'syntax',
      `line ${words[next].line}: the file announces ${counted(count, 'patch', 'patches')} but goes on`,
    );
  }
  return list;
}

function transposed({ points, params: [p, q] }: Patch): Patch {
  const source = (point: number): number => (point % (q + 1)) * (p + 1) + Math.floor(point / (q + 1));
  return bezierPatch(
    [q, p],
    points.map((_, at) => points[3 * source(Math.floor(at / 3)) + (at % 3)]),
  );
}
