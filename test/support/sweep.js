// `npm test` tries a sample of the slow cases. `npm run conformance` runs each file that imports this one again, in full.
import { test } from 'vitest';
import { CLOSED, RANDOM_KINDS } from './shapes.js';

export const sweep = (quick, thorough) => (process.env.PATCHLOOM_THOROUGH ? thorough : quick);

/** Defines a test of the full run only. */
export const longTest = sweep(() => {}, test);

export const KIND_NAMES = sweep(['bicubic', 'nurbs', 'gregory', 'trimmed'], Object.keys(RANDOM_KINDS));
export const CLOSED_NAMES = sweep(['sphere', 'creased house'], Object.keys(CLOSED));
