// The laws that every kind obeys in f64. gpu/laws.test.js holds the GPU to the same table.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluate, loadModel, saveModel, tessellate } from '../../src/index.ts';
import { cross, dot, length, perpendicular, pointAt, unit } from '../../src/math/vec3.ts';
import { patchPoint } from '../../src/patches/evaluate.ts';
import { expectNear } from '../support/expect.js';
import { errorOf, labelled, pointsOf, randomQueries } from '../support/measure.js';
import { RANDOM_KINDS, range, seeded } from '../support/shapes.js';
import { sweep } from '../support/sweep.js';

const between = (least, most) => fc.integer({ min: 0, max: 1000 }).map((k) => least + ((most - least) * k) / 1000);
const forAll = (...parts) => fc.assert(fc.asyncProperty(fc.nat(1e6), ...parts), { seed: 1, numRuns: 25 });

function spanJet({ program, records }, span, u, v) {
  const jet = new Float64Array(18);
  program.evaluate(records[span % records.length], u, v, jet);
  return jet;
}

const KINDS = Object.entries(RANDOM_KINDS);
const SLOWEST = /25|form|seven|quintic|G2|6 x 5/;

describe.each(
  sweep(
    KINDS.filter(([name]) => !SLOWEST.test(name)),
    KINDS,
  ),
)('%s', (name, create) => {
  test('derivatives match central differences', () =>
    forAll(between(0.01, 0.99), between(0.01, 0.99), async (seed, u, v) => {
      const spans = (await create(seeded(seed))).spans(0);
      const [jet, step] = [spanJet(spans, seed, u, v), 1e-6];
      const slopes = (du, dv) =>
        spanJet(spans, seed, u + du, v + dv).map((x, k) => (x - spanJet(spans, seed, u - du, v - dv)[k]) / (2 * step));
      const [byU, byV] = [slopes(step, 0), slopes(0, step)];
      const differences = [pointAt(byU, 0), pointAt(byV, 0), pointAt(byU, 1), pointAt(byU, 2), pointAt(byV, 2)];
      expectNear(jet.subarray(3), differences, 2e-6 * Math.max(1, ...jet.map(Math.abs)));
    }));

  test('bounds hold the second derivatives within a cell', () =>
    forAll(fc.nat(15), async (seed, cell) => {
      const random = seeded(seed);
      const spans = (await create(random)).spans(0);
      const x = unit([random() - 0.5, random() - 0.5, random() - 0.5]);
      const axes = [x, perpendicular(x), cross(x, perpendicular(x))];
      const [u, v, bounds] = [(cell & 3) / 4, (cell >> 2) / 4, new Float64Array(9)];
      spans.program.bound(spans.records[seed % spans.records.length], [u, v, u + 0.25, v + 0.25], axes, bounds);
      for (let sample = 0; sample < 40; sample++) {
        const jet = spanJet(spans, seed, u + random() / 4, v + random() / 4);
        // The rates use the three components together, so the law is about their length. At the tip of a wedge the
        // part along the surface has no bound at all. It only slides points, so there the law is about the rest.
        // A span on a carrier leaves that part out everywhere.
        const counted =
          name === 'nbg, seven sides' || spans.program.carrier ? [unit(cross(pointAt(jet, 1), pointAt(jet, 2)))] : axes;
        for (const term of [0, 1, 2])
          expect(Math.hypot(...counted.map((axis) => dot(axis, pointAt(jet, 3 + term))))).toBeLessThanOrEqual(
            length(pointAt(bounds, term)) + 1e-9,
          );
      }
    }));

  test('the mirror is the same surface with u reversed', () =>
    forAll(between(0, 1), between(0, 1), async (seed, u, v) => {
      const model = await create(seeded(seed));
      const { kind } = model.patch(0);
      expectNear(
        patchPoint(kind.spans(kind.mirror(model.patch(0))), 1 - u, v),
        patchPoint(model.spans(0), u, v),
        1e-12,
      );
    }));

  test('all is finite at the corners, and normals are unit', async () => {
    const samples = evaluate(
      await create(seeded(1)),
      range(4).flatMap((corner) => [0, corner & 1, corner >> 1]),
    );
    expect(Object.values(samples).every((values) => values.every(Number.isFinite))).toBe(true);
    expectNear(pointsOf(samples.normals).map(length), [1, 1, 1, 1], 1e-12);
  });

  test('the tolerance is kept', async () => {
    for (const seed of range(3)) {
      const model = labelled(await create(seeded(seed)));
      expect(errorOf(model, tessellate(model, { tolerance: 1e-2 * model.size }))).toBeLessThanOrEqual(
        1e-2 * model.size,
      );
    }
  });

  test(name === 'custom' ? 'saving is refused' : 'saving and loading changes nothing', async () => {
    const model = await create(seeded(1));
    if (name === 'custom') return expect(saveModel(model)).rejects.toMatchObject({ code: 'unsupported' });
    const queries = randomQueries(model, 50);
    expect(evaluate(await loadModel(await saveModel(model)), queries)).toEqual(evaluate(model, queries));
  });
});
