import { expect, test } from 'vitest';
import { loadModel } from '../dist/lib/index.js';
import { expectNear } from '../test/support/expect.js';
import { igesOf } from '../test/support/iges.js';
import { PAST_LIMITS } from '../test/support/past-limits.js';
import { expectRefusals } from '../test/support/refusals.js';

test.each(Object.keys(PAST_LIMITS))('past the limit on %s, the refusal needs little memory', (label) =>
  expectRefusals([label]),
);

test('190,000 nested placements of 100 faces load, and their box holds them all', async () => {
  const text = igesOf((file) => {
    const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
    const row = (count, members, shift) => {
      const figure = file.add(308, [0, 'row', members.length, members]);
      return times(count, (i) => file.add(408, [figure, shift(i), 1]));
    };
    const faces = times(100, (z) => file.patch([0, 1].map((y) => [0, 1].map((x) => [x, y, z]))));
    row(
      190,
      row(1000, faces, (i) => [2 * i, 0, 0]),
      (i) => [0, 2 * i, 0],
    );
  });
  const { parts, bounds } = await loadModel(text);
  expect(parts[0].placements.length).toBe(190_000);
  expectNear([...bounds.min, ...bounds.max], [0, 0, 0, 1999, 379, 99], 1e-9);
});
