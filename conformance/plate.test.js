import { describe, expect, test } from 'vitest';
import { PLATE_DEMOS } from '../demos/gallery/plate.ts';
import { bendPlate } from '../src/index.ts';
import { useWorkspace } from '../test/support/cli.js';
import { expectNear, failure } from '../test/support/expect.js';
import { disc, DISC_CASES, FIVE, grid, jittered, plateObj, skewed, SQUARE_CASES } from '../test/support/plates.js';
import { TWIST, twistErrors, UNIT } from '../test/support/plates.js';
import { checkMesh, loadShared } from './shared.js';

const { path, write, patchloom } = useWorkspace();
/** The paper's material, whose rigidity is 8 / 900,000. */
const PAPER = { young: 1e8, poisson: 0.25, thickness: 1e-4 };

describe.each(Object.entries({ grid, skewed, jittered }))('%s, 32 x 32', (_, meshOf) => {
  test.each(SQUARE_CASES)('$name', async ({ options, energy }) => {
    const errorAt = async (n) =>
      1 - (await bendPlate(meshOf(n), { ...PAPER, ...options })).strainEnergy / (112_500 * energy);
    const [coarse, fine] = [await errorAt(16), await errorAt(32)];
    expect(Math.abs(fine)).toBeLessThan(options.pressure ? 1e-5 : meshOf === grid ? 5e-4 : 1e-3);
    expect(Math.log2(coarse / fine)).toBeGreaterThan(options.pressure ? 3.7 : 1.9);
  });

  test('the patch test', async () => {
    expectNear(Object.values(twistErrors(await bendPlate(meshOf(32), { ...UNIT, ...TWIST }), 37)), [0, 0], 1e-5);
  });
});

test.each(SQUARE_CASES.slice(0, 2))('an unstructured mesh converges as fast: $name', async ({ options, energy }) => {
  const errorAt = async (divisions) =>
    1 - (await bendPlate(FIVE, { ...UNIT, ...options, divisions })).strainEnergy / energy;
  const [coarse, fine] = [await errorAt(8), await errorAt(16)];
  expect(Math.abs(fine)).toBeLessThan(1e-5);
  expect(Math.log2(coarse / fine)).toBeGreaterThan(3.7);
});

test('the clamped disc converges to its closed form', async () => {
  const errors = [];
  for (const n of [8, 16, 32]) {
    const bent = await bendPlate(disc(n), { ...UNIT, support: 'clamped', pressure: 1 });
    errors.push(Math.abs(1 - bent.greatestDeflection.value / DISC_CASES.clamped.deflection));
  }
  expectNear([Math.log2(errors[0] / errors[1]), Math.log2(errors[1] / errors[2])], [2, 2], 0.1);
  expect(errors[2]).toBeLessThan(1e-3);
});

test("the command gives the paper's energy, and a model whose mesh the judge finds sound", async () => {
  write('square.obj', plateObj(skewed(32)));
  const flags = '--support simple --young 1e8 --poisson 0.25 --thickness 1e-4 --pressure 1 -o bent.json --json';
  const { stdout } = await patchloom('plate', 'square.obj', ...flags.split(' '));
  expectNear(JSON.parse(stdout).strainEnergy / 95.766217011, 1, 1e-5);
  await patchloom('mesh', 'bent.json', '--rate', '2', '--backend', 'cpu', '-o', 'bent.obj');
  const faults = {
    notFinite: 0,
    badNormals: 0,
    collapsed: 0,
    nonManifoldEdges: 0,
    misorientedEdges: 0,
    maxNormalSplit: 0,
  };
  expect(await checkMesh(path('bent.obj'))).toMatchObject({ ...faults, euler: 1, openEdges: 256 });
});

test.each([
  ['outside/opensubdiv/torus.obj', 'bad-geometry', /face \d+ \(line \d+\): the plate is not flat/],
  ['outside/cages/spot.obj', 'unsupported', /line \d+.*not a quad/],
  ['cases/bsplines/offset-pair.json', 'bad-geometry', /patches 1, 2: not flat/],
])('%s is no plate', async (name, code, message) => {
  const bent = bendPlate(await loadShared(name), { ...UNIT, support: 'clamped', pressure: 1 });
  await expect(bent).rejects.toEqual(failure(code, message));
});

test('every shape of the demo bends on every support, at its coarsest', async () => {
  const { controls, load } = PLATE_DEMOS.plate;
  const values = { force: 0.5, poisson: 0.3, elements: controls.elements.min };
  for (const shape of controls.shape.choices) {
    for (const [k, support] of controls.support.choices.entries()) {
      const { points } = await load({}, { ...values, shape, support, place: k / 4 });
      expect(Math.min(...points.filter((_, at) => at % 3 === 1))).toBeLessThan(-0.2);
    }
  }
});
