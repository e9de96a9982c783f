/// <reference types="@webgpu/types" preserve="true" />
export { curveThrough, raiseDegree, sampleCurve, splitCurve, type Curve, type CurveSample } from './curves/curve.js';
export {
  generalizedCurve,
  type GeneralizedBasis,
  type GeneralizedCurve,
  type GeneralizedDefinition,
  type SpanSpace,
} from './curves/generalized/index.js';
export { localCurve, type LocalSplineOptions } from './curves/local.js';
export { PatchloomError, type ErrorCode } from './errors.js';
export { exportMesh, type ExportOptions, type MeshFormat } from './export-mesh.js';
export { exportCad, type CadFile, type CadFormat, type CadOptions } from './formats/export-cad.js';
export { loadModel, modelFromCurves, modelFromPolygons, saveModel } from './formats/load.js';
export type { LoadOptions } from './formats/load-options.js';
export { Evaluator } from './gpu/evaluator.js';
export type { Displacement } from './gpu/finish.js';
export type { FrameStats } from './gpu/read-frame.js';
export { Tessellator, type TessellatorOptions } from './gpu/tessellator.js';
export type { VertexFormat } from './gpu/vertex-format.js';
export { customModel, type CustomSurface } from './model/custom-model.js';
export type { Group, Model, ModelPart } from './model/model.js';
export type { FaceChoice } from './model/network.js';
export type { Polygons } from './model/polygons.js';
export { closestPoint } from './operations/closest-point.js';
export { evaluate, type Samples } from './operations/evaluate.js';
export * from './operations/heal/index.js';
export * from './operations/intersect/index.js';
export * from './operations/offset/index.js';
export * from './operations/plate/index.js';
export { pick } from './operations/pick.js';
export { rationalForm, type RationalPatch } from './operations/rational.js';
export type { SurfacePoint } from './operations/span-tree.js';
export type { Detail } from './tessellation/detail.js';
export type { Mesh, MeshGroup } from './tessellation/mesh.js';
export { tessellate } from './tessellation/tessellate.js';
