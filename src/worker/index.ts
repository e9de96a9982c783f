export { loadModelInWorker } from './load.js';
export { packModel, unpackModel, type PackedModel } from './pack.js';
