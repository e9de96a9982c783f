import { validateBytes } from 'gltf-validator';
import { beforeAll, expect, test } from 'vitest';
import { loadModel, tessellate } from '../src/index.ts';
import { inspect } from '../src/operations/inspect.ts';
import { expectNear } from '../test/support/expect.js';
import { gridOnBowl } from '../test/support/networks.js';
import { CUBE, objOf } from '../test/support/shapes.js';
import { useViewer } from '../test/support/viewer.js';

const viewer = useViewer();
const { textOf, waitFor, settled, choose, open, drop } = viewer;
const meshOf = async (text) => tessellate(await loadModel(text), { rate: 3 }).positions;

beforeAll(() =>
  viewer.page.evaluateOnNewDocument(() => {
    const { requestDevice } = GPUAdapter.prototype;
    GPUAdapter.prototype.requestDevice = async function (descriptor) {
      return (window.device = await requestDevice.call(this, descriptor));
    };
    HTMLAnchorElement.prototype.click = function () {
      window.downloaded(this.href);
    };
  }),
);

/** The file that a button downloads. */
async function fileOf(action) {
  const bytes = await viewer.page.evaluate(async (name) => {
    const address = new Promise((resolve) => (window.downloaded = resolve));
    document.querySelector(`[data-action=${name}] button`).click();
    return [...new Uint8Array(await (await fetch(await address)).arrayBuffer())];
  }, action);
  return Buffer.from(bytes);
}

const saved = async () => String(await fileOf('save'));

async function start(name, text, tool) {
  await open('');
  await drop(name, text);
  await waitFor('model', name);
  await choose('tool', tool);
  await settled();
}

async function press(...keys) {
  await viewer.page.focus('#view');
  for (const key of keys) {
    const [main, modifier] = key.split('+').reverse();
    if (modifier) await viewer.page.keyboard.down(modifier);
    await viewer.page.keyboard.press(main);
    if (modifier) await viewer.page.keyboard.up(modifier);
  }
}

/** Where the selected handle, which is the only white one, is drawn. */
const selectedPlace = () =>
  viewer.page.$eval('#handles', (canvas) => {
    const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
    copy.drawImage(canvas, 0, 0);
    const { data } = copy.getImageData(0, 0, canvas.width, canvas.height);
    const white = [...Array(data.length / 4).keys()].filter(
      (at) => data[4 * at + 3] === 255 && data[4 * at] + data[4 * at + 1] === 510,
    );
    return [(at) => at % canvas.width, (at) => at / canvas.width].map(
      (part) => white.reduce((sum, at) => sum + part(at), 0) / white.length,
    );
  });

test.each([
  ['catmull-clark', 'mouse'],
  ['gregory', 'touch'],
])('%s: drag a point by %s, undo, redo, save, reopen', async (method, pointer) => {
  await start('cube.obj', objOf(CUBE), 'points');
  await choose('method', method);
  const before = await saved();
  await viewer.page.mouse.move(450, 200);
  await viewer.page.mouse.wheel({ deltaY: 600 });
  await settled();
  await press(']', ']');
  const [x, y] = await selectedPlace();
  const { mouse, touchscreen } = viewer.page;
  const [down, move, up] =
    pointer === 'mouse'
      ? [() => mouse.move(x, y).then(() => mouse.down()), (...to) => mouse.move(...to), () => mouse.up()]
      : [() => touchscreen.touchStart(x, y), (...to) => touchscreen.touchMove(...to), () => touchscreen.touchEnd()];
  await down();
  for (const step of [20, 40]) await move(x + step, y - step / 2);
  await up();
  const dragged = await saved();
  expectNear(await selectedPlace(), [x + 40, y - 20], 1.5);
  expect(inspect(await loadModel(dragged)).volume).not.toBeCloseTo(inspect(await loadModel(before)).volume, 2);

  await press('Control+z');
  expect(await saved()).toBe(before);
  await press('Control+y');
  expect(await saved()).toBe(dragged);
  await start('again.json', dragged, 'points');
  expectNear(await meshOf(await saved()), await meshOf(dragged), 1e-12);
  await press(']');
  expect(await textOf('selection')).toMatch(/^1 of 8 points/);
});

test('keys crease an edge and move a point, and the exported GLB is valid', async () => {
  await start('cube.obj', objOf(CUBE), 'creases');
  await press(']', 'Enter');
  expect(inspect(await loadModel(await saved())).creases).toBe(1);
  await choose('tool', 'points');
  await press('[', 'ArrowUp', 'PageUp');
  const { points } = JSON.parse(await saved()).cage;
  expect([points.slice(0, 7), points[7][1] > 1]).toEqual([CUBE.points.slice(0, 7), true]);
  const { issues } = await validateBytes(new Uint8Array(await fileOf('export')));
  expect([issues.numErrors, issues.numWarnings]).toEqual([0, 0]);
});

test('a face is cleared, filled again and pulled', async () => {
  await start('grid.json', JSON.stringify({ format: 'patchloom', version: 1, curves: gridOnBowl(2) }), 'faces');
  const flat = await saved();
  await press(']', 'Enter');
  await waitFor('model', '3 patches');
  await press('Enter');
  expectNear(await meshOf(await saved()), await meshOf(flat), 1e-12);
  await press('PageUp');
  expect(JSON.parse(await saved()).patches.filter(({ lifted }) => lifted).length).toBe(1);
});

test('an edit that fails is told, and changes nothing', async () => {
  await start('one.json', JSON.stringify({ format: 'patchloom', version: 1, curves: gridOnBowl(1) }), 'faces');
  const before = await saved();
  await press(']', 'Enter');
  await waitFor('error', 'no loop to fill');
  expect(await saved()).toBe(before);
});

test('a lost device is replaced, and the edits are kept', async () => {
  await start('cube.obj', objOf(CUBE), 'points');
  await press(']', 'ArrowLeft');
  const before = await saved();
  await settled();
  const triangles = parseInt(await textOf('figures'));
  await viewer.page.evaluate(() => {
    document.getElementById('figures').textContent = '';
    window.device.destroy();
  });
  await waitFor('figures', 'triangles');
  expect([parseInt(await textOf('figures')), await textOf('error'), await saved()]).toEqual([triangles, '', before]);
});

test('the gallery opens a demo by its address, and going back returns', async () => {
  await open('?model=canopy');
  await viewer.page.click('#gallery a[href$=shell]');
  await waitFor('model', 'Shell');
  await viewer.page.evaluate(() => history.back());
  await waitFor('model', 'Canopy');
  expect(viewer.page.url()).toMatch(/\?model=canopy$/);
});
