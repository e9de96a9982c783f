import { Vector3, type BufferGeometry, type Mesh } from 'three';
import { PatchloomError } from '../errors.js';
import type { LoadOptions } from '../formats/load-options.js';
import { modelFromPolygons } from '../formats/load.js';
import type { Model } from '../model/model.js';
import { PatchMesh, type PatchMeshOptions } from './patch-mesh.js';
import { cageOfGeometry } from './polygons.js';

export interface SmoothOptions extends LoadOptions, Omit<PatchMeshOptions, 'materialIndices'> {
  /** Whether triangles are paired into the quads that they were made from. Default: true. */
  quads?: boolean;
}

const scratch = new Vector3();

/** Stands in for its parent, the cage, and takes that mesh's morphed and skinned vertices as its points. */
class SmoothMesh extends PatchMesh {
  private readonly posed: Float64Array;
  private version = -1;

  /** `vertices` are those of `source` that the model's points stand for. */
  constructor(
    model: Model,
    material: Mesh['material'],
    options: PatchMeshOptions,
    private readonly source: BufferGeometry,
    private readonly vertices: Uint32Array,
  ) {
    super(model, material, options);
    this.posed = model.points;
  }

  override dispose(): void {
    super.dispose();
    if (this.parent?.layers.mask === 0) this.parent.layers.mask = this.layers.mask;
    this.removeFromParent();
  }

  protected override twin(): PatchMesh {
    return new SmoothMesh(
      this.model,
      this.material,
      { ...this.options, detail: this.detail },
      this.source,
      this.vertices,
    );
  }

  protected override follow(): void {
    const [cage, { position }] = [this.parent as Mesh | null, this.source.attributes];
    const version = 'data' in position ? position.data.version : position.version;
    if (cage?.geometry !== this.source || (isRigid(cage) && version === this.version)) return;
    this.version = version;
    const { posed } = this;
    let hasMoved = false;
    this.vertices.forEach((vertex, point) => {
      const { x, y, z } = cage.getVertexPosition(vertex, scratch);
      hasMoved ||= x !== posed[3 * point] || y !== posed[3 * point + 1] || z !== posed[3 * point + 2];
      scratch.toArray(posed, 3 * point);
    });
    if (hasMoved) this.setPoints(posed);
  }
}

const isRigid = (mesh: Mesh): boolean => !('isSkinnedMesh' in mesh) && !mesh.morphTargetInfluences;

/**
 * Draws a mesh as the smooth surface of its cage, with the same materials. The mesh stays in the scene, unseen, so
 * that animations still drive it, and the surface follows its transform, morph targets and skeleton. Disposing of the
 * surface shows the mesh again, and smoothing it again replaces the surface.
 *
 * @example
 * const surface = await smoothMesh(gltf.scene.getObjectByName('Body'));
 */
export async function smoothMesh(
  mesh: Mesh,
  { detail, maxTriangles, displacement, quads, ...options }: SmoothOptions = {},
): Promise<PatchMesh> {
  if (mesh && ('isInstancedMesh' in mesh || 'isBatchedMesh' in mesh))
    throw new PatchloomError('unsupported', 'an instanced or batched mesh cannot be smoothed');
  const source = mesh?.geometry;
  const { vertices, materialIndices, ...polygons } = cageOfGeometry(source, {
    quads,
    groups: Array.isArray(mesh?.material),
  });
  const model = await modelFromPolygons(polygons, options);
  const surface = new SmoothMesh(
    model,
    mesh.material,
    { detail, maxTriangles, displacement, materialIndices },
    source,
    vertices,
  );
  for (const earlier of mesh.children.filter((child) => child instanceof SmoothMesh)) earlier.dispose();
  const { castShadow, receiveShadow, renderOrder } = mesh;
  // A pose is known only when the mesh is drawn, and then the tessellator culls it.
  Object.assign(surface, {
    castShadow,
    receiveShadow,
    renderOrder,
    frustumCulled: mesh.frustumCulled && isRigid(mesh),
  });
  surface.layers.mask = mesh.layers.mask;
  mesh.add(surface).layers.disableAll();
  return surface;
}
