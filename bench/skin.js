import { loadModel } from '../dist/lib/index.js';
import { vine } from '../test/support/skeletons.js';
import { timed } from './timing.js';

/** Skins branching chains of cubes. The time for each solid should not grow with their number. */
export async function benchSkin() {
  await loadModel(vine(40));
  const rows = [];
  let first;
  for (const solids of [20, 80, 320]) {
    const text = vine(solids);
    const { value, cpu } = await timed(() => loadModel(text));
    const [patches, each] = [value.patchCount, cpu / solids];
    first ??= each;
    rows.push({ solids, patches, 'ms a solid': Number(each.toFixed(1)), ratio: Number((each / first).toFixed(2)) });
  }
  console.log('A skin round a skeleton, in CPU time');
  console.table(rows);
}
