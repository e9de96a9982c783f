// What tests use inside the browser. `inChrome` hands this module to their functions.
export * from '../../src/index.ts';
export * as vec from '../../src/math/vec3.ts';
export { Camera } from '../../src/render/camera.ts';
export { optionsFor } from '../../src/render/shading.ts';
export * from './gpu.js';
export * from './judge-frames.js';
export * from './judge-views.js';
export * from './random-models.js';
export * from './measure.js';
export * from './shapes.js';
export * from './views.js';
export * from './cages.js';
export * from './assemblies.js';
