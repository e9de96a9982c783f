import { modelFromCurves } from '../dist/lib/index.js';
import { gridOnBowl } from '../test/support/networks.js';
import { timed } from './timing.js';

/** Surfaces grids of crossing curves. The time for each face should not grow with their number. */
export async function benchNetworks() {
  await modelFromCurves(gridOnBowl(12));
  const rows = [];
  for (const size of [8, 16, 32, 64]) {
    const { value, wall } = await timed(() => modelFromCurves(gridOnBowl(size)));
    rows.push({ faces: value.patchCount, 'ms a face': Number((wall / value.patchCount).toFixed(2)) });
  }
  console.log('Surfacing a network as NBG patches, on the CPU');
  console.table(rows);
}
