import { expect } from 'vitest';
import { loadModel, tessellate } from '../../src/index.ts';
import { readIges } from '../../src/formats/iges/read.ts';
import { measuresOf } from './iges.js';
import { faultsOf } from './measure.js';

/** What the IGES reader makes of a text, with its warnings. */
export function contentOf(text, options = {}) {
  const warnings = [];
  for (const steps = readIges(text, options, warnings); ;) {
    const { done, value } = steps.next();
    if (done) return { ...value, warnings };
  }
}

/** How many edges of a part have one use, and how many are used twice in one direction. */
export function edgeFaultsOf({ edges, faces }) {
  const uses = new Uint8Array(2 * edges.length);
  for (const { loops } of faces) for (const directed of loops.flat()) uses[directed]++;
  return {
    free: edges.filter((_, i) => uses[2 * i] + uses[2 * i + 1] === 1).length,
    misused: uses.filter((count) => count > 1).length,
  };
}

/** Expects a file to give a mesh of this area, and a closed one if a volume is given. Returns the model. */
export async function expectShape(text, { area, volume }, options = {}) {
  const model = await loadModel(text, options);
  const mesh = tessellate(model, { tolerance: 1e-4 * Math.sqrt(area) });
  const measured = measuresOf(mesh);
  expect(measured.area / area).toBeCloseTo(1, 2.5);
  if (volume === undefined) return model;
  expect(measured.volume / volume).toBeCloseTo(1, 2.5);
  expect(faultsOf(mesh)).toMatchObject({ open: 0, misoriented: 0 });
  return model;
}
