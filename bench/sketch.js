import { modelFromCurves } from '../dist/lib/index.js';
import { gridOnBowl } from '../test/support/networks.js';
import { timed } from './timing.js';

const STYLES = {
  nbg: {},
  tension: { surface: 'tension' },
  sketch: { surface: 'sketch' },
  'sketch, G2': { surface: 'sketch', blend: 'g2' },
};

/** Surfaces grids of crossing curves with ribbons, against NBG patches. The ratios should not grow with the faces. */
export async function benchSketch() {
  for (const options of Object.values(STYLES)) await modelFromCurves(gridOnBowl(6), options);
  const rows = [];
  for (const size of [8, 16, 32]) {
    const times = [];
    for (const options of Object.values(STYLES))
      times.push((await timed(() => modelFromCurves(gridOnBowl(size), options))).wall);
    const ratios = Object.keys(STYLES).map((name, i) => [name, Number((times[i] / times[0]).toFixed(1))]);
    rows.push({ faces: size * size, ...Object.fromEntries(ratios) });
  }
  console.log('Time to surface a network, over that with NBG patches, on the CPU');
  console.table(rows);
}
