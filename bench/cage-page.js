// The part of the cage benchmark that runs in Chrome.
import { OBJLoader } from 'three/addons/loaders/OBJLoader.js';
import { Camera, device, loadModel, subdivideOnce, Tessellator, torusCage } from '../test/support/page.js';

export { adapterName, device, gpuErrors } from './page.js';

function subdividedCar(text) {
  const lines = text.split('\n').map((line) => line.trim().split(/\s+/));
  const entries = (keyword) => lines.filter(([first]) => first === keyword).map((words) => words.slice(1));
  const points = entries('v').map((words) => words.map(Number));
  const faces = entries('f').map((words) => words.map((word) => parseInt(word) - 1));
  return { ...subdivideOnce(subdivideOnce(subdivideOnce({ points, faces }))), hasAttributes: true };
}

const halves = ([a, b, c, d]) => [
  [a, b, c],
  [a, c, d],
];

const CAGES = {
  torus: () => torusCage(400, 250),
  'torus, 1% triangles'() {
    const { points, faces } = torusCage(400, 250);
    return { points, faces: faces.flatMap((face, i) => (i % 201 ? [face] : halves(face))) };
  },
  'car, with vt and vn': subdividedCar,
};

let text;

/** With six decimals, as modellers export. Nothing uses the normals, so any will do. */
export function writeCage(name, car) {
  const { points, faces, hasAttributes } = CAGES[name](car);
  const lines = (keyword, count) =>
    points.map((point) => [keyword, ...point.slice(0, count).map((x) => x.toFixed(6))].join(' '));
  const corner = (point) => (hasAttributes ? `${point + 1}/${point + 1}/${point + 1}` : point + 1);
  text = [
    ...lines('v', 3),
    ...(hasAttributes ? [...lines('vt', 2), ...lines('vn', 3)] : []),
    ...faces.map((face) => `f ${face.map(corner).join(' ')}`),
    '',
  ].join('\n');
}

/** The milliseconds of each step. A frame counts until the GPU has done it. */
export async function firstFrames(surface) {
  const times = {};
  const timed = async (name, work) => {
    const start = performance.now();
    const value = await work();
    times[name] = performance.now() - start;
    return value;
  };
  const frame = (tessellator, detail) => {
    const encoder = device.createCommandEncoder();
    tessellator.encode(encoder, detail);
    device.queue.submit([encoder.finish()]);
    return device.queue.onSubmittedWorkDone();
  };
  // The reader and the method are fetched on demand, which is no part of the work.
  await loadModel('v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n', { surface });

  await timed('parse', () => new OBJLoader().parse(text));
  const model = await timed('load', () => loadModel(text, { surface }));
  const first = await timed('create', () => Tessellator.create(device, model));
  await timed('uniform', () => frame(first, { rate: 2 }));
  first.destroy();

  const [second, camera] = [await Tessellator.create(device, model), new Camera()];
  camera.frame(model, 16 / 9);
  const view = { pixels: 0.5, viewProjection: camera.viewProjection(16 / 9), viewport: [1920, 1080] };
  await timed('adaptive', () => frame(second, view));
  second.destroy();
  return times;
}
