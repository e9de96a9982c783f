// What the tests of the three.js adapter use inside the browser.
import * as THREE from 'three/webgpu';
import { device } from './gpu.js';

export * from './page.js';
export * from '../../src/three/index.ts';
export * from '../../src/worker/index.ts';
export { WebGLRenderer } from 'three';
export * as TSL from 'three/tsl';
export { THREE };

export const SIZE = 128;

/** A sun above a white floor, and a camera that looks down at it aslant. */
export async function stage(renderer = new THREE.WebGPURenderer({ device })) {
  await renderer.init?.();
  renderer.setSize(SIZE, SIZE);
  renderer.shadowMap.enabled = true;
  const [scene, camera] = [new THREE.Scene(), new THREE.PerspectiveCamera(40, 1, 0.1, 200)];
  const sun = Object.assign(new THREE.DirectionalLight('white', 3), { castShadow: true });
  const floor = new THREE.Mesh(new THREE.PlaneGeometry(40, 40).rotateX(-Math.PI / 2), new THREE.MeshStandardMaterial());
  sun.position.set(0, 20, 0.01);
  floor.position.y = -2;
  floor.receiveShadow = true;
  camera.position.set(0, 3, 6);
  camera.lookAt(0, -0.5, 0);
  scene.add(sun, floor, new THREE.AmbientLight('white', 0.3));

  /** Draws a frame, and gives the share of its pixels that pass a test. */
  const shareOf = async (...tests) => {
    await new Promise(requestAnimationFrame);
    renderer.render(scene, camera);
    const context = new OffscreenCanvas(SIZE, SIZE).getContext('2d');
    context.drawImage(renderer.domElement, 0, 0);
    const { data } = context.getImageData(0, 0, SIZE, SIZE);
    const pixels = Array.from({ length: SIZE * SIZE }, (_, at) => data.subarray(4 * at, 4 * at + 3));
    return tests.map((isWanted) => pixels.filter(isWanted).length / pixels.length);
  };
  return { renderer, scene, camera, shareOf };
}

export const isRed = ([red, green, blue]) => red > 2 * Math.max(green, blue) && red > 40;
export const isBlue = ([red, green, blue]) => blue > 2 * Math.max(green, red) && blue > 40;
export const isShadow = ([red, green, blue]) => red > 30 && red < 130 && red === green && red === blue;

/** Counts the buffers that are alive, and the calls that map one, while `work` runs. */
export async function watchingBuffers(work) {
  const watched = { alive: new Set(), mappings: 0 };
  const [{ createBuffer }, { destroy, mapAsync }] = [GPUDevice.prototype, GPUBuffer.prototype];
  GPUDevice.prototype.createBuffer = function (descriptor) {
    const buffer = createBuffer.call(this, descriptor);
    watched.mappings += Number(Boolean(descriptor.mappedAtCreation));
    watched.alive.add(buffer);
    return buffer;
  };
  GPUBuffer.prototype.destroy = function () {
    watched.alive.delete(this);
    destroy.call(this);
  };
  GPUBuffer.prototype.mapAsync = function (...args) {
    watched.mappings++;
    return mapAsync.apply(this, args);
  };
  await work().finally(() => {
    GPUDevice.prototype.createBuffer = createBuffer;
    Object.assign(GPUBuffer.prototype, { destroy, mapAsync });
  });
  return { alive: [...watched.alive].map(({ label }) => label), mappings: watched.mappings };
}
