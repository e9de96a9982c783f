import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { closestPoint, exportCad, heal, loadModel, saveModel, tessellate } from '../../src/index.ts';
import { distance } from '../../src/math/vec3.ts';
import { patchPoint } from '../../src/patches/evaluate.ts';
import { failure } from '../support/expect.js';
import {
  box,
  changeOf,
  cubeFaces,
  grid,
  HEMISPHERES,
  jittered,
  joinsOf,
  loadPatches,
  over,
  panels,
  revolved,
  sheet,
  star,
} from '../support/heal.js';
import { faultsOf, SOUND } from '../support/measure.js';

const PAIR = [box(0, 0, 2, 1), box(0, 1, 2, 2)];
const degreesOf = (model) => Array.from({ length: model.patchCount }, (_, i) => [...model.patch(i).params.slice(0, 2)]);

/** Heals, and holds the result to all that is promised, apart from smoothness. */
async function closed(patches, shared, options) {
  const input = await loadPatches(patches);
  const result = await heal(input, options);
  const [joins, change] = [joinsOf(result.model), changeOf(input, result.model)];
  expect(result.seams.filter(({ reason }) => reason)).toEqual([]);
  expect(joins.shared).toBe(shared);
  expect(joins.gap).toBeLessThan(1e-11);
  expect(change.area).toBeGreaterThan(0.7);
  expect(result.movement).toBeGreaterThan(0.9 * change.movement);
  return { ...result, input, joins, change, gap: Math.max(...result.seams.map(({ before }) => before.gap)) };
}

async function smooth(patches, shared, options) {
  const result = await closed(patches, shared, options);
  expect(result.joins.kink).toBeLessThan(1e-6);
  expect(result.change.movement).toBeLessThan(1.1 * result.gap);
  return result;
}

describe('smooth seams', () => {
  test('two patches meet halfway, stay bicubic, and change only within the strip', async () => {
    const [low, high] = panels(PAIR, [], (x, y) => [x, y, 0]);
    const lifted = { ...high, points: high.points.map(([x, y]) => [x, y, 0.02]) };
    const { input, model, seams } = await smooth([low, lifted], 1, { strip: 0.2 });
    expect(seams).toMatchObject([{ patches: [0, 1], sides: ['v=1', 'v=0'], state: 'healed', crease: false }]);
    expect(seams[0].before.gap).toBeCloseTo(0.02, 12);
    expect(degreesOf(model).flat()).toEqual([3, 3, 3, 3]);
    expect(changeOf(input, model, (patch, u, v) => (patch ? v >= 0.2 : v <= 0.8)).movement).toBeLessThan(1e-14);
    // The step becomes one ramp, steepest in the middle.
    const heights = Array.from({ length: 81 }, (_, k) => patchPoint(model.spans(+(k > 40)), 0.4, k / 40 - (k > 40))[2]);
    const rises = heights.slice(1).map((z, k) => z - heights[k]);
    expect(heights[40]).toBeCloseTo(0.01, 12);
    expect(Math.min(...rises)).toBeGreaterThan(-1e-14);
    expect(rises[40]).toBeGreaterThan(0.95 * Math.max(...rises));
  });

  test('a kink without a gap is smoothed', async () => {
    const { joins, seams } = await closed(
      panels(PAIR, [], (x, y) => [x, y, 0.05 * Math.abs(y - 1)]),
      1,
    );
    expect(seams[0].before.kink).toBeCloseTo((360 / Math.PI) * Math.atan(0.05), 9);
    expect(joins.kink).toBeLessThan(1e-6);
  });

  test('any number of patches round a corner, however they are turned', async () => {
    const turns = fc.array(fc.nat(7), { minLength: 3, maxLength: 6 });
    const property = async (own, seed) =>
      void (await smooth(jittered(panels(star(own.length), own), seed, 0.005, 5e-4), own.length));
    await fc.assert(fc.asyncProperty(turns, fc.nat(), property), { seed: 9, numRuns: 6 });
  });

  test.each([
    ['seams between two inner corners', grid(3), 12],
    ['a T-junction', [box(0, 0, 2, 1), box(0, 1, 0.9, 2), box(0.9, 1, 2, 2)], 3],
    ['sides that overlap in part', [box(0, 0, 2, 1), box(0.7, 1, 2.8, 2)], 1],
    ['bricks', [box(0, 0, 1.3, 1), box(1.3, 0, 3, 1), box(0, 1, 1.9, 2), box(1.9, 1, 3, 2), box(0.6, 2, 2.4, 3)], 7],
    ['four at a corner that is no cross', star(4).map(([, ...rest]) => [[0.3, 0.15], ...rest]), 4],
  ])('%s', (_, quads, shared) => smooth(jittered(panels(quads, [0, 5, 3, 6, 1]), 4, 0.005), shared));

  test('mixed degrees, Bézier and rational patches', async () => {
    const options = [
      { degree: [1, 2] },
      { degree: [2, 5], inner: [[], [0.5]] },
      { degree: [4, 3] },
      { weightAt: (u, v) => 1 + 0.2 * u * v },
    ];
    const patches = grid(2).map((quad, i) => sheet(over(quad), options[i]));
    patches[2] = { ...patches[2], kind: 'bezier', knots: undefined };
    await smooth(jittered(patches, 2, 0.004), 4);
  });

  test.each([
    [
      'eighths with poles',
      HEMISPHERES.flatMap((profile) => [0, 1, 2, 3].map((first) => revolved(profile, first, 1))),
      12,
    ],
    ['closed halves', HEMISPHERES.map((profile) => revolved(profile, 0, 4)), 3],
  ])('a rational sphere in %s becomes watertight', async (_, patches, shared) => {
    const { model } = await smooth(jittered(patches, 5, 0.008), shared);
    expect(faultsOf(tessellate(model, { rate: 2 }))).toEqual(SOUND);
  });

  test('sides that run at different speeds slide into step, and the shape stays', async () => {
    const flat = (x, y) => [x, y, 0.1 * x * x];
    const patches = panels([PAIR[0]], [], flat).concat(
      sheet((u, v) => over(PAIR[1], 0, flat)(0.6 * u + 0.4 * u * u, v), { inner: [[0.2, 0.4, 0.6, 0.8], []] }),
    );
    const { input, model, joins, gap } = await closed(jittered(patches, 3, 0.005), 1);
    expect(joins.kink).toBeLessThan(1e-6);
    for (const v of [0, 0.1, 0.2, 0.3]) {
      const point = patchPoint(model.spans(1), 0.5, v);
      expect(distance(closestPoint(input, point).position, point)).toBeLessThan(1.1 * gap);
    }
  });

  test('a flat panel that slid along one seam comes back to its corners', async () => {
    const [first, ...rest] = panels(grid(2), [], (x, y) => [x, y, 0]);
    await smooth([{ ...first, points: first.points.map(([x, y, z]) => [x - 0.03, y, z]) }, ...rest], 4);
  });

  test('a slight kink between patches whose rows wander moves them only slightly', async () => {
    const inner = [Array.from({ length: 11 }, (_, i) => (i + 1) / 12), [0.5]];
    const wandering = (u, v) => [2 * u, 1 + v * (1 + 0.3 * Math.sin(14 * u))];
    const patches = [
      sheet((u, v) => [2 * u, v, 0], { inner }),
      sheet((u, v) => [...wandering(u, v), 0.002 * v], { inner }),
    ];
    const { joins, change } = await closed(patches, 1);
    expect(joins.kink).toBeLessThan(1e-6);
    expect(change.movement).toBeLessThan(1e-3);
  });

  test('knots that nearly coincide leave no sliver', async () => {
    const patches = PAIR.map((quad, i) => sheet(over(quad), { inner: [[0.3 + 1e-5 * i, 0.7], [0.5]] }));
    const { model } = await smooth(jittered(patches, 1, 0.005), 1);
    const widths = [0, 1].flatMap((i) =>
      model.spans(i).breaks.flatMap((own) => own.slice(1).map((t, k) => t - own[k])),
    );
    expect(Math.min(...widths)).toBeGreaterThan(1e-3);
  });

  test.each([
    [1e-6, 0],
    [1e4, 1e7],
  ])('a model scaled by %d and moved by %d', async (factor, offset) => {
    const moved = (patch) => ({ ...patch, points: patch.points.map((point) => point.map((x) => factor * x + offset)) });
    const joins = joinsOf((await heal(await loadPatches(jittered(panels(star(3)), 1, 0.005).map(moved)))).model);
    expect(joins.shared).toBe(3);
    expect(joins.gap).toBeLessThan(1e-11 * factor);
    expect(joins.kink).toBeLessThan(1e-6);
  });
});

describe('creases', () => {
  const roof = (slope) =>
    jittered(
      panels(grid(2), [], (x, y) => [x, y, -slope * Math.abs(y - 1)]),
      7,
      0.005,
    );

  test('a box closes and keeps its edges', async () => {
    const { model, joins } = await closed(jittered(cubeFaces(0), 6, 0.01), 12);
    for (const kink of joins.kinks) expect(Math.abs(kink - 90)).toBeLessThan(4);
    expect(faultsOf(tessellate(model, { rate: 2 }))).toEqual(SOUND);
  });

  test.each([
    ['steep', 0.5, {}],
    ['above creaseAngle', 0.1, { creaseAngle: 8 }],
    [
      'listed',
      0.1,
      {
        creases: [
          [2, 0],
          [1, 3],
        ],
      },
    ],
  ])('a ridge that is %s stays, and the seams that cross it are smooth', async (_, slope, options) => {
    const { joins, model } = await closed(roof(slope), 4, options);
    const [a, b, ...ridge] = joins.kinks.sort((x, y) => x - y);
    expect(Math.max(a, b)).toBeLessThan(1e-6);
    for (const kink of ridge) expect(Math.abs(kink - (360 / Math.PI) * Math.atan(slope))).toBeLessThan(2);
    expect((await heal(model)).model).toBe(model);
  });

  test('a crease within the patches crosses a smooth seam', async () => {
    const gable = (i) =>
      sheet((u, v) => [2 * u, v + i, Math.abs(u - 0.5) + 0.05 * i * v], { degree: [1, 3], inner: [[0.5], []] });
    const { model } = await smooth(jittered([gable(0), gable(1)], 3, 0.005), 1);
    const [left, valley] = [0.49, 0.5].map((u) => patchPoint(model.spans(1), u, 0)[2]);
    expect(left - valley).toBeCloseTo(0.01, 3);
  });
});

describe('what needs no healing', () => {
  const saddle = (x, y) => [x, y, 0.1 * x * y];

  test('is given back as it is', async () => {
    const cage = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n';
    for (const model of [await loadPatches(panels(grid(2), [], saddle)), await loadModel(cage, { name: 'a.obj' })])
      expect(await heal(model)).toMatchObject({
        model: expect.toSatisfy((own) => own === model),
        movement: 0,
        warnings: [],
      });
  });

  test('stays sewn and untouched away from a fault', async () => {
    const [first, ...rest] = panels(grid(4), [], saddle);
    const { input, model } = await smooth([...jittered([first], 2, 0.01), ...rest], 24);
    for (const patch of [3, 7, 10, 12, 13, 15]) expect(model.patch(patch).points).toEqual(input.patch(patch).points);
  });

  test('includes a healed model that was saved and loaded', async () => {
    const { model } = await smooth(jittered(panels(star(3)), 1, 0.005), 3);
    const again = await loadModel(await saveModel(model), { name: 'healed.json' });
    expect(joinsOf(again)).toEqual(joinsOf(model));
    expect((await heal(again)).model).toBe(again);
  });
});

describe('what cannot be healed', () => {
  test('a wide gap is reported, and maxGap closes it', async () => {
    const patches = panels([box(0, 0, 6, 1), box(0, 1.15, 6, 2.15)]);
    const { seams, warnings } = await heal(await loadPatches(patches));
    expect(seams).toMatchObject([{ state: 'failed', after: seams[0].before }]);
    expect(warnings).toEqual([
      expect.stringMatching(/gap of 0.1.* patch 1 \(v=1\) and patch 2 \(v=0\): the gap is wide/),
    ]);
    await smooth(patches, 1, { maxGap: 0.2 });
  });

  test('a strip so narrow that it would fold leaves the seam', async () => {
    const input = await loadPatches(panels([box(0, 0, 2, 1.03), box(0, 0.97, 2, 2)]));
    const { model, seams } = await heal(input, { strip: 0.02 });
    expect(model).toBe(input);
    expect(seams).toMatchObject([{ state: 'failed', reason: expect.stringMatching(/would fold/) }]);
  });

  test('a third patch at a seam is reported', async () => {
    const fin = sheet((u, v) => [2 * u, 1, 0.02 + v]);
    const { seams } = await heal(
      await loadPatches([
        ...jittered(
          panels(PAIR, [], (x, y) => [x, y, 0]),
          1,
          0.002,
        ),
        fin,
      ]),
    );
    expect(seams.map(({ state, reason }) => reason ?? state).sort()).toEqual(['a third patch is nearer', 'healed']);
  });

  test('a Gregory neighbour is reported, and the other seams are healed', async () => {
    const [a, b, { points }] = jittered(
      [0, 1, 2].map((i) => sheet(over(box(i, 0, i + 1, 1)))),
      1,
      0.005,
    );
    const gregory = { kind: 'gregory', points, twins: [5, 6, 9, 10].map((i) => points[i]) };
    const { seams, model } = await heal(await loadPatches([a, b, gregory]));
    expect(seams).toMatchObject([
      { state: 'healed' },
      { state: 'failed', reason: expect.stringMatching(/not a whole/) },
    ]);
    expect(joinsOf(model).shared).toBe(1);
  });
});

test.each(['step', 'iges'])('whole faces of a %s file are healed', async (format) => {
  const { text } = await exportCad(await loadPatches(jittered(panels(PAIR), 1, 0.005)), { format });
  const joins = joinsOf((await heal(await loadModel(text, { name: `a.${format}` }))).model);
  expect(joins).toMatchObject({ shared: 1, open: 6 });
  expect(joins.kink).toBeLessThan(1e-6);
});

test('it reports progress, can be cancelled, and refuses bad options', async () => {
  const model = await loadPatches(jittered(panels(PAIR), 1, 0.005));
  const [steps, stop] = [new Set(), new AbortController()];
  await heal(model, { onProgress: (done, step) => done >= 0 && done <= 1 && steps.add(step) });
  expect([...steps]).toEqual(['finding seams', 'healing seams', 'checking the result']);
  await expect(heal(model, { signal: stop.signal, onProgress: () => stop.abort('enough') })).rejects.toBe('enough');
  for (const options of [{ maxGap: 0 }, { strip: 0.6 }, { creaseAngle: NaN }, { creases: [[0, 2]] }, { creases: [1] }])
    await expect(heal(model, options)).rejects.toEqual(failure('bad-option', new RegExp(Object.keys(options)[0])));
  await expect(heal({})).rejects.toEqual(failure('bad-option', /expected a Model/));
});
