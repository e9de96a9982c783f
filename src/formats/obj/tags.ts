import { counted, PatchloomError, quoted, within } from '../../errors.js';
import { BORDER_RULES, UV_RULES, type Cage, type SubdivisionRules } from '../../model/cage.js';
import { parseNumber, parseWhole } from '../text.js';
import type { Statement } from './statements.js';

export type Tags = Pick<Cage, 'creases' | 'sharpPoints' | 'holes' | 'rules'>;

function chosen<T>(choices: Record<string, T>, word = ''): T {
  if (Object.hasOwn(choices, word.toLowerCase())) return choices[word.toLowerCase()];
  throw new PatchloomError('syntax', `this tag takes one of ${Object.keys(choices).join(', ')}, not ${quoted(word)}`);
}

const RULES: Record<string, (word?: string) => SubdivisionRules> = {
  interpolateboundary: (word) => ({ borders: chosen(Object.fromEntries(BORDER_RULES.entries()), word) }),
  facevaryinginterpolateboundary: (word) => ({ uvRule: chosen(Object.fromEntries(UV_RULES.entries()), word) }),
  creasemethod: (word) => ({ creasing: chosen({ normal: 'uniform', chaikin: 'chaikin' } as const, word) }),
  smoothtriangles: (word) => ({ smoothTriangles: chosen({ catmark: false, smooth: true }, word) }),
};

/** OpenSubdiv's `t NAME integers/numbers/strings ...` lines, whose indices count from 0. */
export function readTags(statements: Statement[], pointCount: number, faceCount: number, warnings: string[]): Tags {
  const tags: Tags = { creases: [], sharpPoints: [], holes: [], rules: {} };
  const unknown: Statement[] = [];
  for (const statement of statements) {
    const { line, words } = statement;
    const [name, counts = '', ...values] = words;
    within(`line ${line}`, () => {
      if (Object.hasOwn(RULES, name)) return void Object.assign(tags.rules, RULES[name](values[0]));
      if (!['crease', 'corner', 'hole'].includes(name)) return void unknown.push(statement);
      const [wholes, numbers = 0] = counts.split('/').map(parseWhole);
      if (wholes < 0 || numbers < Number(name !== 'hole') || values.length < wholes + numbers) {
        throw new PatchloomError('syntax', `this ${name} tag lacks some of its indices or its sharpness`);
      }
      const indices = values.slice(0, wholes).map(parseWhole);
      const [noun, count] = name === 'hole' ? ['face', faceCount] : ['vertex', pointCount];
      const bad = indices.find((index) => index < 0 || index >= count);
      if (bad !== undefined)
        throw new PatchloomError(
          'bad-index',
          `there is no ${noun} ${bad}: tags count from 0, and the file has ${count}`,
        );
      const sharpness = (i: number): number => parseNumber(values[wholes + Math.min(i, numbers - 1)]);
      indices.forEach((index, i) => {
        if (name === 'hole') tags.holes.push(index);
        else if (name === 'corner') tags.sharpPoints.push({ point: index, sharpness: sharpness(i) });
        else if (i % 2 === 1) tags.creases.push({ from: indices[i - 1], to: index, sharpness: sharpness(i >> 1) });
      });
      if (name === 'crease' && wholes % 2 === 1)
        throw new PatchloomError('syntax', 'a crease tag lists pairs of vertices');
    });
  }
  if (unknown.length > 0)
    warnings.push(
      `ignored ${counted(unknown.length, 'tag')}, such as ${quoted(unknown[0].words[0] ?? '')} (line ${unknown[0].line})`,
    );
  return tags;
}
