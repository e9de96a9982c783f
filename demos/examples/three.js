import { PatchLoader } from 'patchloom/three';
import * as THREE from 'three/webgpu';

const renderer = new THREE.WebGPURenderer({ antialias: true });
renderer.setSize(innerWidth, innerHeight);
renderer.shadowMap.enabled = true;
document.body.append(renderer.domElement);

const scene = new THREE.Scene();
const camera = new THREE.PerspectiveCamera(35, innerWidth / innerHeight, 0.1, 100);
const sun = new THREE.DirectionalLight('white', 2.5);
sun.position.set(4, 6, 3);
sun.castShadow = true;
const floor = new THREE.Mesh(new THREE.CircleGeometry(9).rotateX(-Math.PI / 2), new THREE.MeshStandardMaterial());
floor.receiveShadow = true;
scene.add(sun, floor, new THREE.HemisphereLight('#bcd4ff', '#40342a', 0.8));

const stripes = new THREE.DataTexture(new Uint8Array([235, 110, 40, 255, 250, 240, 220, 255]), 2, 1);
stripes.wrapS = THREE.RepeatWrapping;
stripes.repeat.x = 6;
stripes.colorSpace = THREE.SRGBColorSpace;
stripes.needsUpdate = true;

// Patchloom: the cage becomes a smooth mesh, whose triangles follow the camera.
const lantern = await new PatchLoader().loadAsync('lantern.obj');
lantern.material = new THREE.MeshStandardMaterial({ map: stripes, roughness: 0.4 });
lantern.castShadow = true;
lantern.position.y = -lantern.model.bounds.min[1];
scene.add(lantern);

renderer.setAnimationLoop((time) => {
  camera.position.setFromSphericalCoords(9 + 4 * Math.sin(time / 2000), 1.15, time / 6000);
  camera.lookAt(lantern.position);
  renderer.render(scene, camera);
});
