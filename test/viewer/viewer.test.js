import { beforeAll, expect, test } from 'vitest';
import { useWorkspace } from '../support/cli.js';
import { CUBE, jsonOf, objOf, sphere } from '../support/shapes.js';
import { HEIGHT, useViewer, WIDTH } from '../support/viewer.js';
import { longTest, sweep } from '../support/sweep.js';

const { path, write } = useWorkspace();
write('served cube.obj', objOf(CUBE));
const viewer = useViewer(path('served cube.obj'), '--crease-angle', '30');
const { textOf, waitFor, settled, choose, open, drop } = viewer;
let url, page;
beforeAll(() => void ({ url, page } = viewer));

const triangles = async () => (await settled()) && parseInt((await textOf('figures')).replaceAll(',', ''));
const toggle = (setting) => page.click(`[data-setting=${setting}] svg`);

/** The colours of the square in the middle of the page, without the text over it. */
async function pixels() {
  await page.addStyleTag({ content: 'header, footer { opacity: 0 }' });
  await settled();
  const png = await page.screenshot({
    clip: { x: WIDTH / 2 - 100, y: HEIGHT / 2 - 100, width: 200, height: 200 },
    encoding: 'base64',
    captureBeyondViewport: false,
  });
  return page.evaluate(async (data) => {
    const context = new OffscreenCanvas(200, 200).getContext('2d');
    context.drawImage(await createImageBitmap(await (await fetch(`data:image/png;base64,${data}`)).blob()), 0, 0);
    const rgba = context.getImageData(0, 0, 200, 200).data;
    return Array.from({ length: 200 * 200 }, (_, at) => [...rgba.subarray(4 * at, 4 * at + 3)]);
  }, png);
}

const shareOf = async (isWanted) => (await pixels()).filter(isWanted).length / 200 ** 2;
const isClay = ([red, green, blue]) => red > green && green > blue && red > 50;

test.each([
  ['lantern', '180 patches'],
  ...sweep(
    [],
    [
      ['shell', '1 patch'],
      ['canopy', '1 patch'],
      ['rope', '10,240 patches'],
      ['ring', '1 patch'],
      ['gourd', '48 patches'],
    ],
  ),
])('shows the %s', async (model, patches) => {
  await viewer.show(model);
  expect(await textOf('model')).toContain(patches);
  expect(await shareOf(isClay)).toBeGreaterThan(0.3);
  expect(await textOf('figures')).toMatch(/^[\d,]+ triangles · [\d.]+ ms/);
});

longTest('the creature has its texture, and moves until it is stopped', async () => {
  await viewer.show('character');
  const frame = () => page.screenshot({ encoding: 'base64', captureBeyondViewport: false });
  await toggle('animate');
  const still = await pixels();
  expect(still.filter(([red, green, blue]) => blue > red + 30 && green > red + 30).length).toBeGreaterThan(100);
  await toggle('animate');
  for (const first = await frame(); (await frame()) === first;);
  await toggle('animate');
  expect(await shareOf(([red], at) => Math.abs(red - still[at][0]) > 30)).toBeGreaterThan(0.002);
});

test('opens the file that it was started with, with its flags', async () => {
  await open(url.search);
  expect([await textOf('model'), await triangles()]).toEqual(['served cube.obj · 6 patches', 12]);
});

test('takes a dropped file, and keeps its name as text', async () => {
  await drop('<img src=x>.json', jsonOf(sphere()));
  await waitFor('model', '<img src=x>.json');
  expect(await shareOf(isClay)).toBeGreaterThan(0.99);
});

test('keeps the model when a dropped file is bad, and says why', async () => {
  await drop('bad.obj', 'v 0 0 0\nf 1 2 3\n');
  await waitFor('error', 'bad.obj: line 2: there is no vertex 3');
  expect(await shareOf(isClay)).toBeGreaterThan(0.99);
});

test('a click tells the curvature', async () => {
  await page.mouse.click(WIDTH / 2 + 30, HEIGHT / 2);
  expect(await textOf('point')).toMatch(/principal +1, 1\nGaussian +1\n/);
});

test.each([
  ['zebra', ([red]) => red < 50, 0.3, 0.7],
  ['curvature', ([red, green, blue]) => red > green + 20 && Math.abs(green - blue) < 12, 0.9, 1],
  ['wire', ([red, , blue]) => blue > red, 0.8, 1],
  ['lit', isClay, 0.98, 1],
])('%s shading shows', async (shading, isTypical, least, most) => {
  await choose('shading', shading);
  expect(await shareOf(isTypical)).toSatisfy((share) => share >= least && share <= most);
});

test('the cage is drawn over the surface', async () => {
  const isCage = ([red, , blue]) => blue > red + 20;
  expect(await shareOf(isCage)).toBe(0);
  await toggle('cage');
  expect(await shareOf(isCage)).toBeGreaterThan(0.002);
  await toggle('cage');
});

test('zooming changes the triangles, unless the view is frozen', async () => {
  const zoomOut = async () => {
    await page.mouse.move(WIDTH / 2, HEIGHT / 2);
    await page.mouse.wheel({ deltaY: 400 });
    await page.mouse.move(WIDTH / 2, HEIGHT / 2 + 1);
    return triangles();
  };
  const [near, far] = [await triangles(), await zoomOut()];
  expect(far).toBeLessThan(0.8 * near);
  await toggle('frozen');
  await settled();
  expect(await zoomOut()).toBe(far);
});

longTest('the rate slider and displacement work', async () => {
  await open('?detail=rate');
  expect(await triangles()).toBe(180 * 2 * 8 * 8);
  await page.locator('[data-setting=rate] input').fill('20');
  await page.keyboard.press('Enter');
  expect(await triangles()).toBe(180 * 2 * 20 * 20);
  const before = await pixels();
  await toggle('ripples');
  expect(await shareOf(([red], at) => Math.abs(red - before[at][0]) > 8)).toBeGreaterThan(0.1);
});

test('names in a file stay text in warnings and errors', async () => {
  const name = '<img src=x onerror=alert(1)>';
  const solids = [0, 0.5].map((x) => ({ name, shape: 'cube', centre: [x, 0, 0] }));
  await drop('a.json', JSON.stringify({ format: 'patchloom', version: 1, solids }));
  await waitFor('error', name);
  await drop('a.csv', `${name},b,c,d\n0,0,0,1\n1,0,0,5\n0,1,0,2\n`);
  await waitFor('warnings', name);
  expect(await page.$('img')).toBe(null);
});

test('without WebGPU it says what to do', async () => {
  await page.evaluateOnNewDocument(() => delete Navigator.prototype.gpu);
  await page.goto(url.origin);
  expect(
    await (await page.waitForSelector('#no-gpu', { visible: true })).evaluate((element) => element.innerText),
  ).toMatch(/needs WebGPU[^]*Chrome/);
});
