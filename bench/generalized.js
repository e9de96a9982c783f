import { loadModel, tessellate } from '../dist/lib/index.js';
import { timed } from './timing.js';

/** A wavy tube of `count` x `count` spans, of order 4 each way. */
function tube(count, kind) {
  const points = Array.from({ length: count + 3 }, (_, j) =>
    Array.from({ length: count + 3 }, (_, i) => {
      const [angle, radius] = [(5 * i) / count, 2 + Math.sin((6 * j) / count) / 2];
      return [radius * Math.cos(angle), radius * Math.sin(angle), (4 * j) / count];
    }),
  );
  const knots = Array.from({ length: count + 7 }, (_, i) => i);
  const [u, v] = [{ trigonometric: Math.PI / 2 }, { hyperbolic: 2 }].map((spaces) => ({ order: 4, knots, spaces }));
  const patch = kind === 'nurbs' ? { degree: [3, 3], knots: [knots, knots], points: points.flat() } : { u, v, points };
  return JSON.stringify({ format: 'patchloom', version: 1, patches: [{ kind, ...patch }] });
}

async function timesOf(text) {
  const loading = await timed(() => loadModel(text));
  const meshing = await timed(() => tessellate(loading.value, { rate: 8 }));
  return [loading.wall, meshing.wall];
}

/** Loads and tessellates generalized patches, against bicubic NURBS patches on the same nets. */
export async function benchGeneralized() {
  const rows = [];
  for (const count of [32, 32, 64, 128]) {
    const [own, nurbs] = [await timesOf(tube(count, 'generalized')), await timesOf(tube(count, 'nurbs'))];
    const [load, mesh] = own.map((time, k) => Number((time / nurbs[k]).toFixed(2)));
    rows.push({ spans: count ** 2, 'loading / NURBS': load, 'tessellating / NURBS': mesh });
  }
  console.log('Generalized patches, on the CPU');
  // The first round only warms up.
  console.table(rows.slice(1));
}
