import { curveThrough, modelFromCurves, modelFromPolygons, type LoadOptions, type Polygons } from 'patchloom';
import { range } from '../../src/math/lists.js';
import type { Entry, Values } from '../entry.js';

const { cos, sin, PI } = Math;

const SPLINES: Record<string, LoadOptions> = {
  'G1, cubic': { surface: 'local-g1' },
  'G2, quintic': { surface: 'local-g2' },
  'G2, quartic on 6 points': { surface: 'local-g2', stencil: 6 },
};

const CONTROLS: Entry['controls'] = {
  spline: { value: 'G2, quintic', choices: Object.keys(SPLINES) },
  knotPower: { label: 'knot power', value: 1, min: 0, max: 1, step: 0.05 },
  unevenness: { value: 0.5, min: 0, max: 0.8, step: 0.05 },
};

const optionsOf = (options: LoadOptions, { spline, knotPower }: Values): LoadOptions => ({
  ...options,
  ...SPLINES[String(spline)],
  knotPower: Number(knotPower),
  // The folds that uniform knots make on uneven rows are what the controls are there to show.
  repair: false,
});

/** A dimpled ball on the grid of a cube, whose lines crowd together in pairs. */
function ballCage(unevenness: number, size = 6): Polygons {
  const indices = new Map<string, number>();
  const points: number[] = [];
  const vertex = (cell: number[]): number => {
    if (!indices.has(cell.join())) {
      const onCube = cell.map((i) => (2 * (i + (i % 2) * unevenness * Math.sign(size / 2 - i))) / size - 1);
      const [x, y, z] = onCube.map((c) => c / Math.hypot(...onCube));
      const radius = 1 + 0.6 * x * y * z;
      indices.set(cell.join(), points.push(1.3 * radius * x, radius * y, radius * z) / 3 - 1);
    }
    return indices.get(cell.join())!;
  };
  const faces = range(6 * size * size).map((at) => {
    const [side, i, j] = [at % 6, Math.floor(at / 6) % size, Math.floor(at / 6 / size)];
    const corners = [0, 1, 3, 2].map((corner) => {
      const cell = [side < 3 ? size : 0, i + (corner & 1), j + (corner >> 1)];
      return vertex(range(3).map((k) => cell[(k + side) % 3]));
    });
    return side < 3 ? corners : corners.reverse();
  });
  return { points, faces };
}

/** The rings and the ribs of a vase, with ribs that wander towards each other. */
function vaseLines(unevenness: number): number[][][] {
  const rings = [0.55, 0.95, 0.9, 0.45, 0.6].map((radius, j) =>
    range(9).map((step) => {
      const angle = (((step % 8) + 0.35 * unevenness * (step % 2 ? 1 : -1) * cos(j)) * PI) / 4;
      return [radius * cos(angle), 0.65 * j - 1.3, -radius * sin(angle)];
    }),
  );
  return [...rings, ...range(8).map((step) => rings.map((ring) => ring[step]))];
}

export const LOCAL_DEMOS: Record<string, Entry> = {
  'local-cage': {
    label: 'Local interpolation of an uneven cage',
    controls: CONTROLS,
    load: (options, values) => modelFromPolygons(ballCage(Number(values.unevenness)), optionsOf(options, values)),
  },
  'local-network': {
    label: 'Local Gordon surface on a grid of curves',
    controls: CONTROLS,
    load: (options, values) =>
      modelFromCurves(
        vaseLines(Number(values.unevenness)).map((line) => curveThrough(line)),
        optionsOf(options, values),
      ),
  },
};
