// The part of the benchmarks that runs in Chrome.
import { Vector4 } from 'three';
import { NURBSSurface } from 'three/addons/curves/NURBSSurface.js';
import { ParametricGeometry } from 'three/addons/geometries/ParametricGeometry.js';
import { BUILT_IN } from '../demos/models.ts';
import { loadModelInWorker } from '../src/worker/index.ts';
import {
  Camera,
  device,
  gridOf,
  loadModel,
  loadPatches,
  RANDOM_KINDS,
  objOf,
  range,
  seeded,
  submit,
  Tessellator,
  torus,
  torusCage,
} from '../test/support/page.js';

export { device, gpuErrors } from '../test/support/page.js';

const [STORED, ROUNDS, ROUND_MILLISECONDS] = [2 ** 20, 9, 120];
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The speed limit: each thread stores 16 vertices of 32 bytes, and does nothing else. */
const STORE_ONLY = `
  @group(0) @binding(0) var<storage, read_write> vertices: array<vec4f>;
  @compute @workgroup_size(64) fn main(@builtin(global_invocation_id) thread: vec3u) {
    for (var step = 0u; step < 16u; step++) {
      let vertex = 16u * thread.x + step;
      vertices[2 * vertex] = vec4f(f32(step));
      vertices[2 * vertex + 1] = vec4f(f32(vertex));
    }
  }`;

function storeOnlyFrame() {
  const pipeline = device.createComputePipeline({
    layout: 'auto',
    compute: { module: device.createShaderModule({ code: STORE_ONLY }) },
  });
  const buffer = device.createBuffer({ size: 32 * STORED, usage: GPUBufferUsage.STORAGE });
  const group = device.createBindGroup({
    layout: pipeline.getBindGroupLayout(0),
    entries: [{ binding: 0, resource: { buffer } }],
  });
  return () => {
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, group);
    pass.dispatchWorkgroups(STORED / 16 / 64);
    pass.end();
    device.queue.submit([encoder.finish()]);
  };
}

const storeOnly = storeOnlyFrame();

async function millisecondsOf(frame, count) {
  const start = performance.now();
  for (let i = 0; i < count; i++) frame();
  await device.queue.onSubmittedWorkDone();
  return (performance.now() - start) / count;
}

/** The median milliseconds of each kind of frame. They take turns, so that a busy moment slows them alike. */
async function race(frames) {
  const counts = [];
  for (const frame of frames) {
    await millisecondsOf(frame, 2);
    counts.push(Math.ceil(ROUND_MILLISECONDS / (await millisecondsOf(frame, 2))));
  }
  const times = frames.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, frame] of frames.entries()) times[i].push(await millisecondsOf(frame, counts[i]));
  }
  return times.map(median);
}

function sheet(degree, spans) {
  const knots = range(spans + 2 * degree + 1).map((i) => Math.min(Math.max(i - degree, 0), spans));
  const points = gridOf(spans + degree, spans + degree, (u, v) => [u, v, 0.05 * Math.sin(20 * u) * Math.cos(17 * v)]);
  return { kind: 'nurbs', degree: [degree, degree], knots: [knots, knots], points };
}

const BICUBIC = sheet(3, 40);
const MODELS = {
  bicubic: () => loadPatches(BICUBIC),
  rational: () => loadPatches(torus(2, 1)),
  heptagon: () => RANDOM_KINDS['nbg, seven sides'](seeded(1)),
  'degree 7': () => loadPatches(sheet(7, 20)),
  ...Object.fromEntries(Object.entries(BUILT_IN).map(([name, { load }]) => [name, () => load({})])),
};
const loaded = {};

export async function addModel(name, text) {
  loaded[name] = await loadModel(text, { name, surface: 'gregory' });
}

const modelCalled = async (name) => (loaded[name] ??= await MODELS[name]());

function detailFor(model, { share, pixels, ...detail }) {
  if (share) return { tolerance: share * model.size };
  if (!pixels) return detail;
  const camera = new Camera();
  camera.frame(model, 16 / 9);
  return { pixels, viewProjection: camera.viewProjection(16 / 9), viewport: [1920, 1080] };
}

/** A whole frame's vertices per millisecond, as a share of the store-only kernel's. */
export async function frameSpeed(name, request) {
  const model = await modelCalled(name);
  const tessellator = await Tessellator.create(device, model, { maxTriangles: 4e6 });
  const detail = detailFor(model, request);
  const [limit, milliseconds] = await race([storeOnly, () => submit(tessellator, detail)]);
  const stats = await tessellator.stats();
  tessellator.destroy();
  return { ...stats, milliseconds, share: stats.vertices / milliseconds / (STORED / limit) };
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
  const frames = await race(
    cases.map(([, moved, detail], i) => () => {
      if (moved) tessellators[i].setPoints(moved);
      submit(tessellators[i], detail);
    }),
  );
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
