import { PatchloomError } from '../../errors.js';
import { pointAt } from '../../math/vec3.js';
import { structureOfCage, type Filling } from '../../model/cage-structure.js';
import type { Cage } from '../../model/cage.js';
import { markCreases, type CreaseOptions } from '../../model/creases.js';
import { cageLinesOf, halfEdgesOf, type HalfEdges, type WeldOptions } from '../../model/half-edges.js';
import { Model, patchList } from '../../model/model.js';
import { CREASE, SMOOTH } from '../../model/topology.js';
import type { Patch } from '../../patches/kind.js';
import type { Steps } from '../../steps.js';
import { drawnFaces, repairLimit, reportFolds, reportPinches } from '../cage-report.js';
import { carryRepair } from './carry.js';
import { Fills } from './fills.js';
import { chooseNormals, type NormalRule } from './normals.js';
import { cutReflexCorners } from './reflex-cuts.js';
import { repairFolds } from './repair.js';
import { chooseTangents } from './tangents.js';
import { wireframeOf, type Face, type Wireframe } from './wireframe.js';

export interface GregoryOptions extends WeldOptions, CreaseOptions {
  /** How vertex normals are weighted: `round` is exact on spheres, `boxy` keeps boxes. Default: `auto`, by vertex. */
  normals?: NormalRule;
  /** The most patches that the fold repair may work on; 0 or `false` turns it off. Default: 5,000. */
  repair?: number | boolean;
}

const MOST_VALENCE = 10_000;

/** A G1 surface of Gregory patches through the vertices of a cage (Chiyokura and Kimura 1983; Chiyokura 1986). */
export function* gregorySurface(cage: Cage, options: GregoryOptions, warnings: string[]): Steps<Model> {
  const mesh = halfEdgesOf(cage, options, warnings);
  markCreases(mesh, cage, options, warnings);
  cutReflexCorners(mesh, cage.points);
  const tagged = cage.sharpPoints.filter(({ sharpness }) => sharpness > 0);
  const wireframe = wireframeOf(mesh, cage.points, new Set(tagged.map(({ point }) => mesh.pointOf[point])));
  const crowded = wireframe.nodes.find(({ handles }) => handles.length > MOST_VALENCE);
  if (crowded) throw new PatchloomError('limit', `vertex ${crowded.point + 1} has over ${MOST_VALENCE} edges`);
  reportPinches(wireframe.nodes.length - new Set(wireframe.nodes.map(({ point }) => point)).size, warnings);

  const shape = (): void => {
    chooseNormals(wireframe, options.normals ?? 'auto');
    chooseTangents(wireframe);
  };
  shape();
  const limit = repairLimit(options.repair);
  const fills = new Fills(wireframe.faces);
  const { changed, folded, limited } = yield* repairFolds(wireframe, fills, limit);
  const carriers = [...changed].map(([node, before]) => carryRepair(node, before));

  const drawn = drawnFaces(cage, mesh, warnings).map((face) => wireframe.faces[face]);
  const foldedFaces = new Set(folded.map((face) => mesh.cageFace[face.index]));
  for (const hole of cage.holes) foldedFaces.delete(hole);
  reportFolds(cage, foldedFaces, limit, limited, warnings);

  const rebuild = (points: Float64Array): Patch[] => {
    for (const node of wireframe.nodes) node.position = pointAt(points, node.point);
    shape();
    for (const carry of carriers) carry();
    return patchList(new Fills(wireframe.faces).patchesOf(drawn));
  };
  const structure = structureOfCage(cage, mesh, fillingOf(mesh, wireframe, drawn));
  return new Model(
    fills.patchesOf(drawn),
    structure,
    { points: cage.points, lines: cageLinesOf(mesh), rebuild },
    warnings,
  );
}

function fillingOf({ twin }: HalfEdges, { nodes, faces, leaving }: Wireframe, drawn: Face[]): Filling {
  return {
    faces: drawn.map(({ index }) => index),
    cornerCount: nodes.length,
    cornerOf: (edge) => leaving[edge].node.index,
    keyOf: (edge) => Math.max(edge, twin[edge]),
    kindOf: (edge) => (leaving[edge].sharp ? CREASE : SMOOTH),
    apexOf: (face) => faces[face].apex,
  };
}
