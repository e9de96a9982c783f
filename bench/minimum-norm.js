import { modelFromPolygons } from '../dist/lib/index.js';
import { timed } from './timing.js';

const { cos, sin, PI } = Math;

/** A torus of `side` x `side` vertices, with every other quad cut into triangles. */
function torus(side) {
  const vertex = (i, j) => (i % side) * side + (j % side);
  const [points, faces] = [[], []];
  for (let i = 0; i < side; i++) {
    for (let j = 0; j < side; j++) {
      const [around, across] = [(2 * PI * i) / side, (2 * PI * j) / side];
      points.push((2 + cos(across)) * cos(around), (2 + cos(across)) * sin(around), sin(across));
      const [a, b, c, d] = [vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1), vertex(i, j + 1)];
      if ((i + j) % 2) faces.push([a, b, c, d]);
      else faces.push([a, b, c], [a, c, d]);
    }
  }
  return { points, faces };
}

/** The processor time for each vertex should not grow with their number. */
export async function benchMinimumNorm() {
  const options = { surface: 'minimum-norm' };
  await modelFromPolygons(torus(60), options);
  const runs = [];
  for (const side of [56, 100, 178, 318]) {
    const cage = torus(side);
    const { value, cpu } = await timed(() => modelFromPolygons(cage, options));
    runs.push({ vertices: side * side, patches: value.patchCount, time: (1000 * cpu) / (side * side) });
  }
  console.log('A minimum-norm surface, on the CPU');
  console.table(
    runs.map(({ time, ...sizes }) => ({
      ...sizes,
      'µs a vertex': Math.round(time),
      'against the first': Number((time / runs[0].time).toFixed(2)),
    })),
  );
}
