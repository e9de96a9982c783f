export { PatchLoader, type PatchLoaderOptions } from './patch-loader.js';
export { PatchMesh, type MeshDetail, type PatchMeshOptions } from './patch-mesh.js';
export { cageOfGeometry, type GeometryCage } from './polygons.js';
export { smoothMesh, type SmoothOptions } from './smooth.js';
