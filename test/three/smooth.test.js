import { BoxGeometry, InstancedMesh, Mesh, MeshBasicMaterial, Raycaster, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { PatchMesh, smoothMesh } from '../../src/three/index.ts';
import { smoothCube } from '../support/cages.js';
import { failure } from '../support/expect.js';

const hitsAt = (object, x) =>
  new Raycaster(new Vector3(x, 0.01, 9), new Vector3(0, 0, -1)).intersectObject(object).length;

function boxThatSlides() {
  const geometry = new BoxGeometry();
  geometry.morphAttributes.position = [geometry.clone().translate(5, 0, 0).attributes.position];
  return new Mesh(geometry, new MeshBasicMaterial());
}

test('a clone follows its own morph, and rays follow both', async () => {
  const box = boxThatSlides();
  await smoothMesh(box);
  const clone = box.clone();
  clone.morphTargetInfluences[0] = 1;
  expect([box, clone].map((mesh) => [hitsAt(mesh, 0), hitsAt(mesh, 5)])).toEqual([
    [1, 0],
    [0, 1],
  ]);
});

test('smoothing again replaces the surface, and disposing of that shows the mesh', async () => {
  const box = boxThatSlides();
  const [first, second] = [await smoothMesh(box), await smoothMesh(box, { surface: 'gregory' })];
  first.dispose();
  expect([box.children, box.layers.mask, second.layers.mask]).toEqual([[second], 0, 1]);
  second.dispose();
  expect([box.children, box.layers.mask]).toEqual([[], 1]);
});

test('with one material, faces outside the groups count too', async () => {
  const box = boxThatSlides();
  box.geometry.groups.length = 2;
  expect((await smoothMesh(box)).model.patchCount).toBe(6);
});

test('instances and a bad detail are refused', async () => {
  await expect(smoothMesh(new InstancedMesh(new BoxGeometry(), undefined, 2))).rejects.toEqual(
    failure('unsupported', /instanced/),
  );
  const mesh = new PatchMesh(await smoothCube());
  expect(() => (mesh.detail = { rate: 0 })).toThrow(failure('bad-option', /rate/));
});
