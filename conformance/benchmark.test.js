import { expect, test } from 'vitest';
import { useViewer } from '../test/support/viewer.js';

const viewer = useViewer();

test('the benchmark page fills its table for each detail, thread shape and pass', async () => {
  const { page } = viewer;
  await page.goto(`${viewer.url.origin}/benchmark.html`);
  await page.select('[name=demo]', 'lantern');
  await page.$eval('[name=rounds]', (input) => (input.value = '1'));
  await page.$eval('[name=tolerance]', (input) => (input.value = '0.01'));
  await page.click('[name=run]');
  await page.waitForSelector('[name=run]:enabled');
  expect([await viewer.textOf('error'), await viewer.textOf('status')]).toEqual(['', 'Done.']);

  const [headings, ...cells] = await page.$$eval('tr', (rows) =>
    rows.map((row) => Array.from(row.cells, (cell) => cell.textContent)),
  );
  const rows = cells.map((row) => Object.fromEntries(headings.map((heading, i) => [heading, row[i]])));
  const [byRows, byVertices] = ['rows', 'vertices'].map((shape) => rows.filter(({ threads }) => threads === shape));
  expect(byRows.map(({ detail }) => detail)).toEqual(['rate 12', 'rate 12', 'tolerance 0.01', '0.5 px at 1080p']);
  expect(byVertices.map(({ vertices }) => vertices)).toEqual(byRows.map(({ vertices }) => vertices));
  for (const pass of ['frame', 'rate', 'scan', 'edges', 'tiles', 'grids', 'stitch'])
    expect(byRows[2][pass]).toMatch(/^[\d.]+$/);
  expect(byVertices.slice(0, 2).map((row) => row['B/triangle'])).toEqual(['36', '24']);
});
