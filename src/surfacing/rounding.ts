// Rounds a polyhedron by a label on each edge (Chiyokura and Kimura 1983). The loops of the rounded network are filled
// with Gregory patches.
import { checkIndex, checkPositive, PatchloomError } from '../errors.js';
import { angle, areaVector, pointAt, type Vec3 } from '../math/vec3.js';
import { nameFaces, type Cage } from '../model/cage.js';
import { markCreases, type CreaseOptions } from '../model/creases.js';
import { cageLinesOf, faceLoop, halfEdgesOf, type HalfEdges, type WeldOptions } from '../model/half-edges.js';
import { Model } from '../model/model.js';
import { networkOf } from '../model/network.js';
import type { Steps } from '../steps.js';
import { networkSurface } from './network/index.js';
import { FLAT, roundedNetwork, type EdgeLabel } from './rounded-network.js';

/** One label for all edges, or labels for some, by their vertices counted from 0. Creases and borders are kept. */
export type Rounding =
  EdgeLabel | { others?: EdgeLabel; edges: readonly (readonly [from: number, to: number, label: EdgeLabel])[] };

function labelsOf(mesh: HalfEdges, cage: Cage, rounding: Rounding): EdgeLabel[] {
  const { others = 'keep', edges } = typeof rounding === 'object' ? rounding : { others: rounding, edges: [] };
  const key = (a: number, b: number): string => [mesh.pointOf[a], mesh.pointOf[b]].sort().join();
  for (const label of [others, ...edges.map((edge) => edge[2])])
    if (label !== 'free' && label !== 'keep') checkPositive('a label that is not free or keep', label);
  const keys = mesh.origin.map((from, edge) => key(from, mesh.origin[mesh.next[edge]]));
  const known = new Set(keys);
  const given = new Map(
    edges.map(([from, to, label]) => {
      for (const vertex of [from, to]) checkIndex('vertex', vertex, cage.points.length / 3);
      if (!known.has(key(from, to)))
        throw new PatchloomError('bad-option', `no edge joins the vertices ${from + 1} and ${to + 1}`);
      return [key(from, to), label];
    }),
  );
  return mesh.twin.map((twin, edge) =>
    twin < 0 ? 'keep' : (given.get(keys[edge]) ?? (mesh.sharp[edge] ? 'keep' : others)),
  );
}

export function* roundedSurface(
  cage: Cage,
  rounding: Rounding,
  options: WeldOptions & CreaseOptions,
  warnings: string[],
): Steps<Model> {
  const mesh = halfEdgesOf(cage, options, warnings);
  markCreases(mesh, cage, options, warnings);
  const normalOf = new Map<number, Vec3>();
  mesh.firstEdge.forEach((_, face) => {
    const loop = faceLoop(mesh, face);
    for (const edge of loop)
      normalOf.set(edge, areaVector(loop.map((side) => pointAt(cage.points, mesh.origin[side]))));
  });
  // An edge between faces in one plane has nothing to fillet.
  const isFlat = (edge: number): boolean => angle(normalOf.get(edge)!, normalOf.get(mesh.twin[edge])!) < FLAT;
  const labels = labelsOf(mesh, cage, rounding).map((label, edge) =>
    typeof label === 'number' && isFlat(edge) ? 'keep' : label,
  );

  const { curves, faces, overrun } = roundedNetwork(mesh, labels, cage.points);
  if (overrun.length > 0)
    throw new PatchloomError('bad-geometry', `the fillets are too large for these faces: ${nameFaces(cage, overrun)}`);
  const network = {
    ...networkOf(curves.map((points) => ({ points }))),
    group: cage.groups[0],
    materialLibraries: cage.materialLibraries,
  };
  const notes: string[] = [];
  const filled = yield* networkSurface(
    network,
    'gregory',
    { findFaces: false, faces: faces.map((face) => ({ curves: face })) },
    notes,
  );
  if (notes.some((note) => note.includes('folds')))
    warnings.push('the rounded surface folds; try smaller radii or other labels');
  if (cage.groups.length > 1 || cage.cornerUvs)
    warnings.push('rounding keeps only the first group, and no texture coordinates');

  const rebuild = (points: Float64Array): ReturnType<Model['source']['rebuild']> =>
    filled.source.rebuild(Float64Array.from(roundedNetwork(mesh, labels, points).curves.flat(2)));
  return new Model(
    rebuild(cage.points),
    filled.structure,
    { points: cage.points, lines: cageLinesOf(mesh), rebuild },
    warnings,
  );
}
