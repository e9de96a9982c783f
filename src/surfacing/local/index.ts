import { splineClassOf, type LocalSplineOptions } from '../../curves/local.js';
import { counted, PatchloomError } from '../../errors.js';
import { DisjointSets } from '../../math/disjoint-sets.js';
import { cross, length, unit } from '../../math/vec3.js';
import { structureOfCage, type Filling } from '../../model/cage-structure.js';
import { nameFaces, type Cage } from '../../model/cage.js';
import { markCreases } from '../../model/creases.js';
import { cageLinesOf, halfEdgesOf } from '../../model/half-edges.js';
import { Model } from '../../model/model.js';
import { CREASE, SMOOTH } from '../../model/topology.js';
import type { Patch } from '../../patches/kind.js';
import type { Steps } from '../../steps.js';
import { drawnFaces, repairLimit, reportFolds } from '../cage-report.js';
import type { GregoryOptions } from '../gregory/index.js';
import { cutReflexCorners } from '../gregory/reflex-cuts.js';
import { patchesOf } from './faces.js';
import { frameOf, placeNodes, type Frame } from './frame.js';
import { foldOfFace, repairFolds } from './repair.js';
import { chordOf, pairBreaks, UNTUNED } from './sectors.js';
import { guessTangents, shapeNode } from './vertices.js';

export { localNetworkSurface } from './network.js';

export type LocalOptions = LocalSplineOptions;

const STRIDE = 128;

/** A G1 or G2 surface through the vertices of a cage, each of which shapes only the faces near it (Antonelli 2015). */
export function* localSurface(
  cage: Cage,
  surface: 'local-g1' | 'local-g2',
  options: LocalOptions & Omit<GregoryOptions, 'normals'>,
  warnings: string[],
): Steps<Model> {
  const style = { ...splineClassOf(surface === 'local-g1' ? 1 : 2, options), knotPower: options.knotPower ?? 0.5 };
  const mesh = halfEdgesOf(cage, options, warnings);
  markCreases(mesh, cage, options, warnings);
  cutReflexCorners(mesh, cage.points);
  const tagged = cage.sharpPoints.filter(({ sharpness }) => sharpness > 0);
  const sharpPoints = new Set(tagged.map(({ point }) => mesh.pointOf[point]));
  const frame = frameOf(mesh, sharpPoints, style, warnings);
  const { nodes, loops } = frame;
  placeNodes(frame, cage.points);
  checkAreas(frame, cage);
  for (const node of nodes) if (!sharpPoints.has(node.point)) pairBreaks(node);
  nodes.forEach(guessTangents);
  for (const node of nodes) {
    if (node.index % STRIDE === 0) yield { done: node.index / nodes.length, step: 'shaping vertices' };
    if (!shapeNode(frame, node)) node.tuning = UNTUNED;
  }

  const folds = new Float64Array(loops.length);
  for (const face of loops.keys()) {
    if (face % STRIDE === 0) yield { done: face / loops.length, step: 'looking for folds' };
    folds[face] = foldOfFace(frame, face);
  }
  const limit = repairLimit(options.repair);
  const isLimited = yield* repairFolds(frame, folds, limit);

  const drawn = drawnFaces(cage, mesh, warnings);
  const folded = new Set<number>();
  for (const face of drawn.filter((own) => folds[own] > 0)) {
    yield { done: face / loops.length, step: 'confirming folds' };
    if (foldOfFace(frame, face) > 0) folded.add(mesh.cageFace[face]);
  }
  reportFolds(cage, folded, limit, isLimited, warnings);

  const patches: Patch[] = [];
  for (const [i, face] of drawn.entries()) {
    if (i % STRIDE === 0) yield { done: i / drawn.length, step: 'filling faces' };
    for (const patch of patchesOf(frame, face)) patches.push(patch);
  }
  const rebuild = (points: Float64Array): Patch[] => {
    placeNodes(frame, points);
    nodes.forEach(guessTangents);
    for (const node of nodes) shapeNode(frame, node);
    return drawn.flatMap((face) => patchesOf(frame, face));
  };
  const structure = structureOfCage(cage, mesh, fillingOf(frame, drawn));
  return new Model(patches, structure, { points: cage.points, lines: cageLinesOf(mesh), rebuild }, warnings);
}

/** A face on a line can take its shape from its neighbours, so only a part with no other faces is refused. */
function checkAreas({ loops, spokeOf, mesh }: Frame, cage: Cage): void {
  const parts = new DisjointSets(loops.length + spokeOf.length);
  const hasArea = loops.map((loop, face) => {
    for (const edge of loop) parts.join(face, loops.length + spokeOf[edge].node.index);
    const chords = loop.map((edge) => unit(chordOf(spokeOf[edge])));
    return chords.some((chord) => length(cross(chord, chords[0])) > 1e-9);
  });
  const sound = new Set([...loops.keys()].filter((face) => hasArea[face]).map((face) => parts.find(face)));
  const flat = mesh.cageFace.filter((_, face) => !sound.has(parts.find(face)));
  if (flat.length > 0)
    throw new PatchloomError(
      'bad-geometry',
      `the vertices of ${counted(flat.length, 'face')} are collinear, so they span no surface: ${nameFaces(cage, flat)}`,
    );
}

function fillingOf({ nodes, spokeOf, mesh }: Frame, faces: number[]): Filling {
  return {
    faces,
    cornerCount: nodes.length,
    cornerOf: (edge) => spokeOf[edge].node.index,
    keyOf: (edge) => Math.max(edge, mesh.twin[edge]),
    kindOf: (edge) => (spokeOf[edge].isBreak || spokeOf[edge].far.isBreak ? CREASE : SMOOTH),
  };
}
