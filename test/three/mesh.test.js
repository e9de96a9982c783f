import { expect, test } from 'vitest';
import { useChrome } from '../support/in-chrome.js';

const inChrome = useChrome('/test/support/three-page.js');

test('a textured mesh is lit, casts a shadow, follows the camera, and maps no buffer in a frame', async () => {
  const result = await inChrome(async ({ THREE, ...page }) => {
    const { renderer, scene, camera, shareOf } = await page.stage();
    const map = Object.assign(new THREE.DataTexture(new Uint8Array([255, 0, 0, 255, 0, 0, 255, 255]), 2, 1), {
      needsUpdate: true,
    });
    const mesh = new page.PatchMesh(await page.smoothCube(), new THREE.MeshStandardMaterial({ map }));
    mesh.castShadow = true;
    scene.add(mesh);
    const preview = await shareOf(page.isRed);
    await mesh.prepare(renderer);
    const shares = await shareOf(page.isRed, page.isBlue, page.isShadow);
    const near = (await mesh.tessellator.stats()).triangles;
    camera.position.multiplyScalar(6);
    const { mappings } = await page.watchingBuffers(shareOf);
    return { preview, shares, near, far: (await mesh.tessellator.stats()).triangles, mappings };
  });
  for (const share of [...result.preview, ...result.shares]) expect(share).toBeGreaterThan(0.015);
  expect([result.far < result.near / 3, result.mappings]).toEqual([true, 0]);
});

test('a caster outside the view has the shadow of its true shape', async () => {
  const [patches, dense] = await inChrome(async ({ THREE, ...page }) => {
    const { renderer, scene, shareOf } = await page.stage();
    const model = await page.loadPatches(page.sphere());
    const ball = new page.PatchMesh(model);
    await ball.prepare(renderer);
    const shares = [];
    for (const mesh of [ball, new THREE.Mesh(new THREE.SphereGeometry(1, 128, 64))]) {
      scene.add(Object.assign(mesh, { castShadow: true }));
      mesh.position.y = 12;
      mesh.scale.set(2, 1, 1);
      shares.push(...(await shareOf(page.isShadow)));
      scene.remove(mesh);
    }
    return shares;
  });
  expect([dense > 0.05, patches / dense]).toEqual([true, expect.closeTo(1, 1.5)]);
});

test.each(['WebGPU', 'WebGL', 'WebGPURenderer on WebGL'])(
  'with %s, groups get their materials and points move',
  async (kind) => {
    const [before, after, isPlain] = await inChrome(async ({ THREE, ...page }, name) => {
      const made = {
        WebGL: () => new page.WebGLRenderer(),
        'WebGPURenderer on WebGL': () => new THREE.WebGPURenderer({ forceWebGL: true }),
      };
      const { renderer, scene, shareOf } = await page.stage(made[name]?.());
      const text = page.objOf(page.CUBE).replace(/^f/gm, (f, at) => `usemtl ${at % 4 ? 'one' : 'other'}\n${f}`);
      const mesh = await new page.PatchLoader().loadAsync(URL.createObjectURL(new Blob([text])));
      const blue =
        name === 'WebGL'
          ? new THREE.MeshBasicMaterial({ color: 'blue' })
          : new THREE.MeshBasicNodeMaterial({ colorNode: page.TSL.vec3(0, 0, 1) });
      mesh.material = [new THREE.MeshBasicMaterial({ color: 'red' }), blue];
      scene.add(mesh);
      await mesh.prepare(renderer);
      const first = await shareOf(page.isRed, page.isBlue);
      mesh.setPoints(mesh.model.points.map((x) => 1.5 * x));
      await shareOf();
      return [first, await shareOf(page.isRed, page.isBlue), mesh.geometry.index.count > 100];
    }, kind);
    expect([Math.min(...before) > 0.01, isPlain]).toEqual([true, kind !== 'WebGPU']);
    expect((after[0] + after[1]) / (before[0] + before[1])).toBeCloseTo(2.28, 0.7);
  },
);

test.each(['morph', 'skin'])('a cage that follows its %s matches the CPU', async (kind) => {
  const { error, patches, moved, restored } = await inChrome(async ({ THREE, ...page }, name) => {
    const { renderer, scene, shareOf } = await page.stage();
    const geometry = new THREE.BoxGeometry(1, 2, 1, 1, 2, 1);
    const rest = page.pointsOf(geometry.attributes.position.array);
    const attribute = (valueAt, width) => new THREE.Float32BufferAttribute(rest.flatMap(valueAt), width);
    const bones = [new THREE.Bone(), new THREE.Bone()];
    if (name === 'morph') geometry.morphAttributes.position = [attribute(([x, y, z]) => [x * (2 + y), y, z], 3)];
    geometry.setAttribute(
      'skinIndex',
      attribute(() => [0, 1, 0, 0], 4),
    );
    geometry.setAttribute(
      'skinWeight',
      attribute(([, y]) => [(1 - y) / 2, (1 + y) / 2, 0, 0], 4),
    );
    const cage = new THREE[name === 'morph' ? 'Mesh' : 'SkinnedMesh'](geometry, new THREE.MeshStandardMaterial());
    scene.add(cage.add(bones[0].add(bones[1])));
    cage.bind?.(new THREE.Skeleton(bones));
    const surface = await page.smoothMesh(cage, { detail: { rate: 6 } });
    const model = surface.model;
    await surface.prepare(renderer);
    await shareOf();
    if (name === 'morph') cage.morphTargetInfluences[0] = 0.5;
    bones[1].rotation.z = Math.PI / 2;
    await shareOf();
    const pose = ([x, y, z]) =>
      name === 'morph' ? [x * (1.5 + y / 2), y, z] : page.vec.lerp([x, y, z], [-y, x, z], (1 + y) / 2);
    const [gpu, cpu] = [
      await surface.tessellator.read(),
      page.tessellate(model.withPoints(Float64Array.from(page.pointsOf(model.points).flatMap(pose))), { rate: 6 }),
    ];
    surface.dispose();
    const differences = [cpu, page.tessellate(model, { rate: 6 })].map(
      (mesh) => page.difference(gpu, mesh, 1).position,
    );
    return {
      error: differences[0],
      moved: differences[1],
      patches: model.patchCount,
      restored: [cage.layers.mask, surface.parent],
    };
  }, kind);
  expect([patches, error < 1e-6, moved > 0.1, restored]).toEqual([10, true, true, [1, null]]);
});

test('a ray meets the true surface, through the transform, on the sides that are shown', async () => {
  const [front, both] = await inChrome(async ({ THREE, ...page }) => {
    const mesh = new page.PatchMesh(await page.loadPatches(page.sphere()));
    mesh.position.x = 5;
    mesh.scale.z = 2;
    mesh.updateMatrixWorld();
    const distances = () =>
      new THREE.Raycaster(new THREE.Vector3(5.6, 0, 9), new THREE.Vector3(0, 0, -1))
        .intersectObject(mesh)
        .map(({ distance }) => distance);
    return [distances(), (mesh.material.side = THREE.DoubleSide) && distances()];
  });
  expect([front, both]).toEqual([[7.4], [7.4, 10.6]].map((list) => list.map((x) => expect.closeTo(x, 9))));
});

test('200 meshes that are made and disposed of leave no buffer', async () => {
  const { alive } = await inChrome(async ({ THREE, ...page }) => {
    const { renderer, scene } = await page.stage();
    const [model, material, camera] = [
      await page.smoothCube(),
      new THREE.MeshBasicMaterial(),
      new THREE.PerspectiveCamera(),
    ];
    scene.clear();
    const cycle = async (index) => {
      const mesh = new page.PatchMesh(model, material, { maxTriangles: 2000, detail: { rate: 2 } });
      scene.add(mesh.translateZ(-5));
      const preparing = mesh.prepare(renderer);
      // Some are disposed of before they are ready, and some have moved.
      if (index % 4 > 0) await preparing;
      if (index % 4 > 2) mesh.setPoints(model.points);
      renderer.render(scene, camera);
      mesh.removeFromParent().dispose();
      await preparing;
    };
    await cycle(1);
    return page.watchingBuffers(async () => {
      for (const index of page.range(200)) await cycle(index);
    });
  });
  expect(alive).toEqual([]);
});

test('the loader tells of a bad file by its name, and can be stopped', async () => {
  const messages = await inChrome(async (page) => {
    const loader = new page.PatchLoader();
    const [bad, stopped] = [
      await page.failureOf(() => loader.parseAsync('v 0 0 0\nf 1 2 3\n', 'bad.obj')),
      loader.parseAsync(page.objOf(page.CUBE)),
    ];
    loader.abort();
    return [bad, await stopped.catch(({ name }) => name)];
  });
  expect(messages).toEqual([{ code: 'bad-index', message: expect.stringMatching(/^bad.obj: line 2/) }, 'AbortError']);
});

test('an assembly is drawn and hit in each of its places, a mirrored one too', async () => {
  const { placed, separate, hits } = await inChrome(async ({ THREE, ...page }) => {
    const { renderer, scene, shareOf } = await page.stage();
    const ball = await page.CLOSED.sphere();
    const maps = [page.shifted(-1.2, 0, 0), page.chain(page.shifted(1.2, 0, 0), page.scaled(-0.5))];
    const material = new THREE.MeshStandardMaterial({ color: 'red' });
    const mesh = new page.PatchMesh(page.assemble([{ model: ball, maps }]), material);
    await mesh.prepare(renderer);
    scene.add(mesh);
    const [placed] = await shareOf(page.isRed);
    const ray = new THREE.Raycaster(new THREE.Vector3(-5, 0.1, 0.1), new THREE.Vector3(1, 0, 0));
    const hits = ray.intersectObject(mesh).map(({ instanceId, point }) => [instanceId, point.x.toFixed(2)]);
    scene.remove(mesh);
    for (const radius of [1, 0.5])
      scene.add(new THREE.Mesh(new THREE.SphereGeometry(radius, 64, 32).translate(3.6 - 4.8 * radius, 0, 0), material));
    return { placed, separate: (await shareOf(page.isRed))[0], hits };
  });
  expect(placed / separate).toBeCloseTo(1, 1);
  expect(hits).toEqual([
    [0, '-2.19'],
    [1, '0.72'],
  ]);
});
