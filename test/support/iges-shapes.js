// A shape for each kind of IGES surface and boundary: how to write it, its area, and its volume if it is closed.
import { DEPENDENT } from './iges.js';

const { PI, SQRT2, SQRT1_2, sqrt, asinh } = Math;
const rectangle = (a, b, c, d, z = 0) => [
  [a, b, z],
  [c, b, z],
  [c, d, z],
  [a, d, z],
];
/** Stands the xy plane up as the xz plane. */
const upright = (f) => ({ matrix: f.matrix([1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0]) });
const wall = (f, options) => f.revolved(f.line([2, 0, 0], [2, 0, 3]), options);
const disc = (f, z, radius, start) => f.trimmed(f.plane([0, 0, 1], z), f.arc([0, 0, z], radius, start));
const ball = (f, options) => f.revolved(f.arc([0, 0, 0], 2, -PI / 2, PI / 2, upright(f)), options);
const flat = (f, options) =>
  f.patch(
    [
      [
        [0, 0, 0],
        [4, 0, 0],
      ],
      [
        [0, 2, 0],
        [4, 2, 0],
      ],
    ],
    options,
  );
/** z = x² over the unit square. */
const trough = (f, options) =>
  f.patch(
    [0, 1].map((y) => [
      [0, y, 0],
      [0.5, y, 0],
      [1, y, 1],
    ]),
    options,
  );
const parabola = (x) => (2 * x * sqrt(1 + 4 * x * x) + asinh(2 * x)) / 4;
/** A quarter of the cylinder of radius 2 and height 3. */
const quarter = (f) =>
  f.patch(
    [0, 3].map((z) => [
      [2, 0, z],
      [2, 2, z],
      [0, 2, z],
    ]),
    { weights: [1, SQRT1_2, 1, 1, SQRT1_2, 1] },
  );
const integral = (fn, a, b) =>
  Array.from({ length: 200 }, (_, i) => (fn(a + ((b - a) * (i + 0.5)) / 200) * (b - a)) / 200).reduce((x, y) => x + y);

const [point, direction] = [116, 123].map((type) => (f, xyz) => f.add(type, xyz, { status: DEPENDENT }));
const analytic = (f, type, z, ...sizes) => {
  const [origin, axis] = [point(f, [0, 0, z]), direction(f, [0, 0, 1])];
  return f.add(type, type === 196 ? [origin, sizes] : [origin, axis, sizes], { status: DEPENDENT });
};

/** A B-rep solid from faces `[surface, agrees, ...loops]`. A loop lists edges from 1, negative against them. */
function solid(f, vertices, edges, faces, traits) {
  const vertexList = f.add(502, [vertices.length, vertices], { form: 1, status: DEPENDENT });
  const rows = edges.map(([curve, start, end]) => [curve, vertexList, start, vertexList, end]);
  const edgeList = f.add(504, [rows.length, rows], { form: 1, status: DEPENDENT });
  const loop = (uses) =>
    f.add(508, [uses.length, uses.map((use) => [0, edgeList, Math.abs(use), Number(use > 0), 0])], {
      form: 1,
      status: DEPENDENT,
    });
  const uses = faces.map(([surface, agrees, ...loops]) => [
    f.add(510, [surface, loops.length, 1, loops.map(loop)], { form: 1, status: DEPENDENT }),
    agrees,
  ]);
  return f.add(186, [f.add(514, [uses.length, uses], { form: 1, status: DEPENDENT }), 1, 0], traits);
}

const can = (f, side, top, traits, agrees = 1) =>
  solid(
    f,
    [
      [2, 0, 0],
      [top, 0, 3],
    ],
    [
      [f.arc([0, 0, 0], 2), 1, 1],
      [f.arc([0, 0, 3], top), 2, 2],
      [f.line([2, 0, 0], [top, 0, 3]), 1, 2],
    ],
    [
      [side, 1, [1, 3, -2, -3]],
      [analytic(f, 190, 0), 0, [1]],
      [analytic(f, 190, 3), agrees, [2]],
    ],
    traits,
  );

/** `types` are the surfaces that the reader should find. `peer: false` marks what occt-import-js reads otherwise or not at all. */
export const SHAPES = {
  '108 with 142 and 144': { build: (f) => f.box([0, 0, 0], [1, 2, 3]), area: 22, volume: 6, types: ['plane'] },
  '108 with its own boundary': { build: (f) => f.plane([0, 0, 2], 2, f.arc([0, 0, 1], 2), { form: 1 }), area: 4 * PI },
  '108 with holes, by 402': {
    build(f) {
      const [parent, hole] = [
        [2, 1],
        [1, -1],
      ].map(([r, form]) => f.plane([0, 0, 1], 0, f.arc([0, 0, 0], r), { form }));
      f.add(402, [1, 1, parent, hole], { form: 9 });
    },
    area: 3 * PI,
    peer: false,
  },
  'a drilled box': { build: (f) => f.drilledBox([0, 0, 0], [4, 4, 2], 1), area: 64 + 2 * PI, volume: 32 - 2 * PI },
  '104, an ellipse': {
    build: (f) => f.trimmed(f.plane([0, 0, 1], 0), f.add(104, [1 / 9, 0, 1 / 4, 0, 0, -1, 0, 3, 0, 3, 0], { form: 1 })),
    area: 6 * PI,
  },
  '104, turned and moved': {
    build: (f) => f.trimmed(f.plane([0, 0, 1], 0), f.add(104, [1, 1, 1, -2, -1, 0, 0, 0, 0, 0, 0], { form: 1 })),
    area: (2 * PI) / sqrt(3),
  },
  '104, a parabola': {
    build(f) {
      const bow = f.add(104, [0, 0, 1, -1, 0, 0, 0, 1, 1, 1, -1], { form: 3 });
      f.trimmed(f.plane([0, 0, 1], 0), f.composite([bow, f.line([1, -1, 0], [1, 1, 0])]));
    },
    area: 4 / 3,
  },
  '104, a hyperbola': {
    build(f) {
      const bow = f.add(104, [1, 0, -1, 0, 0, -1, 0, SQRT2, -1, SQRT2, 1], { form: 2 });
      f.trimmed(f.plane([0, 0, 1], 0), f.composite([bow, f.line([SQRT2, 1, 0], [SQRT2, -1, 0])]));
    },
    area: SQRT2 - asinh(1),
  },
  106: {
    build: (f) => f.trimmed(f.plane([0, 0, 1], 5), f.add(106, [1, 4, 5, 0, 0, 4, 0, 0, 3, 0, 0], { form: 63 })),
    area: 6,
  },
  112: {
    build(f) {
      const bow = f.add(112, [3, 1, 3, 1, 0, 2, [0, 1, 0, 0], [0, 0, 0, 1], [0, 0, 0, 0], Array(12).fill(0)]);
      f.trimmed(f.plane([0, 0, 1], 0), f.composite([bow, f.line([2, 8, 0], [0, 0, 0])]));
    },
    area: 4,
  },
  114: {
    build(f) {
      const terms = (given) => Object.assign(Array(16).fill(0), given);
      const cell = (x, y) => [terms({ 0: x, 1: 1 }), terms({ 0: y, 4: 1 }), terms({ 0: x * x, 1: 2 * x, 2: 1 })];
      const none = Array(48).fill(0);
      f.add(114, [
        6,
        1,
        2,
        2,
        [0, 0.5, 1],
        [0, 1, 3],
        [0, 0.5].map((x) => [cell(x, 0), cell(x, 1), none].flat()),
        none,
        none,
        none,
      ]);
    },
    area: 3 * parabola(1),
  },
  '118 by parameter, one rail turned': {
    build: (f) => f.add(118, [f.line([0, 0, 0], [1, 0, 0]), f.line([1, 1, 1], [0, 1, 0]), 1, 0], { form: 1 }),
    area: integral((x) => integral((y) => sqrt(1 + x * x + y * y), 0, 1), 0, 1),
  },
  '118 by length': {
    build(f) {
      const rail = f.spline(
        2,
        [0, 0, 0, 1, 1, 1],
        [
          [2, 0, 3],
          [2, 2, 3],
          [0, 2, 3],
        ],
        { weights: [1, 2 * SQRT1_2, 4] },
      );
      f.add(118, [f.arc([0, 0, 0], 2, 0, PI / 2), rail, 0, 0]);
    },
    area: 3 * PI,
    peer: false,
  },
  '118 to a point': {
    build: (f) => [f.add(118, [f.arc([0, 0, 0], 3), point(f, [0, 0, 4]), 0, 0], { form: 1 }), disc(f, 0, 3)],
    area: 24 * PI,
    volume: 12 * PI,
    peer: false,
  },
  '120, a can with flat ends': {
    build: (f) => [wall(f), ...[0, 3].map((z) => f.revolved(f.line([0, 0, z], [2, 0, z])))],
    area: 20 * PI,
    volume: 12 * PI,
    types: ['cylinder', 'plane'],
  },
  '120, a cone': {
    build: (f) => [f.revolved(f.line([3, 0, 0], [0, 0, 4])), disc(f, 0, 3, 2)],
    area: 24 * PI,
    volume: 12 * PI,
    types: ['cone', 'plane'],
  },
  '120, a sphere': { build: ball, area: 16 * PI, volume: (32 * PI) / 3, types: ['sphere'] },
  '120, a sphere in two unequal parts': {
    build: (f) => [ball(f, { to: 5 }), ball(f, { from: 5 })],
    area: 16 * PI,
    volume: (32 * PI) / 3,
  },
  '120, a torus': {
    build: (f) => f.revolved(f.arc([3, 0, 0], 1, 0, 0, upright(f))),
    area: 12 * PI ** 2,
    volume: 6 * PI ** 2,
    types: ['torus'],
  },
  '120, a paraboloid': {
    build: (f) => [
      f.revolved(
        f.spline(
          2,
          [0, 0, 0, 1, 1, 1],
          [
            [0, 0, 0],
            [0.5, 0, 0],
            [1, 0, 1],
          ],
        ),
      ),
      disc(f, 1, 1),
    ],
    area: PI + (PI * (5 ** 1.5 - 1)) / 6,
    volume: PI / 2,
    types: ['plane', 'revolution'],
  },
  '120, a composite profile': {
    build: (f) =>
      f.revolved(
        f.polygon([
          [1, 0, 0],
          [2, 0, 0],
          [2, 0, 1],
          [1, 0, 1],
        ]),
      ),
    area: 12 * PI,
    volume: 3 * PI,
  },
  '120 in a mirror': {
    build(f) {
      wall(f, { to: PI, matrix: f.matrix([1, 0, 0, 0, 0, -1, 0, 0, 0, 0, 1, 0], { form: 1 }) });
      return [wall(f, { to: PI }), disc(f, 0, 2), disc(f, 3, 2)];
    },
    area: 20 * PI,
    volume: 12 * PI,
  },
  '120 trimmed in its parameters': {
    build: (f) =>
      f.trimmed(wall(f), {
        flat: f.polygon([
          [0, 1, 0],
          [0, 5, 0],
          [1, 1, 0],
        ]),
      }),
    area: 12,
  },
  '120 with a hole and its own border': {
    build: (f) => f.trimmed(wall(f), 0, [{ flat: f.arc([0.5, 2, 0], 0.25) }]),
    area: 12 * PI - (6 * PI) / 16,
  },
  '120 between two circles in space': {
    build: (f) => f.trimmed(wall(f), f.arc([0, 0, 2], 2), [f.arc([0, 0, 1], 2, 1)]),
    area: 4 * PI,
    peer: false,
  },
  '120, a cap within one circle in space': {
    build: (f) => f.trimmed(f.revolved(f.arc([0, 0, 0], 2, (3 * PI) / 2, 0, upright(f))), f.arc([0, 0, -1], sqrt(3))),
    area: 4 * PI,
    peer: false,
  },
  '122, a cylinder': {
    build: (f) => [f.add(122, [f.arc([0, 0, 0], 2), 2, 0, 3]), disc(f, 0, 2), disc(f, 3, 2)],
    area: 20 * PI,
    volume: 12 * PI,
    types: ['cylinder', 'plane'],
  },
  '122 trimmed in its parameters': {
    build(f) {
      const profile = f.spline(
        2,
        [2, 2, 2, 6, 6, 6],
        [
          [0, 0, 0],
          [0.5, 0, 0],
          [1, 0, 1],
        ],
      );
      f.trimmed(f.add(122, [profile, 0, 4, 0]), { flat: f.polygon(rectangle(0, 0.25, 0.5, 1)) });
    },
    area: 3 * parabola(0.5),
    types: ['extrusion'],
    peer: false,
  },
  '126 within its range': {
    build: (f) =>
      f.add(122, [
        f.spline(
          1,
          [0, 0, 1, 1],
          [
            [0, 0, 0],
            [8, 0, 0],
          ],
          { range: [0.25, 0.5] },
        ),
        2,
        3,
        0,
      ]),
    area: 6,
    types: ['plane'],
  },
  '128, rational': { build: quarter, area: 3 * PI, types: ['nurbs'] },
  '128 within its range': {
    build: (f) => trough(f, { range: [0, 0.5, 0.5, 1] }),
    area: parabola(0.5) / 2,
    peer: false,
  },
  '128, flat, with a hole': {
    build: (f) => f.trimmed(flat(f), 0, [{ flat: f.arc([0.5, 0.5, 0], 0.25) }]),
    area: 8 - PI / 2,
    types: ['plane'],
  },
  '128 trimmed in space alone': {
    build(f) {
      const arcs = [1, 2].map((z) => f.arc([0, 0, z], 2, 0.25, 1.25));
      const [a, b] = [0.25, 1.25].map((t) => f.line(...[1, 2].map((z) => [2 * Math.cos(t), 2 * Math.sin(t), z])));
      f.trimmed(quarter(f), f.composite([arcs[1], b, arcs[0], a]));
    },
    area: 2,
    peer: false,
  },
  '140 of a spline': { build: (f) => f.add(140, [1, 1, 0, 1, quarter(f)]), area: 4.5 * PI, types: ['nurbs'] },
  '140 against its indicator': { build: (f) => f.add(140, [-1, -1, 0, 1, quarter(f)]), area: 1.5 * PI, peer: false },
  '140 of a sphere': {
    build: (f) => f.add(140, [-1, 0, 0, 1, ball(f)]),
    area: 36 * PI,
    volume: 36 * PI,
    types: ['sphere'],
    peer: false,
  },
  '141 and 143': {
    build(f) {
      const surface = flat(f);
      const boundary = (corners) => {
        const sides = corners.map((corner, i) => [corner, corners[(i + 1) % 4]]);
        const inSpace = ([u, v]) => [4 * u, 2 * v, 0];
        const members = sides.map(([a, b]) => [f.line(inSpace(b), inSpace(a)), 2, 1, f.line(a, b)]);
        return f.add(141, [1, 0, surface, 4, members]);
      };
      f.add(143, [1, surface, 2, boundary(rectangle(0.25, 0.25, 0.5, 0.5)), boundary(rectangle(0, 0, 1, 0.75))]);
    },
    area: 5.5,
    peer: false,
  },
  '142 whose preferred parameters disagree': {
    build: (f) =>
      f.trimmed(flat(f), {
        space: f.polygon(rectangle(0, 0, 1, 1)),
        flat: f.polygon(rectangle(0, 0, 1, 1)),
        prefer: 1,
      }),
    area: 8,
    peer: false,
  },
  '142 whose preferred curve in space disagrees': {
    build: (f) =>
      f.trimmed(flat(f), {
        space: f.polygon(rectangle(0, 0, 1, 1)),
        flat: f.polygon(rectangle(0, 0, 1, 1)),
        prefer: 2,
      }),
    area: 1,
    peer: false,
  },
  '142 whose curve in space is open': {
    build: (f) =>
      f.trimmed(trough(f), {
        space: f.line([0, 0, 0], [0, 1, 0]),
        flat: f.polygon(rectangle(0, 0, 0.5, 1)),
        prefer: 2,
      }),
    area: parabola(0.5),
    peer: false,
  },
  '142 whose circles both run one way': {
    build(f) {
      const space = f.composite([
        f.arc([0, 0, 0], 2),
        f.line([2, 0, 0], [2, 0, 3]),
        f.arc([0, 0, 3], 2),
        f.line([2, 0, 3], [2, 0, 0]),
      ]);
      return [f.trimmed(wall(f), { space, flat: f.polygon(rectangle(0, 0, 1, 2 * PI)) }), disc(f, 0, 2), disc(f, 3, 2)];
    },
    area: 20 * PI,
    volume: 12 * PI,
    peer: false,
  },
  '186 with 190 and 192': { build: (f) => can(f, analytic(f, 192, 0, 2), 2), area: 20 * PI, volume: 12 * PI },
  '186 with one wrong flag': { build: (f) => can(f, analytic(f, 192, 0, 2), 2, {}, 0), area: 20 * PI, volume: 12 * PI },
  '186 with 194': {
    build: (f) => can(f, analytic(f, 194, 0, 2, 45), 5),
    area: (29 + 21 * SQRT2) * PI,
    volume: 39 * PI,
  },
  '186 with 120, in a mirror': {
    build: (f) =>
      can(f, f.revolved(f.line([2, 0, 3], [2, 0, 0])), 2, {
        matrix: f.matrix([-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0], { form: 1 }),
      }),
    area: 20 * PI,
    volume: 12 * PI,
    peer: false,
  },
  '186 with 196': {
    build: (f) =>
      solid(
        f,
        [[2, 0, 0]],
        [[f.arc([0, 0, 0], 2), 1, 1]],
        [
          [analytic(f, 196, 0, 2), 1, [1]],
          [analytic(f, 190, 0), 0, [1]],
        ],
      ),
    area: 12 * PI,
    volume: (16 * PI) / 3,
    peer: false,
  },
  '186 with 198': {
    build: (f) =>
      solid(
        f,
        [[4, 0, 0]],
        [
          [f.arc([0, 0, 0], 4), 1, 1],
          [f.arc([3, 0, 0], 1, 0, 0, upright(f)), 1, 1],
        ],
        [[analytic(f, 198, 0, 3, 1), 1, [1, 2, -1, -2]]],
      ),
    area: 12 * PI ** 2,
    volume: 6 * PI ** 2,
  },
  '192 trimmed in degrees': {
    build: (f) => f.trimmed(analytic(f, 192, 0, 2), { flat: f.polygon(rectangle(0, 0, 90, 3)) }),
    area: 3 * PI,
    peer: false,
  },
};
