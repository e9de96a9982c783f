import { expect, test } from 'vitest';
import { add, addScaled, pointAt, sub, ZERO } from '../../src/math/vec3.ts';
import { CODECS } from '../../src/formats/json/patches.ts';
import { patchJet, patchPoint } from '../../src/patches/evaluate.ts';
import { sectorOf } from '../../src/patches/ribbon.ts';
import { sectorJacobian } from '../../src/surfacing/network/quality.ts';
import { fillRibbons } from '../../src/surfacing/ribbons/face.ts';
import { expectNear } from '../support/expect.js';
import { loadPatches, range } from '../support/shapes.js';

/** The first sector of the worked example's face. */
function example(n, { isLifted = false, height = 1 } = {}) {
  const corner = (i) => [
    Math.cos((2 * Math.PI * i) / n),
    Math.sin((2 * Math.PI * i) / n),
    i % n === 0 ? 0.3 * height : 0,
  ];
  const towards = (from, to) => add(sub(corner(to), corner(from)), [0, 0, 0.5 * height]);
  const splineOf = (points) => ({ breaks: [0, 1], spans: [points.map((point) => [...point, 1])] });
  const strips = range(n).map((i) => {
    const [start, end] = [towards(i, i - 1), towards(i + 1, i + 2)];
    return [
      splineOf([
        corner(i),
        addScaled(corner(i), towards(i, i + 1), 1 / 3),
        addScaled(corner(i + 1), towards(i + 1, i), 1 / 3),
        corner(i + 1),
      ]),
      splineOf([start, add(start, end).map((x) => x / 2), end]),
    ];
  });
  return fillRibbons(strips, ZERO, { isLifted, spans: 1 })[0];
}

test.each([
  [
    3,
    [
      [0.434437150385, -0.127033114885, 0.343548096163],
      [-0.410764620305, 0.420614651055, 0.067174145621],
      [-0.621020479311, -0.435339168469, -0.035137506432],
    ],
    0.322222222222,
    [0.002940095969, 0, -0.015414721561],
  ],
  [
    5,
    [
      [0.660879568091, -0.152674333871, 0.346907052869],
      [-0.444066291962, 0.481147109588, 0.064623156503],
      [-0.396520953771, -0.515533197826, -0.029485221791],
    ],
    0.31,
    [-0.005365137072, 0, 0.045742105751],
  ],
])('the worked example with %i sides', (n, jet, centre, lift) => {
  const [plain, lifted] = [example(n), example(n, { isLifted: true })];
  expectNear(patchJet(plain.kind.spans(plain), 0.3, 0.6).subarray(0, 9), jet, 1e-10);
  expectNear(patchPoint(plain.kind.spans(plain), 1, 1), [0, 0, centre], 1e-10);
  expectNear(sub(sectorOf(lifted).lifted, pointAt(lifted.points, 0)), lift, 1e-10);
  expectNear(patchPoint(lifted.kind.spans(lifted), 1, 1), add([0, 0, centre], lift), 1e-10);
});

test.each([3, 4, 5, 6, 8, 12, 16])('a flat regular face of %i sides does not fold', (n) =>
  expect(sectorJacobian(example(n, { height: 0 }), [0, 0, 1])).toBeGreaterThan(0),
);

test.each([
  [({ sides }) => sides.pop(), /3 to 16 sides, not 2/],
  [({ sides }) => (sides[1].curve.points[0][2] += 0.1), /side 2 does not begin where the one before ends/],
  [({ sides }) => (sides[1].cross.points[0][2] += 0.1), /where side 2 begins, each cross derivative/],
  [({ sides }) => (sides[0].bend = sides[0].cross), /either every side has a bend, or none/],
  [({ sides }) => (sides[2].curve.breaks = [0, 2]), /side 3: curve: breaks: they must rise/],
  [(fields) => (fields.spans = [0, 1]), /spans: entry 1/],
])('a damaged saved patch is refused, %#', async (damage, message) => {
  const fields = JSON.parse(JSON.stringify(CODECS.ribbon.write(example(3))));
  damage(fields);
  await expect(loadPatches({ kind: 'ribbon', ...fields })).rejects.toThrow(message);
});
