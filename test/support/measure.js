// Judges meshes from their arrays alone.
import { closestPoint, evaluate } from '../../src/index.ts';
import { buildBoxTree, searchBoxTree } from '../../src/math/box-tree.ts';
import { boxOf, distanceToBox } from '../../src/math/box.ts';
import { addScaled, angle, clamp, cross, DEGREE, distance, dot, length, pointAt, sub } from '../../src/math/vec3.ts';
import { Model } from '../../src/model/model.ts';
import { patchJet } from '../../src/patches/evaluate.ts';
import { range, seeded } from './shapes.js';

export const SOUND = { open: 0, nonManifold: 0, misoriented: 0, collapsed: 0, notFinite: 0, badNormals: 0 };

/** For each vertex, the first one with exactly its position. */
function firstAtPosition(positions) {
  const count = positions.length / 3;
  // Adding zero turns -0 into 0.
  const bits = new Uint32Array(Float64Array.from(positions).map((x) => x + 0).buffer);
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * count + 1))).fill(-1);
  const isSame = (a, b) =>
    positions[a] === positions[b] && positions[a + 1] === positions[b + 1] && positions[a + 2] === positions[b + 2];
  return new Uint32Array(count).map((_, vertex) => {
    let slot = 0;
    for (let k = 0; k < 6; k++) slot = Math.imul(slot ^ (slot >>> 15) ^ bits[6 * vertex + k], 0x9e3779b1);
    slot = (slot ^ (slot >>> 15)) & (slots.length - 1);
    while (slots[slot] >= 0 && !isSame(3 * slots[slot], 3 * vertex)) slot = (slot + 1) & (slots.length - 1);
    return slots[slot] < 0 ? (slots[slot] = vertex) : slots[slot];
  });
}

/** Counts faults, with vertices joined only where their positions are exactly equal. */
export function faultsOf({ positions, normals, indices }) {
  const faults = { ...SOUND };
  const count = positions.length / 3;
  for (let at = 0; at < positions.length; at++) if (!Number.isFinite(positions[at])) faults.notFinite++;
  for (let at = 0; at < positions.length; at += 3) {
    const square = normals[at] ** 2 + normals[at + 1] ** 2 + normals[at + 2] ** 2;
    if (!(Math.abs(Math.sqrt(square) - 1) < 1e-5)) faults.badNormals++;
  }
  const pointOf = firstAtPosition(positions);
  // Each edge as its lesser point, its greater one and its direction, so that sorting brings its uses together.
  const uses = new Float64Array(indices.length);
  for (let at = 0; at < uses.length; at++) {
    const a = pointOf[indices[at]];
    const b = pointOf[indices[at % 3 === 2 ? at - 2 : at + 1]];
    if (a === b || a === undefined) faults.collapsed++;
    uses[at] = 2 * (Math.min(a, b) * count + Math.max(a, b)) + Number(a < b);
  }
  uses.sort();
  for (let at = 0, end = 1; at < uses.length; at = end++) {
    while (Math.floor(uses[end] / 2) === Math.floor(uses[at] / 2)) end++;
    if (end - at === 1) faults.open++;
    else if (end - at > 2) faults.nonManifold++;
    else if (uses[at] === uses[at + 1]) faults.misoriented++;
  }
  return faults;
}

export const cornersOf = ({ positions, indices }, triangle) =>
  [0, 1, 2].map((k) => pointAt(positions, indices[3 * triangle + k]));

/** For each triangle, the greatest angle in degrees between it and the normals at its corners. */
export function facetAngles(mesh) {
  return range(mesh.indices.length / 3).map((triangle) => {
    const [a, b, c] = cornersOf(mesh, triangle);
    const facet = cross(sub(b, a), sub(c, a));
    return (
      Math.max(...[0, 1, 2].map((k) => angle(facet, pointAt(mesh.normals, mesh.indices[3 * triangle + k])))) / DEGREE
    );
  });
}

export const greatest = (values) => Array.from(values).reduce((most, value) => Math.max(most, value), -Infinity);
export const pointsOf = (xyz) => range(xyz.length / 3).map((i) => pointAt(xyz, i));

/** How two meshes that should be the same differ. `position` is a share of `size`, and `normal` in degrees. */
export function difference(a, b, size) {
  const vertices = range(a.positions.length / 3);
  return {
    sameIndices: a.indices.length === b.indices.length && a.indices.every((index, at) => index === b.indices[at]),
    position: greatest(vertices.map((i) => distance(pointAt(a.positions, i), pointAt(b.positions, i)))) / size,
    normal: greatest(vertices.map((i) => angle(pointAt(a.normals, i), pointAt(b.normals, i)))) / DEGREE,
    uv: greatest(Array.from(a.uvs, (x, at) => Math.abs(x - b.uvs[at]))),
  };
}

/** The same surface, with texture coordinates that tell a vertex's patch and its (u, v). */
export function labelled(model) {
  const patchUvs = Float64Array.from(
    range(model.patchCount).flatMap((patch) =>
      [0, 0, 1, 0, 1, 1, 0, 1].map((x, k) => x + 2 * (k & 1 ? patch >> 6 : patch & 63)),
    ),
  );
  return new Model(
    range(model.patchCount).map((patch) => model.patch(patch)),
    { ...model.structure, patchUvs },
    model.source,
  );
}

const SHARES = [
  [1, 1, 1],
  [1, 1, 0],
  [1, 0, 1],
  [0, 1, 1],
  [4, 1, 1],
  [1, 4, 1],
  [1, 1, 4],
].map((w) => w.map((x) => x / (w[0] + w[1] + w[2])));

/** Calls `visit(point, foot)` for seven points of each triangle of a {@link labelled} model, and a point of the surface near each. */
export function visitSamples(model, { positions, uvs, indices }, visit) {
  const jet = new Float64Array(18);
  const product = (i, j) => jet[i] * jet[j] + jet[i + 1] * jet[j + 1] + jet[i + 2] * jet[j + 2];
  for (let at = 0; at < indices.length; at += 3) {
    const mixed = (values, width, k, shares) =>
      shares[0] * values[width * indices[at] + k] +
      shares[1] * values[width * indices[at + 1] + k] +
      shares[2] * values[width * indices[at + 2] + k];
    const cell = [0, 1].map((k) => Math.floor((uvs[2 * indices[at] + k] + 0.5) / 2));
    const spans = model.spans(cell[0] + 64 * cell[1]);
    for (const shares of SHARES) {
      const point = [mixed(positions, 3, 0, shares), mixed(positions, 3, 1, shares), mixed(positions, 3, 2, shares)];
      const u = clamp(mixed(uvs, 2, 0, shares) - 2 * cell[0]);
      const v = clamp(mixed(uvs, 2, 1, shares) - 2 * cell[1]);
      patchJet(spans, u, v, jet);
      // One step of Gauss and Newton, with the miss in the place of the position.
      for (let k = 0; k < 3; k++) jet[k] = point[k] - jet[k];
      const area = product(3, 3) * product(6, 6) - product(3, 6) ** 2;
      const du = (product(6, 6) * product(3, 0) - product(3, 6) * product(6, 0)) / area || 0;
      const dv = (product(3, 3) * product(6, 0) - product(3, 6) * product(3, 0)) / area || 0;
      visit(point, pointAt(patchJet(spans, clamp(u + du), clamp(v + dv), jet), 0));
    }
  }
}

/** The greatest distance from the mesh of a {@link labelled} model to its surface. */
export function meshToSurface(model, mesh) {
  let worst = 0;
  visitSamples(model, mesh, (point, foot) => {
    if (distance(point, foot) > 1.001 * worst) worst = Math.max(worst, closestPoint(model, point).distance);
  });
  return worst;
}

function distanceToTriangle(point, corners) {
  const normal = cross(sub(corners[1], corners[0]), sub(corners[2], corners[0]));
  const sides = corners.map((from, i) => [sub(corners[(i + 1) % 3], from), sub(point, from)]);
  if (sides.every(([side, offset]) => dot(cross(side, offset), normal) > 0))
    return Math.abs(dot(normal, sides[0][1])) / length(normal);
  return Math.min(
    ...sides.map(([side, offset]) => length(addScaled(offset, side, -clamp(dot(offset, side) / dot(side, side) || 0)))),
  );
}

/** The greatest distance from some points to a mesh. */
export function pointsToMesh(points, mesh) {
  const tree = buildBoxTree(range(mesh.indices.length / 3).map((triangle) => boxOf(cornersOf(mesh, triangle).flat())));
  return greatest(
    points.map((point) => {
      let best = Infinity;
      searchBoxTree(
        tree,
        (box) => distanceToBox(box, point),
        () => best,
        (triangle) => (best = Math.min(best, distanceToTriangle(point, cornersOf(mesh, triangle)))),
      );
      return best;
    }),
  );
}

/** Seeded (patch, u, v), of which about a third lie on a patch's sides or corners. */
export function randomQueries(model, count, seed = 0) {
  const random = seeded(seed);
  return range(count).flatMap(() =>
    [Math.floor(random() * model.patchCount), clamp(1.2 * random() - 0.1), clamp(1.2 * random() - 0.1)].map(
      Math.fround,
    ),
  );
}

/** The distance between a {@link labelled} model and its mesh, sampled both ways. */
export function errorOf(model, mesh) {
  return Math.max(
    meshToSurface(model, mesh),
    pointsToMesh(pointsOf(evaluate(model, randomQueries(model, 3000)).positions), mesh),
  );
}

/** How many edges of a model have one patch only. */
export function openEdgesOf({ structure: { topology } }) {
  const uses = new Uint32Array(topology.edgeKind.length);
  for (const edge of topology.useEdge) uses[edge >> 1]++;
  return uses.filter((count) => count === 1).length;
}
