// The most that an input may hold (docs/limits.md). Each check is one pass over it, before anything is built from it.
import { counted, PatchloomError } from '../errors.js';
import { knotSpans } from '../math/bspline.js';
import type { Cage } from '../model/cage.js';
import type { NurbsSurface } from '../patches/nurbs.js';
import { lineAt } from './text.js';

/** A JavaScript string holds little more. */
const MOST_BYTES = 500e6;
export const MOST_PATCHES = 1e6;
const MOST_LINES = 20e6;
const LONGEST_LINE = { obj: 20e6, csv: 100_000 };
const MOST_JSON_DEPTH = 64;
const MOST_JSON_LISTS = 20e6;
const MOST_NUMBERS = 100e6;
const MOST_VALENCE = 10_000;
const MOST_SPAN_POINTS = 20e6;

export function checkSize(bytes: number): void {
  if (bytes > MOST_BYTES) throw new PatchloomError('limit', `the file is larger than ${MOST_BYTES / 1e6} MB`);
}

function refuse(text: string, at: number, cause: string): never {
  throw new PatchloomError('limit', `line ${lineAt(text, at)}: ${cause}`);
}

const tooMany = (most: number, nouns: string): string => `the file has more than ${counted(most, nouns, nouns)}`;

/** `least` is the fewest characters that one of the things takes, so that most files need no counting. */
function checkCount(text: string, sign: RegExp, least: number, most: number, nouns: string): void {
  if (text.length <= least * most) return;
  for (let count = 1; sign.test(text); count++)
    if (count > most) refuse(text, sign.lastIndex - 1, tooMany(most, nouns));
}

function checkLines(text: string, longest: number): void {
  if (text.length <= Math.min(longest, MOST_LINES)) return;
  const end = /\r\n?|\n/g;
  for (let [start, count] = [0, 1]; start < text.length; count++) {
    const next = end.test(text) ? end.lastIndex : text.length;
    if (next - start > longest + 2) refuse(text, start, `it is longer than ${counted(longest, 'character')}`);
    if (count > MOST_LINES) refuse(text, start, tooMany(MOST_LINES, 'lines'));
    start = next;
  }
}

const [QUOTE, BACKSLASH, COMMA, OPEN, CLOSE] = [...'"\\,{}'].map((sign) => sign.charCodeAt(0));

function checkJson(text: string): void {
  let [depth, lists, values] = [0, 0, 0];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      for (at++; at < text.length && text.charCodeAt(at) !== QUOTE; at++) if (text.charCodeAt(at) === BACKSLASH) at++;
    } else if (code === COMMA) {
      if (++values > MOST_NUMBERS) refuse(text, at, tooMany(MOST_NUMBERS, 'values'));
      // One bit tells a bracket from a brace.
    } else if ((code | 32) === CLOSE) depth--;
    else if ((code | 32) === OPEN) {
      if (++depth > MOST_JSON_DEPTH) refuse(text, at, `lists and objects are nested more than ${MOST_JSON_DEPTH} deep`);
      if (++lists > MOST_JSON_LISTS) refuse(text, at, tooMany(MOST_JSON_LISTS, 'lists and objects'));
    }
  }
  checkCount(text, /"kind"/g, 8, MOST_PATCHES, 'patches');
}

export const CHECK_LIMITS = {
  obj(text: string): void {
    checkLines(text, LONGEST_LINE.obj);
    checkCount(text, /^[ \t]*(?:fo?|l|curv2?|surf)[ \t]/gim, 6, MOST_PATCHES, 'faces, curves and surfaces');
    checkCount(text, /^[ \t]*v[ \t]/gim, 8, 5e6, 'vertices');
    checkCount(text, /[ \t][-+.\d]/g, 2, MOST_NUMBERS, 'values');
  },
  csv(text: string): void {
    checkLines(text, LONGEST_LINE.csv);
    checkCount(text, /^./gm, 2, 2e6, 'rows');
    checkCount(text, /[,;|\t]| [^ ]/g, 1, MOST_NUMBERS, 'values');
  },
  /** Its count of patches comes first, and the reader checks it. */
  bpt(): void {},
  json: checkJson,
  step(text: string): void {
    checkLines(text, Infinity);
    checkCount(text, /;/g, 1, 10e6, 'entities');
    checkCount(text, /,/g, 1, MOST_NUMBERS, 'values');
  },
  iges: (text: string): void => checkLines(text, Infinity),
};

export function checkCage({ points, faceStart, cornerPoint, faceLine }: Cage, isSubdivided: boolean): void {
  if (faceLine.length > MOST_PATCHES)
    throw new PatchloomError('limit', `the cage has more than ${counted(MOST_PATCHES, 'face')}`);
  const sizes = faceLine.map((_, face) => faceStart[face + 1] - faceStart[face]);
  if (isSubdivided && sizes.reduce((total, size) => total + (size === 4 ? 1 : size), 0) > MOST_PATCHES) {
    const cause = `subdivision would make more than ${counted(MOST_PATCHES, 'patch', 'patches')}`;
    throw new PatchloomError(
      'limit',
      `${cause}, one for each corner of a face that is no quad; use fewer faces, or the gregory surface`,
    );
  }
  const large = sizes.findIndex((size) => size > MOST_VALENCE);
  if (large >= 0) {
    const place = faceLine[large] ? `line ${faceLine[large]}` : `face ${large}`;
    throw new PatchloomError('limit', `${place}: a face has over ${MOST_VALENCE} vertices`);
  }
  const uses = new Uint16Array(points.length / 3);
  const crowded = cornerPoint.find((point) => ++uses[point] > MOST_VALENCE);
  if (crowded !== undefined) throw new PatchloomError('limit', `vertex ${crowded + 1} has over ${MOST_VALENCE} edges`);
}

/** Each knot span becomes a Bézier patch, so at degree 25 one point of a file can become 676. */
export function checkSpans({ degree, knots }: Pick<NurbsSurface, 'degree' | 'knots'>): void {
  const [along, across] = degree.map((p, axis) => (p + 1) * knotSpans(p, knots[axis]).length);
  if (along * across > MOST_SPAN_POINTS)
    throw new PatchloomError(
      'limit',
      `as Bézier patches, its spans have more than ${counted(MOST_SPAN_POINTS, 'point')}`,
    );
}
