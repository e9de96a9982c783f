import {
  BoxGeometry,
  CylinderGeometry,
  IcosahedronGeometry,
  PlaneGeometry,
  SphereGeometry,
  TorusGeometry,
} from 'three';
import { expect, test } from 'vitest';
import { modelFromPolygons } from '../../src/index.ts';
import { cageOfGeometry } from '../../src/three/index.ts';
import { openEdgesOf } from '../support/measure.js';
import { range, seeded } from '../support/shapes.js';

const countsOf = ({ points, faces }) => [
  points.length / 3,
  ...[3, 4].map((size) => faces.filter(({ length }) => length === size).length),
];

function shuffled(geometry) {
  const random = seeded(1);
  const order = range(geometry.index.count / 3)
    .map((t) => [random(), t])
    .sort(([a], [b]) => a - b);
  return geometry.setIndex(order.flatMap(([, t]) => [...geometry.index.array.subarray(3 * t, 3 * t + 3)]));
}

test.each([
  ['a box', new BoxGeometry(1, 5, 0.2), [8, 0, 6]],
  ['a box without indices', new BoxGeometry(1, 1, 1, 2, 2, 2).toNonIndexed(), [26, 0, 24]],
  ['a torus', new TorusGeometry(1, 0.4, 5, 7), [35, 0, 35]],
  ['a torus whose triangles are out of order', shuffled(new TorusGeometry(1, 0.4, 8, 16)), [128, 0, 128]],
  ['a sphere', new SphereGeometry(1, 12, 6), [62, 24, 48]],
  ['a cylinder', new CylinderGeometry(1, 1, 3, 16), [34, 32, 16]],
  ['an icosahedron', new IcosahedronGeometry(1, 0), [12, 20, 0]],
  ['a finer one', new IcosahedronGeometry(1, 2), [92, 180, 0]],
])('%s gets its points, triangles and quads back, and is closed', async (_, geometry, counts) => {
  const cage = cageOfGeometry(geometry);
  expect([countsOf(cage), openEdgesOf(await modelFromPolygons(cage))]).toEqual([counts, 0]);
});

test('vertices that a morph target parts are not welded', () => {
  const geometry = new PlaneGeometry(2, 1, 2, 1).toNonIndexed();
  const target = geometry.attributes.position.clone();
  for (const vertex of range(6)) target.setZ(vertex, 1);
  expect(countsOf(cageOfGeometry(geometry))).toEqual([6, 0, 2]);
  geometry.morphAttributes.position = [target];
  expect(countsOf(cageOfGeometry(geometry))).toEqual([8, 0, 2]);
});
