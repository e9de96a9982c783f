import { expect, test } from 'vitest';
import { failure } from '../support/expect.js';
import { useChrome } from '../support/in-chrome.js';
import { CURVED } from '../support/shapes.js';

const inChrome = useChrome();

test.each(Object.keys(CURVED))('the curvatures of a %s match their closed forms', async (shape) => {
  const error = await inChrome(async (page, name) => {
    const { patch, principal } = page.CURVED[name];
    const model = await page.loadPatches(patch);
    const samples = await (await page.Evaluator.create(page.device, model)).evaluate(page.randomQueries(model, 20000));
    return page.greatest(
      page
        .pointsOf(samples.positions)
        .map(principal)
        .flatMap(([a, b], i) =>
          [
            samples.principal[2 * i] - a,
            samples.principal[2 * i + 1] - b,
            samples.gaussian[i] - a * b,
            samples.mean[i] - (a + b) / 2,
          ].map(Math.abs),
        ),
    );
  }, shape);
  expect(error).toBeLessThan(1e-3);
});

test('queries in a GPU buffer reach patches of several programs, and bad ones are refused', async () => {
  const { gap, errors } = await inChrome(async (page) => {
    const model = await page.CLOSED['box with T-junctions']();
    const evaluator = await page.Evaluator.create(page.device, model);
    const bufferOf = (values) => {
      const buffer = page.device.createBuffer({
        size: 4 * values.length,
        usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST,
      });
      page.device.queue.writeBuffer(buffer, 0, Float32Array.from(values));
      return buffer;
    };
    const queries = page.randomQueries(model, 300);
    const [gpu, cpu] = [await evaluator.evaluate(bufferOf(queries)), page.evaluate(model, queries)];
    const bad = [
      [8, 0, 0],
      [0.5, 0, 0],
      [0, -0.1, 0],
      [0, 0, NaN],
    ].flatMap((query) => [[0, 0, 0, ...query], bufferOf([0, 0, 0, ...query])]);
    return {
      gap: page.greatest(cpu.positions.map((x, at) => Math.abs(x - gpu.positions[at]))),
      errors: await Promise.all(bad.map((batch) => page.failureOf(() => evaluator.evaluate(batch)))),
    };
  });
  expect(gap).toBeLessThan(1e-6);
  expect(errors).toEqual(new Array(8).fill(failure('bad-option', /^query 1/)));
});
