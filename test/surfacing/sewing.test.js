import { expect, test } from 'vitest';
import { sewPart } from '../../src/surfacing/sewing/index.ts';
import { volumeUnder } from '../../src/surfacing/sewing/volume.ts';
import { contentOf, edgeFaultsOf, expectShape } from '../support/cad-checks.js';
import { expectNear } from '../support/expect.js';
import { SHAPES } from '../support/iges-shapes.js';
import { igesOf } from '../support/iges.js';
import { seeded } from '../support/shapes.js';

const CLOSED = { free: 0, misused: 0 };
const partOf = (build, options) => contentOf(igesOf(build), options).brep.parts[0];
const volumesOf = (part) =>
  part.bodies.map((_, body) =>
    part.faces.reduce((total, face) => total + (face.body === body ? volumeUnder(part, face, [0.3, 0.2, 0.1]) : 0), 0),
  );
const quad = (f, [a, b, c, d]) =>
  f.patch([
    [a, b],
    [d, c],
  ]);
const lid = (f, x0, x1, z) =>
  quad(f, [
    [x0, 0, z],
    [x1, 0, z],
    [x1, 1, z],
    [x0, 1, z],
  ]);
/** The unit cube without its top. */
const tray = (f) => (f.entities[(f.box([0, 0, 0], [1, 1, 1])[5] - 1) / 2].status = 600);

test.each(Object.entries(SHAPES).filter(([, shape]) => shape.volume))('the rough volume of %s is near', (_, shape) => {
  expectNear(volumesOf(partOf(shape.build)), [shape.volume], 0.05 * shape.volume);
});

test.each([0.01, 1])('a bowl with a wall of %d faces outwards, whichever way it is written', (wall) => {
  for (const side of [1, -1]) {
    const profile = (f, lift) =>
      f.spline(
        2,
        [0, 0, 0, 1, 1, 1],
        [
          [0, 0, lift],
          [1, 0, lift],
          [2, 0, lift + 4],
        ].map(([x, y, z]) => [x, y, side * z]),
      );
    const part = partOf((f) =>
      [profile(f, 0), profile(f, wall), f.line([2, 0, side * 4], [2, 0, side * (4 + wall)])].map((curve) =>
        f.revolved(curve),
      ),
    );
    expectNear(volumesOf(part), [4 * Math.PI * wall], 0.5 * wall);
  }
});

test('an edge is cut where its neighbours end', () => {
  const part = partOf((f) => [tray(f), lid(f, 0, 0.3, 1), lid(f, 0.3, 1, 1)]);
  expect([edgeFaultsOf(part), part.vertices.length, part.edges.length]).toEqual([CLOSED, 10, 15]);
});

test('gaps above the stated tolerance are closed, up to a cap', () => {
  const freeAt = (gap, options) => edgeFaultsOf(partOf((f) => [tray(f), lid(f, 0, 1, 1 + gap)], options)).free;
  expect([freeAt(2e-4), freeAt(2e-3)]).toEqual([0, 8]);
  expect([freeAt(2e-4, { sewTolerance: 1e-4 }), freeAt(2e-3, { sewTolerance: 3e-3 })]).toEqual([8, 0]);
});

test('a stated tolerance as large as the part is not believed', () => {
  const text = igesOf((f) => [tray(f), lid(f, 0, 1, 1.1)], { resolution: 1 });
  expect(edgeFaultsOf(contentOf(text).brep.parts[0]).free).toBe(8);
});

test('a face narrower than the gaps elsewhere keeps its edges', () => {
  const part = partOf((f) => {
    tray(f);
    for (const [from, to] of [
      [0, 0.5],
      [0.5, 0.5001],
      [0.5001, 1],
    ])
      lid(f, from, to, 1);
    quad(f, [
      [0, 0, 5],
      [1, 0, 5],
      [1, 1e-4, 5],
      [0, 1e-4, 5],
    ]);
  });
  expect([edgeFaultsOf(part), part.edges.length]).toEqual([{ free: 4, misused: 0 }, 22]);
});

test('a tiny edge that the neighbour lacks does not leave a hole', () => {
  const corners = [
    [0, 0, 1],
    [0.9999, 0, 1],
    [1, 0.0001, 1],
    [1, 1, 1],
    [0, 1, 1],
  ];
  const part = partOf((f) => [tray(f), f.trimmed(f.plane([0, 0, 1], 1), f.polygon(corners))]);
  expect([edgeFaultsOf(part), part.edges.length]).toEqual([CLOSED, 12]);
});

test('loops are chained from segments in any order and sense, with small gaps', async () => {
  const build = (f) => {
    const sides = [
      [0, 0, 2, 0],
      [2, 1, 0, 1],
      [2, 1, 2, 0.0001],
      [0, 0, 0, 1],
    ];
    f.trimmed(f.plane([0, 0, 1], 0), f.composite(sides.map(([a, b, c, d]) => f.line([a, b, 0], [c, d, 0]))));
  };
  expect(partOf(build).edges).toHaveLength(4);
  await expectShape(igesOf(build), { area: 2 });
});

const TOUCHING = {
  'on a face': [
    [
      [0, 0, 0],
      [1, 1, 1],
    ],
    [
      [1, 0, 0],
      [3, 1, 1],
    ],
  ],
  'on an edge': [
    [
      [0, 0, 0],
      [1, 1, 1],
    ],
    [
      [1, 1, 0],
      [3, 2, 1],
    ],
  ],
  'on part of a face': [
    [
      [0, 0, 0],
      [1, 1, 1],
    ],
    [
      [1, 0, 0],
      [2, 2, 1],
    ],
  ],
  'in a block of eight': Array.from({ length: 8 }, (_, i) =>
    [0, 1].map((d) => [1, 2, 4].map((bit) => d + Number((i & bit) > 0))),
  ),
};

test.each(Object.entries(TOUCHING))('solids that touch %s stay apart', (_, boxes) => {
  const volumes = boxes.map(([low, high]) => high.reduce((product, x, k) => product * (x - low[k]), 1));
  for (const isGrouped of [false, true]) {
    const part = partOf((f) => boxes.map((box) => f.box(...box)).forEach((faces) => isGrouped && f.group(faces)));
    expect([edgeFaultsOf(part), part.vertices.length]).toEqual([CLOSED, 8 * boxes.length]);
    expectNear(volumesOf(part), volumes, 1e-9);
  }
});

test.each(Object.keys(TOUCHING).slice(0, 3))('solids that touch %s close in any order of faces', (name) => {
  const random = seeded(3);
  const { faces, edges, ...rest } = partOf((f) => TOUCHING[name].forEach((box) => f.box(...box)));
  for (let round = 0; round < 20; round++) {
    const loose = { ...rest, edges: [] };
    const own = (directed) => 2 * (loose.edges.push(edges[directed >> 1]) - 1) + (directed & 1);
    loose.faces = faces
      .map((face) => [random(), { ...face, body: 0, loops: face.loops.map((loop) => loop.map(own)) }])
      .sort(([a], [b]) => a - b)
      .map(([, face]) => face);
    const part = sewPart(loose, 1e-6);
    expect(edgeFaultsOf(part)).toEqual(CLOSED);
    expectNear(volumesOf(part).sort(), [1, 2], 1e-9);
  }
});

test('a void faces inwards and belongs to its solid, and an island in it does not', () => {
  const part = partOf((f) => [3, 2, 1].forEach((size) => f.box([-size, -size, -size], [size, size, size])));
  expectNear(volumesOf(part), [216 - 64, 8], 1e-9);
});

test('a solid in the hole of another is no void', () => {
  const part = partOf((f) => [f.drilledBox([0, 0, 0], [4, 4, 4], 1), f.box([1.8, 1.8, 1], [2.2, 2.2, 2])]);
  expectNear(volumesOf(part)[1], 0.16, 1e-9);
});
