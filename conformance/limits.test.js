import { test } from 'vitest';
import { PAST_LIMITS } from '../test/support/past-limits.js';
import { expectRefusals } from '../test/support/refusals.js';

test.each(Object.keys(PAST_LIMITS))('past the limit on %s, the refusal needs little memory', (label) =>
  expectRefusals([label]),
);
