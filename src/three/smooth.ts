import { Vector3, type Mesh, type SkinnedMesh } from 'three';
import type { LoadOptions } from '../formats/load-options.js';
import { modelFromPolygons } from '../formats/load.js';
import type { Model } from '../model/model.js';
import { PatchMesh, type PatchMeshOptions } from './patch-mesh.js';
import { cageOfGeometry, type GeometryCage } from './polygons.js';

export interface SmoothOptions extends LoadOptions, Omit<PatchMeshOptions, 'materialIndices'> {
  /** Whether triangles are paired into the quads that they were made from. Default: true. */
  quads?: boolean;
}

const scratch = new Vector3();

/** Stands in for its cage, and takes that mesh's morphed and skinned vertices as its points. */
class SmoothMesh extends PatchMesh {
  private readonly posed: Float64Array;
  private readonly vertices: Uint32Array;
  private readonly isRigid: boolean;
  private version: number;

  constructor(
    private readonly cage: Mesh,
    model: Model,
    { vertices, materialIndices }: GeometryCage,
    options: PatchMeshOptions,
  ) {
    super(model, cage.material, { ...options, materialIndices });
    [this.posed, this.vertices, this.version] = [model.points, vertices, versionOf(cage)];
    this.isRigid = !(cage as SkinnedMesh).isSkinnedMesh && !cage.morphTargetInfluences;
    // A pose is known only when the mesh is drawn, and then the tessellator culls it.
    this.frustumCulled = this.isRigid;
    this.castShadow = cage.castShadow;
    this.receiveShadow = cage.receiveShadow;
    this.renderOrder = cage.renderOrder;
    this.layers.mask = cage.layers.mask;
    cage.add(this).layers.disableAll();
  }

  override dispose(): void {
    super.dispose();
    this.cage.layers.mask = this.layers.mask;
    this.removeFromParent();
  }

  protected override follow(): void {
    if (this.isRigid && this.version === versionOf(this.cage)) return;
    this.version = versionOf(this.cage);
    const { cage, posed } = this;
    let hasMoved = false;
    this.vertices.forEach((vertex, point) => {
      const { x, y, z } = cage.getVertexPosition(vertex, scratch);
      hasMoved ||= x !== posed[3 * point] || y !== posed[3 * point + 1] || z !== posed[3 * point + 2];
      scratch.toArray(posed, 3 * point);
    });
    if (hasMoved) this.setPoints(posed);
  }
}

function versionOf({
  geometry: {
    attributes: { position },
  },
}: Mesh): number {
  return 'data' in position ? position.data.version : position.version;
}

/**
 * Draws a mesh as the smooth surface of its cage, with the same materials. The mesh stays in the scene, unseen, so
 * that animations still drive it, and the surface follows its transform, morph targets and skeleton. Disposing of the
 * surface shows the mesh again.
 *
 * @example
 * const surface = await smoothMesh(gltf.scene.getObjectByName('Body'));
 */
export async function smoothMesh(
  mesh: Mesh,
  { detail, maxTriangles, displacement, quads, ...options }: SmoothOptions = {},
): Promise<PatchMesh> {
  const cage = cageOfGeometry(mesh?.geometry, { quads });
  return new SmoothMesh(mesh, await modelFromPolygons(cage, options), cage, { detail, maxTriangles, displacement });
}
