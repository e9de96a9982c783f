// Meshes of plates, and their closed forms.

/** A rigidity of 1. */
export const UNIT = { young: 11.25, poisson: 0.25, thickness: 1 };

/** n x m quads, with the vertex (i, j) at `place(i, j)`. */
export function grid(n, place = (i, j) => [i / n, j / n], m = n) {
  const [points, faces] = [[], []];
  for (let j = 0; j <= m; j++) {
    for (let i = 0; i <= n; i++) {
      const at = points.push(...place(i, j), 0) / 3 - 1;
      if (i < n && j < m) faces.push([at, at + 1, at + n + 2, at + n + 1]);
    }
  }
  return { points, faces };
}

export const skewed = (n) =>
  grid(n, (i, j) => [i / n + 0.4 * ((2 * j) / n - 1) * (1 - Math.abs((2 * i) / n - 1)), j / n]);

export const jittered = (n) =>
  grid(n, (i, j) => {
    const shift = i % n === 0 || j % n === 0 || (2 * i === n && 2 * j === n) ? 0 : 0.2;
    return [(i + shift * Math.sin(12 * i * i + 7 * j + 1)) / n, (j + shift * Math.sin(5 * i + 9 * j * j + 2)) / n];
  });

/** The unit square as a quad with four round it. */
export const FIVE = {
  points: [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0.2, 0.2, 0, 0.75, 0.25, 0, 0.7, 0.7, 0, 0.3, 0.75, 0],
  faces: [[4, 5, 6, 7], ...[0, 1, 2, 3].map((k) => [k, (k + 1) & 3, 4 + ((k + 1) & 3), 4 + k])],
};

/** The unit disc: n x n quads in the middle, and n / 2 rings of 4 n. */
export function disc(n) {
  const { points, faces } = grid(n, (i, j) => [(0.8 * i) / n - 0.4, (0.8 * j) / n - 0.4]);
  const sides = (i) => [i, i * (n + 1) + n, n * (n + 2) - i, (n - i) * (n + 1)];
  const core = Array.from({ length: 4 * n }, (_, k) => sides(k % n)[Math.floor(k / n)]);
  for (let level = 1, inner = core; level <= n / 2; level++) {
    const outer = core.map((vertex, k) => {
      const [angle, t] = [(Math.PI / 2) * (k / n - 1.5), (2 * level) / n];
      const place = [Math.cos(angle), Math.sin(angle)].map((x, axis) => t * x + (1 - t) * points[3 * vertex + axis]);
      return points.push(...place, 0) / 3 - 1;
    });
    outer.forEach((vertex, k) => faces.push([inner[k], vertex, outer[(k + 1) % (4 * n)], inner[(k + 1) % (4 * n)]]));
    inner = outer;
  }
  return { points, faces };
}

export function moved({ points, faces }, map) {
  return { faces, points: points.flatMap((_, at) => (at % 3 ? [] : map(...points.slice(at, at + 3)))) };
}

export const together = (a, b) => ({
  points: [...a.points, ...b.points],
  faces: [...a.faces, ...b.faces.map((face) => face.map((vertex) => vertex + a.points.length / 3))],
});

export const plateObj = ({ points, faces }) =>
  [
    ...points.flatMap((_, at) => (at % 3 ? [] : [`v ${points.slice(at, at + 3).join(' ')}\n`])),
    ...faces.map((face) => `f ${face.map((vertex) => vertex + 1).join(' ')}\n`),
  ].join('');

/** Navier's series: the deflection at (x, y) of the simply supported unit square, under a unit force at (a, b). */
export function navier(x, y, a, b) {
  let sum = 0;
  const sines = (k, p, q) => Math.sin(k * Math.PI * p) * Math.sin(k * Math.PI * q);
  for (let m = 1; m < 200; m++)
    for (let n = 1; n < 200; n++) sum += (sines(m, x, a) * sines(n, y, b)) / (m * m + n * n) ** 2;
  return (4 * sum) / Math.PI ** 4;
}

/** Two sides rest and the far corner is pushed, which twists the unit square evenly. */
export const TWIST = {
  edges: [
    { from: [0, 0], to: [1, 0], support: 'simple' },
    { from: [0, 0], to: [0, 1], support: 'simple' },
  ],
  forces: [[1, 1, 1]],
};

/** The unit square's strain energies for a rigidity of 1, under a unit pressure or a unit force at its centre. */
export const SQUARE_CASES = [
  { name: 'simple, pressure', options: { support: 'simple', pressure: 1 }, energy: 8.51255262e-4 },
  { name: 'clamped, pressure', options: { support: 'clamped', pressure: 1 }, energy: 1.94560038e-4 },
  { name: 'simple, force', options: { support: 'simple', forces: [[0.5, 0.5, 1]] }, energy: 5.80041989e-3 },
  { name: 'clamped, force', options: { support: 'clamped', forces: [[0.5, 0.5, 1]] }, energy: 2.80601e-3 },
];

/** The unit disc under a unit pressure, for `UNIT` (Timoshenko and Woinowsky-Krieger, 1959). */
export const DISC_CASES = {
  clamped: { deflection: 1 / 64, energy: Math.PI / 384, centreMoment: 1.25 / 16 },
  simple: { deflection: 4.2 / 64, energy: (5.8 * Math.PI) / 384, centreMoment: 3.25 / 16 },
};

/** The greatest relative error of a plate under `TWIST`, in energy and in moments on a grid. */
export function twistErrors(bent, steps = 10) {
  let moment = 0;
  for (let i = 0; i <= steps; i++) {
    for (let j = 0; j <= steps; j++) {
      const [xx, yy, xy] = bent.at(i / steps, j / steps).moments;
      moment = Math.max(moment, ...[xx, yy, xy + 0.5].map((error) => 2 * Math.abs(error)));
    }
  }
  return { energy: Math.abs(3 * bent.strainEnergy - 1), moment };
}
