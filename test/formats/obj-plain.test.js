import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readObj } from '../../src/formats/obj/read.ts';

function outcomeOf(text) {
  try {
    return readObj(text, []).cage;
  } catch ({ code, message }) {
    return { code, message };
  }
}

const real = fc.double({ min: -1e9, max: 1e9, noNaN: true });
const decimal = fc.oneof(
  real.map(String),
  fc.tuple(real, fc.nat(18)).map(([x, digits]) => x.toFixed(digits)),
  fc.tuple(real, fc.nat(18)).map(([x, digits]) => x.toExponential(digits)),
);

test('a number is read as the nearest f64', () => {
  const property = fc.property(fc.tuple(decimal, decimal, decimal), (words) => {
    expect([...outcomeOf(`v ${words.join(' ')}\nf 1 1 1\n`).points]).toEqual(words.map(Number));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a line gives the same cage, or the same error, as it does when an indent takes it the slow way', () => {
  const odd = fc.constantFrom('0', '-9', '+1', '1.', '.5', '1e', '1e99', '-', '1/', '/1', '1//', '1/1/1/1', '1-2', '#');
  const corner = fc.constantFrom('1', '2', '-1', '4', '1/1', '2/-1', '1//1', '3//1', '2/1/1');
  const words = fc.oneof(
    fc.array(fc.oneof(decimal, corner, odd), { maxLength: 7 }),
    fc.tuple(corner, fc.nat(80)).map(([word, count]) => Array(count).fill(word)),
  );
  const line = fc
    .tuple(fc.constantFrom('v', 'vt', 'vn', 'f', 'g'), words, fc.constantFrom(' ', '\t', '  '))
    .map(([keyword, own, gap]) => [keyword, ...own].join(gap));
  const property = fc.property(fc.array(line, { maxLength: 2 }), fc.constantFrom('\n', '\r', ' \r\n'), (own, end) => {
    const lines = ['v 0 0 0', 'v 1 0 0', 'v 0 1 0', 'vt 0 1', 'vn 0 0 1', 'f 1 2 3', ...own, 'f 3 2 1', ''];
    expect(outcomeOf(lines.join(end))).toEqual(outcomeOf(lines.join(`${end} `)));
  });
  fc.assert(property, { seed: 1, numRuns: 600 });
});
