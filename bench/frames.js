import { existsSync, readFileSync } from 'node:fs';
import { inLab } from './lab.js';

/** OpenSubdiv's car, which is not part of this repository. */
export const CAR = process.env.PATCHLOOM_CAR ?? '../shared/outside/opensubdiv/car.obj';

const CASES = [
  ['car.obj', 'gregory', { rate: 16 }],
  ['car.obj', 'gregory', { tolerance: 2e-4 }],
  ['car.obj', 'gregory', { share: 2e-4 }],
  ['car.obj', 'gregory', { pixels: 0.5 }],
  ['lantern', 'gregory', { rate: 48 }],
  ['rope', 'gregory', { pixels: 0.5 }],
  ['bicubic', 'nurbs', { rate: 16 }],
  ['shell', 'rational nurbs', { rate: 32 }],
  ['degree 7', 'nurbs', { rate: 32 }],
  ['gourd', 'nbg', { rate: 64 }],
  ['heptagon', 'nbg, 7 sides', { rate: 128 }],
  ['canopy', 'rational nbg', { rate: 256 }],
  ['ring', 'custom', { rate: 400 }],
];

const describe = ({ rate, tolerance, share, pixels }) =>
  rate
    ? `rate ${rate}`
    : tolerance
      ? `tolerance ${tolerance}`
      : share
        ? `${share} of the size`
        : `${pixels} px at 1080p`;

export async function benchFrames() {
  await inLab(async (lab, adapter) => {
    const hasCar = existsSync(CAR);
    if (hasCar) await lab.run((page, text) => page.addModel('car.obj', text), readFileSync(CAR, 'utf8'));
    else console.log(`${CAR} is missing, so its rows are left out. PATCHLOOM_CAR can name another place.`);
    console.log(`Frames in Chrome, on ${adapter}`);
    const rows = [];
    for (const [model, kind, detail] of CASES.filter(([name]) => hasCar || name !== 'car.obj')) {
      const { vertices, milliseconds, share, coarsened } = await lab.run(
        (page, ...args) => page.frameSpeed(...args),
        model,
        detail,
      );
      rows.push({
        model,
        kind,
        detail: describe(detail),
        vertices,
        coarsened,
        ms: Number(milliseconds.toFixed(1)),
        '% of store-only': Math.round(100 * share),
      });
    }
    console.table(rows);
    const ratio = await lab.run((page) => page.timesThree());
    console.log(
      `Bicubic vertices come ${ratio.toFixed(0)} times as fast as from three.js's NURBSSurface with ParametricGeometry.`,
    );
    for (const name of ['lantern', 'rope']) {
      const { patches, microseconds } = await lab.run((page, model) => page.encodeTime(model), name);
      console.log(`encode takes ${microseconds.toFixed(0)} µs of JavaScript for ${patches} patches.`);
    }
  });
}

/** The table of the viewer's benchmark page, for the car. */
export async function benchPasses() {
  if (!existsSync(CAR)) return console.log(`${CAR} is missing, so the passes are left out.`);
  await inLab(async (lab, adapter) => {
    for (const surface of ['gregory', 'catmull-clark'])
      await lab.run((page, ...args) => page.addModel(...args), surface, readFileSync(CAR, 'utf8'), surface);
    const columns = {};
    for (const [surface, detail, options] of [
      ['gregory', { rate: 16 }, {}],
      ['gregory', { rate: 16 }, { vertexFormat: 'compact' }],
      ['gregory', { rate: 16 }, { threadShape: 'vertices' }],
      ['gregory', { tolerance: 2e-4 }, {}],
      ['gregory', { tolerance: 2e-4 }, { threadShape: 'vertices' }],
      ['catmull-clark', { rate: 16 }, { isAnimated: true }],
    ]) {
      const result = await lab.run((page, ...args) => page.passSpeeds(...args), surface, detail, options);
      const times = Object.entries({ ...result.passes, frame: result.milliseconds });
      columns[[surface, describe(detail), ...Object.values(options).filter((value) => value !== true)].join(', ')] = {
        ...Object.fromEntries(times.map(([name, time]) => [name, Number(time.toFixed(1))])),
        '%': Math.round(100 * result.share),
        'B/patch': Math.round(result.bytesPerPatch),
        'B/triangle': Math.round(result.bytesPerTriangle),
      };
    }
    console.log(`Milliseconds of each pass for car.obj, on ${adapter}`);
    console.table(columns);
  });
}
