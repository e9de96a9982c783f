// The part of the benchmarks that runs in Chrome.
import { Vector4 } from 'three';
import { NURBSSurface } from 'three/addons/curves/NURBSSurface.js';
import { ParametricGeometry } from 'three/addons/geometries/ParametricGeometry.js';
import { measureFrame, measurePasses } from '../demos/benchmark/measure.ts';
import { median, race } from '../demos/benchmark/race.ts';
import { BUILT_IN } from '../demos/models.ts';
import { loadModelInWorker } from '../src/worker/index.ts';
import {
  Camera,
  device,
  gridOf,
  loadModel,
  loadPatches,
  objOf,
  RANDOM_KINDS,
  range,
  seeded,
  Tessellator,
  torusCage,
} from '../test/support/page.js';

export { device, gpuErrors } from '../test/support/page.js';

const [ROUNDS, ROUND_MILLISECONDS] = [9, 120];

function sheet(degree, spans) {
  const knots = range(spans + 2 * degree + 1).map((i) => Math.min(Math.max(i - degree, 0), spans));
  const points = gridOf(spans + degree, spans + degree, (u, v) => [u, v, 0.05 * Math.sin(20 * u) * Math.cos(17 * v)]);
  return { kind: 'nurbs', degree: [degree, degree], knots: [knots, knots], points };
}

const BICUBIC = sheet(3, 40);
const MODELS = {
  bicubic: () => loadPatches(BICUBIC),

  heptagon: () => RANDOM_KINDS['nbg, seven sides'](seeded(1)),
  'degree 7': () => loadPatches(sheet(7, 20)),
  ...Object.fromEntries(Object.entries(BUILT_IN).map(([name, { load }]) => [name, () => load({})])),
};
const loaded = {};

export async function addModel(name, text, surface = 'gregory') {
  loaded[name] = await loadModel(text, { name: 'cage.obj', surface });
}

const modelCalled = async (name) => (loaded[name] ??= await MODELS[name]());

function detailFor(model, { share, pixels, ...detail }) {
  if (share) return { tolerance: share * model.size };
  if (!pixels) return detail;
  const camera = new Camera();
  camera.frame(model, 16 / 9);
  return { pixels, viewProjection: camera.viewProjection(16 / 9), viewport: [1920, 1080] };
}

export async function frameSpeed(name, request) {
  const model = await modelCalled(name);
  return measureFrame(device, model, detailFor(model, request), { rounds: ROUNDS });
}

export async function passSpeeds(name, request, options) {
  const model = await modelCalled(name);
  return measurePasses(device, model, detailFor(model, request), { rounds: 5, ...options });
}

/** How many times faster than three.js the same bicubic surface gets its vertices. */
export async function timesThree() {
  const { knots, points } = BICUBIC;
  const side = Math.sqrt(points.length);
  const net = range(side).map((i) => range(side).map((j) => new Vector4(...points[j * side + i], 1)));
  const surface = new NURBSSurface(3, 3, knots[0], knots[1], net);
  const speeds = range(5).map(() => {
    const start = performance.now();
    const geometry = new ParametricGeometry(
      (u, v, target) => surface.getPoint(Math.min(u, 1), Math.min(v, 1), target),
      160,
      160,
    );
    return geometry.attributes.position.count / (performance.now() - start);
  });
  const { vertices, milliseconds } = await frameSpeed('bicubic', { rate: 16 });
  return vertices / milliseconds / median(speeds);
}

/** The JavaScript microseconds of one adaptive `encode`. */
export async function encodeTime(name) {
  const model = await modelCalled(name);
  const tessellator = await Tessellator.create(device, model);
  const detail = detailFor(model, { pixels: 1 });
  const times = range(ROUNDS).map(() => {
    const start = performance.now();
    for (let i = 0; i < 300; i++) tessellator.encode(device.createCommandEncoder(), detail);
    return (1000 * (performance.now() - start)) / 300;
  });
  await device.queue.onSubmittedWorkDone();
  tessellator.destroy();
  return { patches: model.patchCount, microseconds: median(times) };
}

export const adapterName = () => [device.adapterInfo.vendor, device.adapterInfo.architecture].join(' ');

/** The milliseconds to load a cage, and of frames whose points all move. */
export async function animationSpeed(text) {
  const start = performance.now();
  const model = await loadModel(text);
  const load = performance.now() - start;
  const patches = range(model.patchCount).reduce((total, patch) => total + model.patch(patch).params[3], 0);
  const points = Float32Array.from(model.points);
  const buffer = device.createBuffer({
    size: points.byteLength,
    usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST,
  });
  device.queue.writeBuffer(buffer, 0, points);
  const cases = [
    ['Patchloom, from a GPUBuffer', buffer, { rate: 16 }],
    ['Patchloom, from an array', points, { rate: 16 }],
    ['Patchloom, at rest', undefined, { rate: 16 }],
    ['Patchloom, 0.5 px at 1080p', buffer, detailFor(model, { pixels: 0.5 })],
  ];
  const tessellators = await Promise.all(cases.map(() => Tessellator.create(device, model, { maxTriangles: 1e6 })));
  const jobs = cases.map(([, moved, detail], i) => (encoder) => {
    if (moved) tessellators[i].setPoints(moved);
    tessellators[i].encode(encoder, detail);
  });
  const frames = await race(device, jobs, ROUNDS, ROUND_MILLISECONDS);
  for (const each of [buffer, ...tessellators]) each.destroy();
  return cases.map(([name], i) => ({ name, patches, load, frame: frames[i] }));
}

/** How long some work takes, and the longest time for which it keeps the page from running a timer. */
async function stallOf(work) {
  const start = performance.now();
  let [last, longest] = [start, 0];
  const tick = () => ([longest, last] = [Math.max(longest, performance.now() - last), performance.now()]);
  const timer = setInterval(tick, 4);
  const value = await work();
  clearInterval(timer);
  return { value, milliseconds: Math.round(performance.now() - start), stall: Math.round(tick()[0]) };
}

export async function loadingStalls(inWorker) {
  // One quad in a hundred is two triangles, so that there are extraordinary vertices too.
  const { points, faces } = torusCage(400, 250);
  const mixed = faces.flatMap(([a, b, c, d], face) =>
    face % 101
      ? [[a, b, c, d]]
      : [
          [a, b, c],
          [a, c, d],
        ],
  );
  const bytes = new TextEncoder().encode(objOf({ points, faces: mixed }));
  const loaded = await stallOf(() => (inWorker ? loadModelInWorker : loadModel)(bytes));
  const created = await stallOf(() => Tessellator.create(device, loaded.value));
  created.value.destroy();
  return {
    'ms to load': loaded.milliseconds,
    'its longest stall': loaded.stall,
    'ms to create': created.milliseconds,
    'and its longest stall': created.stall,
  };
}
