import { BackSide, FrontSide, Matrix4, Vector2, Vector3, type Intersection, type Mesh, type Raycaster } from 'three';
import { addScaled, dot, length, type Vec3 } from '../math/vec3.js';
import type { Model } from '../model/model.js';
import { pick } from '../operations/pick.js';
import { patchPoint } from '../patches/evaluate.js';
import { attributeAt } from '../tessellation/sharing.js';

/** A ray that grazes the surface could meet it without end. */
const MOST_HITS = 32;

/**
 * Where a ray meets the true surface, on the sides that the materials show. `faceIndex` is the patch, and
 * `instanceId` the placement of its part.
 */
export function intersectModel(
  object: Mesh,
  model: Model,
  materialIndices: number[],
  raycaster: Raycaster,
): Intersection[] {
  const ray = raycaster.ray.clone().applyMatrix4(new Matrix4().copy(object.matrixWorld).invert());
  const { patchGroup, patchUvs, textures } = model.structure;
  const direction: Vec3 = ray.direction.toArray();
  const hits: Intersection[] = [];
  let start: Vec3 = ray.origin.toArray();
  for (let count = 0; count < MOST_HITS && dot(direction, direction) > 0; count++) {
    const hit = pick(model, start, direction);
    if (!hit) break;
    const { patch, u, v } = hit;
    start = addScaled(hit.position, direction, 1e-7 * model.size + 1e-13 * length(hit.position));
    const point = new Vector3(...hit.position).applyMatrix4(object.matrixWorld);
    const distance = raycaster.ray.origin.distanceTo(point);
    if (distance > raycaster.far) break;
    const materialIndex = materialIndices[patchGroup[patch]];
    const material = Array.isArray(object.material) ? object.material[materialIndex] : object.material;
    if (
      !material ||
      distance < raycaster.near ||
      material.side === (dot(hit.normal, direction) < 0 ? BackSide : FrontSide)
    )
      continue;
    const uv = textures
      ? patchPoint(textures[patch], u, v)
      : patchUvs && [0, 1].map((k) => attributeAt(patchUvs, 2, patch, u, v, k));
    const normal = new Vector3(...hit.normal);
    const face = { a: 0, b: 0, c: 0, normal: normal.clone(), materialIndex };
    hits.push({
      distance,
      point,
      object,
      normal,
      face,
      faceIndex: patch,
      ...(hit.placement !== undefined && { instanceId: hit.placement }),
      ...(uv && { uv: new Vector2(uv[0], uv[1]) }),
    });
  }
  return hits;
}
