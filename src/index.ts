/// <reference types="@webgpu/types" preserve="true" />
export { curveThrough, raiseDegree, sampleCurve, splitCurve, type Curve, type CurveSample } from './curves/curve.js';
export {
  generalizedCurve,
  type GeneralizedCurve,
  type GeneralizedDefinition,
  type SpanSpace,
} from './curves/generalized/index.js';
export { localCurve } from './curves/local.js';
export { PatchloomError, type ErrorCode } from './errors.js';
export { exportMesh, type ExportMeshOptions, type MeshFormat } from './export-mesh.js';
export { exportCad, type CadFile, type CadFormat, type ExportCadOptions } from './formats/export-cad.js';
export { loadModel, modelFromCurves, modelFromPolygons, saveModel } from './formats/load.js';
export type { LoadOptions, SurfaceName } from './formats/load-options.js';
export type { Content } from './formats/decode.js';
export { Evaluator } from './gpu/evaluator.js';
export type { Displacement } from './gpu/finish.js';
export type { FrameStats } from './gpu/read-frame.js';
export { Tessellator, type TessellatorOptions } from './gpu/tessellator.js';
export type { VertexFormat } from './gpu/vertex-format.js';
export type { Box } from './math/box.js';
export type { Vec3 } from './math/vec3.js';
export { customModel, type CustomSurface } from './model/custom-model.js';
export type { Group, Model, ModelPart } from './model/model.js';
export type { FaceChoice } from './model/network.js';
export type { Polygons } from './model/polygons.js';
export { closestPoint } from './operations/closest-point.js';
export { evaluate, type Samples } from './operations/evaluate.js';
export { heal, type HealedSeam, type Healing, type HealOptions } from './operations/heal/index.js';
export {
  intersect,
  type Branch,
  type Contact,
  type Intersection,
  type IntersectOptions,
  type Plane,
} from './operations/intersect/index.js';
export { offset, type Offset, type OffsetOptions } from './operations/offset/index.js';
export {
  bendPlate,
  type BentPlate,
  type PlateOptions,
  type PlatePeak,
  type PlateSample,
} from './operations/plate/index.js';
export { pick } from './operations/pick.js';
export { rationalForm, type RationalPatch } from './operations/rational.js';
export type { SurfacePoint } from './operations/span-tree.js';
export type { RunOptions } from './run-steps.js';
export type { Rounding } from './surfacing/rounding.js';
export type { Detail, ToleranceDetail, UniformDetail, ViewDetail } from './tessellation/detail.js';
export type { Mesh, MeshGroup } from './tessellation/mesh.js';
export { tessellate } from './tessellation/tessellate.js';
