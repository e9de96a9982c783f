import { counted, PatchloomError, within } from '../errors.js';
import { checkDegree } from '../math/bspline.js';
import { gridLines, type PatchList } from '../model/loose-patches.js';
import { bezierPatch } from '../patches/bezier.js';
import type { Patch } from '../patches/kind.js';
import { MOST_PATCHES } from './limits.js';
import { lineAt, parseNumber, parseWhole } from './text.js';

/** Commas are decimal marks where something else parts the numbers, and no number has a point or a second comma. */
function hasDecimalCommas(text: string): boolean {
  if (!text.includes(',')) return false;
  const bare = text.replace(/#.*/g, '');
  return /\d,\d+[ \t;]+[-+\d]|\d[ \t;]+[-+]?\d+,\d/.test(bare) && !/\.|,(?!\d)|,[\de+-]+,/i.test(bare);
}

/** Bézier patches: their count, then for each its two degrees and its points, with v varying fastest. */
export function readBpt(text: string): PatchList {
  const pattern = hasDecimalCommas(text) ? /#.*|[^\s;#]+/g : /#.*|[^\s,;#]+/g;
  let at = 0;
  const place = (): string => `line ${lineAt(text, at)}`;
  const next = (): string | undefined => {
    let match = pattern.exec(text);
    while (match?.[0][0] === '#') match = pattern.exec(text);
    at = match?.index ?? at;
    return match?.[0].replace(',', '.');
  };
  const take = <T>(parse: (word: string) => T, what: string): T => {
    const word = next();
    if (word === undefined) throw new PatchloomError('syntax', `${place()}: the file is cut off in ${what}`);
    return within(place, () => parse(word));
  };
  const parseDegree = (word: string): number => {
    const degree = parseWhole(word);
    checkDegree(degree);
    return degree;
  };

  const first = next() ?? '0';
  const count = within(place, () => parseWhole(first));
  if (count < 1) throw new PatchloomError('empty', `${place()}: the file holds no patches`);
  if (count > MOST_PATCHES)
    throw new PatchloomError(
      'limit',
      `${place()}: the file has more than ${counted(MOST_PATCHES, 'patch', 'patches')}`,
    );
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
  if (next() !== undefined)
    throw new PatchloomError(
      'syntax',
      `${place()}: the file announces ${counted(count, 'patch', 'patches')} but goes on`,
    );
  return list;
}

function transposed({ points, params: [p, q] }: Patch): Patch {
  const source = (point: number): number => (point % (q + 1)) * (p + 1) + Math.floor(point / (q + 1));
  return bezierPatch(
    [q, p],
    points.map((_, at) => points[3 * source(Math.floor(at / 3)) + (at % 3)]),
  );
}
