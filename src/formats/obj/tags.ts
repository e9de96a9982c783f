import { PatchloomError, within } from '../../errors.js';
import type { Cage } from '../../model/cage.js';
import { parseNumber, parseWhole } from '../text.js';
import type { Statement } from './statements.js';

export type Tags = Pick<Cage, 'creases' | 'sharpPoints' | 'holes'>;

/** OpenSubdiv's `t NAME integers/numbers/strings ...` lines, whose indices count from 0. Other tags do not shape a Gregory surface. */
export function readTags(statements: Statement[], pointCount: number, faceCount: number): Tags {
  const tags: Tags = { creases: [], sharpPoints: [], holes: [] };
  for (const { line, words } of statements) {
    const [name, counts = '', ...values] = words;
    if (!['crease', 'corner', 'hole'].includes(name)) continue;
    within(`line ${line}`, () => {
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
  return tags;
}
