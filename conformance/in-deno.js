// Runs in Deno, whose WebGPU is wgpu with the Naga compiler, as Firefox's is. It prints what it found as JSON.
import { cageLines } from '../src/render/lines.ts';
import { renderPicture } from '../src/render/picture.ts';
import { optionsFor, SHADINGS } from '../src/render/shading.ts';
import * as page from '../test/support/page.js';

const { device, CLOSED, CUBE, RANDOM_KINDS, Tessellator } = page;
const SHADERS = import.meta.glob('../{shaders,demos}/**/*.wgsl', { query: '?raw', import: 'default', eager: true });

const unseen = new Set(Object.keys(SHADERS));
const createShaderModule = device.createShaderModule.bind(device);
device.createShaderModule = (descriptor) => {
  for (const path of unseen) if (descriptor.code.includes(SHADERS[path])) unseen.delete(path);
  return createShaderModule(descriptor);
};

const texturedCube = () => {
  const faces = CUBE.faces.map((face) => `f ${face.map((vertex, k) => `${vertex + 1}/${k + 1}`).join(' ')}`);
  const vertices = CUBE.points.map((point, i) => `v ${point.join(' ')} 1 0 ${i / 8}`);
  return page.loadModel([...vertices, 'vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1', ...faces].join('\n'), { uvRule: 'smooth' });
};
const MODELS = {
  ...RANDOM_KINDS,
  ...CLOSED,
  'blended cube': () => page.smoothCube({ surface: 'catmull-clark-c2' }),
  'textured cube': texturedCube,
  assembly: async () => page.assemble(await page.mixedParts()),
};

const meshes = {};
for (const [name, make] of Object.entries(MODELS)) {
  const model = await make(page.seeded(1));
  const vertexFormat = name === 'assembly' ? 'compact' : 'full';
  const options = { maxTriangles: 200_000, threadShape: 'vertices', vertexFormat, wideTries: 1 };
  const tessellator = await Tessellator.create(device, model, options);
  if (model.linear) tessellator.setPoints(model.points);
  const tolerance = 1e-3 * model.size;
  const [uniform, adaptive] = [
    await page.frameOf(tessellator, { rate: 7 }),
    await page.frameOf(tessellator, { tolerance }),
  ];
  meshes[name] = {
    ...page.difference(uniform, page.tessellate(model, { rate: 7 }), model.size),
    againstCpu: adaptive.indices.length / page.tessellate(model, { tolerance }).indices.length,
  };
  tessellator.destroy();
}

const model = await CLOSED.house();
await (await page.Evaluator.create(device, model)).evaluate(page.randomQueries(model, 10));
const texture = device.createTexture({ size: [1, 1], format: 'r8unorm', usage: GPUTextureUsage.TEXTURE_BINDING });
await page.gpuMesh(model, { rate: 2 }, { displacement: { texture, amplitude: 0.1 } });
device.createShaderModule({ code: SHADERS['../demos/character/pose.wgsl'] });

const colours = {};
for (const shading of SHADINGS) {
  const tessellator = await Tessellator.create(device, model, optionsFor(shading));
  const camera = new page.Camera();
  camera.frame(model, 1);
  const scene = { tessellator, camera, shading, overlays: [cageLines(model)] };
  const { rgba } = await renderPicture(device, scene, { rate: 4 }, [64, 64]);
  colours[shading] = new Set(new Uint32Array(rgba.buffer)).size;
}
console.log(JSON.stringify({ meshes, colours, unseen: [...unseen], errors: page.gpuErrors }));
globalThis.Deno.exit(0);
