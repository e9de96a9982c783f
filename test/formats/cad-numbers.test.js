import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Parameters } from '../../src/formats/iges/parameters.ts';
import { Cursor } from '../../src/formats/step/values.ts';

const DELIMITERS = [...',;'].map((sign) => sign.charCodeAt(0));

test('STEP and IGES numbers are rounded as JavaScript rounds them', () => {
  const check = (word) => {
    expect(new Cursor(`(${word})`).list()).toEqual([Number(word)]);
    expect(new Parameters(`${word};`, DELIMITERS).values).toEqual([Number(word)]);
  };
  const words = fc.stringMatching(/^[+-]?\d{1,8}(\.\d{0,20}(E[+-]?[0-5])?)?$/, { size: 'max' });
  const examples = ['-0.', '900719925474.0991', '900719925474.0993', '0.0000000000000000000001'].map((word) => [word]);
  fc.assert(fc.property(words, check), { seed: 7, numRuns: 1000, examples });
});
