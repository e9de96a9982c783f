import { expect, test } from 'vitest';
import { BUILT_IN } from '../demos/models.ts';
import { useViewer } from '../test/support/viewer.js';

const viewer = useViewer();
const pictureOf = async () => {
  await viewer.settled();
  return viewer.page.screenshot({ encoding: 'base64', clip: { x: 200, y: 110, width: 420, height: 220 } });
};

const firstSliders = Object.entries(BUILT_IN).flatMap(([name, { controls = {} }]) =>
  Object.entries(controls)
    .filter(([, control]) => 'min' in control)
    .slice(0, 1)
    .map(([key, control]) => [name, key, control]),
);

test.each(firstSliders)('the %s demo changes with its control, %s', async (name, key, { value, min, max }) => {
  await viewer.show(name);
  const before = await pictureOf();
  const field = await viewer.page.$(`[data-control=${key}] input`);
  await field.click({ count: 3 });
  await field.type(`${(value + (max - value > value - min ? max : min)) / 2}\n`);
  await viewer.page.waitForFunction(() => document.getElementById('status').textContent === '');
  await expect.poll(pictureOf, { timeout: 60_000 }).not.toBe(before);
  expect(await viewer.textOf('error')).toBe('');
});

test.each(['cover', 'flange'])('shows the %s', async (name) => {
  await viewer.show(name);
  await viewer.settled();
  expect(await viewer.textOf('model')).toContain(BUILT_IN[name].label);
  expect(await viewer.textOf('figures')).toContain('triangles');
  expect(await viewer.textOf('error')).toBe('');
});
