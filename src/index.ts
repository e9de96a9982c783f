/// <reference types="@webgpu/types" preserve="true" />
export { PatchloomError, type ErrorCode } from './errors.js';
export { exportMesh, type ExportOptions, type MeshFormat } from './export-mesh.js';
export { loadModel, saveModel, type LoadOptions } from './formats/load.js';
export { Evaluator } from './gpu/evaluator.js';
export type { Displacement } from './gpu/finish.js';
export type { FrameStats } from './gpu/read-frame.js';
export { Tessellator, type TessellatorOptions } from './gpu/tessellator.js';
export { customModel, type CustomSurface } from './model/custom-model.js';
export type { Group, Model } from './model/model.js';
export { closestPoint } from './operations/closest-point.js';
export { evaluate, type Samples } from './operations/evaluate.js';
export { pick } from './operations/pick.js';
export type { SurfacePoint } from './operations/span-tree.js';
export type { Detail } from './tessellation/detail.js';
export type { Mesh, MeshGroup } from './tessellation/mesh.js';
export { tessellate } from './tessellation/tessellate.js';
