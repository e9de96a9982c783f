// Terrains with known heights, and a reading of a model's heights that shares no code with the library.

/** Franke's (1979) test function on the unit square. */
export function franke(x, y) {
  const [u, v] = [9 * x, 9 * y];
  return (
    0.75 * Math.exp(-((u - 2) ** 2 + (v - 2) ** 2) / 4) +
    0.75 * Math.exp(-((u + 1) ** 2) / 49 - (v + 1) / 10) +
    0.5 * Math.exp(-((u - 7) ** 2 + (v - 3) ** 2) / 4) -
    0.2 * Math.exp(-((u - 4) ** 2) - (v - 7) ** 2)
  );
}

export const randomFrom = (seed) => () => (seed = (48271 * seed) % 2147483647) / 2147483647;

/** The corners of the unit square, and then random points in it. */
export function scattered(count, height = franke, seed = 12345) {
  const random = randomFrom(seed);
  const plan = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  while (plan.length < count) plan.push([random(), random()]);
  return plan.map(([x, y]) => [x, y, height(x, y)]);
}

export const csvOf = (points) => `x,y,z\n${points.map((point) => point.join(',')).join('\n')}\n`;

const FACTORIALS = [1, 1, 2, 6, 24];
const CELLS = 64;

/** The height at (x, y) of a model of quartic triangles, from its Bézier points. It is NaN outside them. */
export function heightsOf(model) {
  const nets = Array.from({ length: model.patchCount }, (_, i) => model.patch(i).points);
  const { min, max } = model.bounds;
  const cellOf = (x, axis) =>
    Math.max(0, Math.min(CELLS - 1, Math.floor((CELLS * (x - min[axis])) / (max[axis] - min[axis]))));
  const cells = Array.from({ length: CELLS ** 2 }, () => []);
  for (const net of nets) {
    const [is, js] = [0, 1].map((axis) => [0, 12, 42].map((at) => cellOf(net[at + axis], axis)));
    for (let i = Math.min(...is); i <= Math.max(...is); i++)
      for (let j = Math.min(...js); j <= Math.max(...js); j++) cells[CELLS * j + i].push(net);
  }
  return (x, y) => {
    for (const net of cells[CELLS * cellOf(y, 1) + cellOf(x, 0)]) {
      const turn = (p, q) => (net[p] - x) * (net[q + 1] - y) - (net[p + 1] - y) * (net[q] - x);
      const areas = [turn(12, 42), turn(42, 0), turn(0, 12)];
      const [a, b, c] = areas.map((area) => area / (areas[0] + areas[1] + areas[2]));
      if (Math.min(a, b, c) < -1e-9) continue;
      let [z, at] = [0, 2];
      for (let k = 0; k <= 4; k++)
        for (let j = 0, i = 4 - k; i >= 0; i--, j++, at += 3)
          z += ((24 * a ** i * b ** j * c ** k) / (FACTORIALS[i] * FACTORIALS[j] * FACTORIALS[k])) * net[at];
      return z;
    }
    return NaN;
  };
}

/** The errors on a grid of 101 × 101 over the unit square. */
export function errorsOf(height, truth = franke) {
  const errors = Array.from({ length: 101 ** 2 }, (_, i) => {
    const [x, y] = [(i % 101) / 100, Math.floor(i / 101) / 100];
    return Math.abs(height(x, y) - truth(x, y));
  });
  return { max: Math.max(...errors), rms: Math.hypot(...errors) / 101 };
}

/** An OBJ file of a function's contour lines over the unit square, segment by segment, by marching triangles. */
export function contourObj(height, levels, steps = 100) {
  const [lines, numbers] = [[], new Map()];
  const node = (at) => [(at % (steps + 1)) / steps, Math.floor(at / (steps + 1)) / steps];
  const values = Array.from({ length: (steps + 1) ** 2 }, (_, at) => height(...node(at)));
  const crossing = (level, a, b) => {
    const [key, t] = [`${level} ${a} ${b}`, (level - values[a]) / (values[b] - values[a])];
    if (!numbers.has(key)) {
      numbers.set(key, numbers.size + 1);
      lines.push(
        `v ${node(a)
          .map((x, k) => x + t * (node(b)[k] - x))
          .join(' ')} ${level}`,
      );
    }
    return numbers.get(key);
  };
  for (const level of levels) {
    for (let cell = 0; cell < steps ** 2; cell++) {
      const a = cell + Math.floor(cell / steps);
      for (const b of [a + 1, a + steps + 1]) {
        const sides = [
          [a, b],
          [b, a + steps + 2],
          [a, a + steps + 2],
        ];
        const ends = sides
          .filter(([p, q]) => values[p] < level !== values[q] < level)
          .map(([p, q]) => crossing(level, p, q));
        if (ends.length > 0) lines.push(`l ${ends.join(' ')}`);
      }
    }
  }
  return `${lines.join('\n')}\n`;
}
