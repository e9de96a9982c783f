import { bendPlate } from '../dist/lib/index.js';
import { innerProduct } from '../src/math/dense.ts';
import { sparseCholesky } from '../src/math/sparse-cholesky.ts';
import { cageOfPolygons } from '../src/model/polygons.ts';
import { assemble } from '../src/operations/plate/equations.ts';
import { meshOf } from '../src/operations/plate/mesh.ts';
import { quadsOfCage } from '../src/operations/plate/quads.ts';
import { supportsOf } from '../src/operations/plate/supports.ts';
import { unknownsOf } from '../src/operations/plate/unknowns.ts';
import { finish } from '../src/steps.ts';
import {
  disc,
  DISC_CASES,
  FIVE,
  grid,
  jittered,
  skewed,
  SQUARE_CASES,
  TWIST,
  twistErrors,
  UNIT,
} from '../test/support/plates.js';

const bend = (plate, options) => bendPlate(plate, { ...UNIT, ...options });
const withRate = ([coarse, fine]) => `${fine.toExponential(1)} (${Math.log2(coarse / fine).toFixed(2)})`;

async function accuracy() {
  const meshes = {
    regular: (n, options) => bend(grid(n), options),
    skewed: (n, options) => bend(skewed(n), options),
    jittered: (n, options) => bend(jittered(n), options),
    unstructured: (n, options) => bend(FIVE, { ...options, divisions: n / 2 }),
  };
  const rows = {};
  for (const [mesh, solve] of Object.entries(meshes)) {
    const row = (rows[mesh] = {});
    // The unstructured mesh has no vertex under the force, so its error does not fall evenly.
    for (const { name, options, energy } of SQUARE_CASES.filter(
      (own) => mesh !== 'unstructured' || own.options.pressure,
    ))
      row[name] = withRate(
        [await solve(16, options), await solve(32, options)].map((own) => 1 - own.strainEnergy / energy),
      );
    row['patch test'] = Math.max(...Object.values(twistErrors(await solve(32, TWIST), 37))).toExponential(0);
  }
  console.log('The unit square at 32 x 32: relative error of the strain energy, and its rate');
  console.table(rows);

  const discs = {};
  for (const n of [8, 16, 32]) {
    for (const [support, { deflection }] of Object.entries(DISC_CASES)) {
      const { at, model } = await bend(disc(n), { support, pressure: 1 });
      (discs[model.patchCount] ??= {})[support] = Math.abs(1 - at(0, 0).deflection / deflection).toExponential(1);
    }
  }
  console.log('A disc, by its count of elements: relative error of the deflection at the centre');
  console.table(discs);
}

/** The strain energy if the equations are only stored in f32, and still formed and solved in f64. */
function roundedEnergy(plate, options) {
  const mesh = meshOf(quadsOfCage(cageOfPolygons(plate), []), []);
  const unknowns = unknownsOf(mesh, supportsOf(mesh, options), 0, []);
  const { matrix, load } = finish(assemble(mesh, unknowns, UNIT.poisson, { pressure: 1, forces: [] }));
  const solve = finish(sparseCholesky({ ...matrix, values: matrix.values.map(Math.fround) }));
  return solve ? innerProduct(load, solve(load.slice())) / 2 : NaN;
}

async function cost() {
  const [{ options, energy }, rows] = [SQUARE_CASES[0], {}];
  for (const n of [32, 64, 128]) {
    const seconds = {};
    let [since, current] = [process.cpuUsage(), 'other'];
    const onProgress = (_, step = '') => {
      const { user, system } = process.cpuUsage(since);
      seconds[current] = (seconds[current] ?? 0) + (user + system) / 1e6;
      [since, current] = [
        process.cpuUsage(),
        /integrating/.test(step) ? 'integrating' : /equations/.test(step) ? 'solving' : 'other',
      ];
    };
    const { unknowns, strainEnergy } = await bend(jittered(n), { ...options, onProgress });
    onProgress();
    rows[n] = {
      unknowns,
      ...Object.fromEntries(Object.entries(seconds).map(([step, time]) => [`${step}, CPU s`, Number(time.toFixed(2))])),
      error: Math.abs(1 - strainEnergy / energy).toExponential(1),
      'error in f32': Math.abs(1 - roundedEnergy(jittered(n), options) / energy).toExponential(1),
    };
  }
  console.log('A jittered, simply supported square of n x n elements, under pressure');
  console.table(rows);
}

export async function benchPlate() {
  await accuracy();
  await cost();
}
