// Writes the viewer's built-in models into demos/models/.
import { writeFileSync } from 'node:fs';

const { cos, sin, sqrt, hypot, PI } = Math;
const round = (x) => Number(x.toFixed(6));
const mix = (a, b, t) => a.map((x, k) => x + t * (b[k] - x));
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [0, 1, 2].map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
const withLength = (a, length) => a.map((x) => (x * length) / hypot(...a));
const write = (name, text) => writeFileSync(new URL(`../demos/models/${name}`, import.meta.url), `${text}\n`);

/** A hollow dodecahedron with a window in each face. */
function lantern() {
  const golden = (1 + sqrt(5)) / 2;
  const signs = [-1, 1];
  const cyclic = (y, z) =>
    signs.flatMap((a) =>
      signs.flatMap((b) => [
        [0, a * y, b * z],
        [a * y, b * z, 0],
        [b * z, 0, a * y],
      ]),
    );
  const corners = [
    ...signs.flatMap((x) => signs.flatMap((y) => signs.map((z) => [x, y, z]))),
    ...cyclic(1 / golden, golden),
  ];
  const [points, faces] = [[], []];
  const add = (point, radius) => points.push(withLength(point, radius));
  const [outer, inner] = [1, 0.8].map((radius) => corners.map((corner) => add(corner, radius)));
  for (const axis of cyclic(golden, 1)) {
    const ring = [...corners.keys()].filter((corner) => dot(corners[corner], axis) > 2);
    const side = cross(axis, corners[ring[0]]);
    const angle = (corner) =>
      Math.atan2(dot(corners[corner], cross(withLength(axis, 1), side)), dot(corners[corner], side));
    ring.sort((a, b) => angle(a) - angle(b));
    const window = (share, radius) =>
      ring.map((corner) => add(mix(withLength(axis, 1.376), corners[corner], share), radius));
    const rings = [
      ring.map((corner) => outer[corner]),
      window(0.66, 0.965),
      window(0.66, 0.835),
      ring.map((corner) => inner[corner]),
    ];
    for (let k = 0; k < 3; k++)
      ring.forEach((_, i) =>
        faces.push([rings[k][i], rings[k][(i + 1) % 5], rings[k + 1][(i + 1) % 5], rings[k + 1][i]]),
      );
  }
  return [
    'o lantern',
    ...points.map((point) => `v ${point.map(round).join(' ')}`),
    ...points.map(([x, y]) => `vt ${round((y + 1) / 2)} ${round((x + 1) / 2)}`),
    ...faces.map((face) => `f ${face.map((point) => `${point}/${point}`).join(' ')}`),
  ].join('\n');
}

/** A ribbed shell: exact circles that grow along a conical spiral. */
function shell() {
  const [perTurn, rows] = [20, 130];
  const circle = Array.from({ length: 9 }, (_, i) =>
    [cos((i * PI) / 4), -sin((i * PI) / 4)].map((x) => Math.round(x * (i % 2 ? sqrt(2) : 1))),
  );
  const points = Array.from({ length: rows }, (_, row) => {
    const turn = (2 * PI * row) / perTurn;
    const size = Math.exp(0.062 * (turn - (2 * PI * rows) / perTurn));
    const radius = size * (row < 3 ? 0.15 * row : row === rows - 1 ? 0.62 : row % 2 ? 0.6 : 0.46);
    return circle.map(([out, up]) =>
      [
        3.1 * size - 2 + 1.2 * radius * up,
        (0.6 * size + radius * out) * cos(turn + 3.6),
        (0.6 * size + radius * out) * sin(turn + 3.6),
      ].map(round),
    );
  }).flat();
  const knots = [
    [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4],
    Array.from({ length: rows + 4 }, (_, i) => Math.min(Math.max(i - 3, 0), rows - 3)),
  ];
  const weights = points.map((_, i) => ((i % 9) % 2 ? Math.SQRT1_2 : 1));
  return JSON.stringify({
    format: 'patchloom',
    version: 1,
    patches: [{ kind: 'nurbs', degree: [2, 3], knots, points, weights }],
  });
}

write('lantern.obj', lantern());
write('shell.json', shell());
