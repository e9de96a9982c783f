import { counted, PatchloomError } from '../errors.js';
import { assemblyOf } from '../model/assembly.js';
import { checkModel, type Model } from '../model/model.js';
import { MOST_SEGMENTS } from './bands.js';
import { checkDetail, type Detail } from './detail.js';
import { writeIndices } from './indices.js';
import { dropUnusedVertices, meshGroups, type Mesh } from './mesh.js';
import { placedTriangles } from './place-sums.js';
import { placeMesh } from './place.js';
import { layOut, planFrame, type Layout, type Plan } from './plan.js';
import { tilingOf, type Tiling } from './tiling.js';
import { writeVertices } from './vertices.js';

const MOST_TRIANGLES = 50e6;

/**
 * Tessellates a model in f64 without a GPU: the reference for `Tessellator`. At a `rate` both give the same indices.
 *
 * @example
 * const { positions, normals, indices } = tessellate(model, { tolerance: 1e-3 * model.size });
 */
export function tessellate(model: Model, detail: Detail): Mesh<Float64Array> {
  checkModel(model);
  checkDetail(detail);
  const tiling = tilingOf(model);
  const plan = planFrame(model, tiling, detail);
  const layout = layOut(tiling, plan);
  const assembly = assemblyOf(model.structure);
  const triangles = assembly
    ? placedTriangles(assembly, tiling, layout, plan.instances!)
    : layout.firstTriangle[tiling.tiles.length];
  if (plan.capped || triangles > MOST_TRIANGLES) {
    const need = plan.capped ? `over ${MOST_SEGMENTS} segments across one span` : counted(triangles, 'triangle');
    throw new PatchloomError(
      'limit',
      `this detail needs ${need}, too many for one mesh in memory; ask for less, or use exportMesh`,
    );
  }
  const mesh = meshOf(model, tiling, plan, layout);
  return assembly ? placeMesh(assembly, mesh, plan.instances) : mesh;
}

/** The parts of an assembly come once each, in their own coordinates. */
export function meshOf(model: Model, tiling: Tiling, plan: Plan, layout: Layout): Mesh<Float64Array> {
  return dropUnusedVertices({
    indices: writeIndices(tiling, plan, layout),
    groups: meshGroups(
      model.groups,
      Array.from(tiling.drawOrder.start, (place) => layout.firstTriangle[place]),
    ),
    ...writeVertices(model, tiling, plan, layout),
  } as Mesh<Float64Array>);
}
