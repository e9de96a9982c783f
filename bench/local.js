import { modelFromPolygons } from '../dist/lib/index.js';
import { jitteredBall, jumpsOf, packed } from '../test/support/local.js';
import { seeded } from '../test/support/shapes.js';
import { timed } from './timing.js';

const CLASSES = [{ surface: 'local-g1' }, { surface: 'local-g2' }, { surface: 'local-g2', stencil: 6 }];

/** Surfaces jittered balls, and measures their joins. The time for each face should not grow with their number. */
export async function benchLocal() {
  const rows = [];
  for (const options of CLASSES) {
    await modelFromPolygons(packed(jitteredBall(5, 3, seeded(0))), options);
    let first;
    for (const splits of [3, 5]) {
      const cage = packed(jitteredBall(5, splits, seeded(1)));
      const { value: model, wall } = await timed(() => modelFromPolygons(cage, options));
      const each = wall / model.patchCount;
      const { gap, normal, curvature } = jumpsOf(model);
      rows.push({
        ...options,
        faces: model.patchCount,
        'time a face, against the smallest': Number((each / (first ??= each)).toFixed(2)),
        gap: gap.toExponential(0),
        normal: normal.toExponential(0),
        curvature: curvature.toExponential(0),
      });
    }
  }
  console.log('Local interpolation of jittered balls, on the CPU');
  console.table(rows);
}
