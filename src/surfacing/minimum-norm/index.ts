import { PatchloomError, quoted } from '../../errors.js';
import { smallArray } from '../../math/slab.js';
import { cross, length, pointAt } from '../../math/vec3.js';
import { nameFaces, type Cage } from '../../model/cage.js';
import { markCreases, type CreaseOptions } from '../../model/creases.js';
import { cageLinesOf, halfEdgesOf, type HalfEdges, type WeldOptions } from '../../model/half-edges.js';
import { Model } from '../../model/model.js';
import type { Patch } from '../../patches/kind.js';
import { finish, type Steps } from '../../steps.js';
import { drawnFaces, repairLimit, reportFolds, reportPinches } from '../cage-report.js';
import type { GregoryOptions } from '../gregory/index.js';
import { cutReflexCorners } from '../gregory/reflex-cuts.js';
import { energyMatrix, solveLegs, splitAtCentre } from './curves.js';
import { hasFold, isFolded } from './folds.js';
import { settleCentre, settleSector } from './inner-points.js';
import { isStraight, layoutOf } from './layout.js';
import { Net, PATCH_SIZE } from './net.js';
import { quadPatch } from './quads.js';
import { facesOf, repeatRepair } from './refit.js';
import { repairFolds } from './repair.js';
import { structureOf } from './structure.js';
import { tensionsOf, type TensionsOfCage } from './tensions.js';

export interface MinimumNormOptions extends TensionsOfCage {
  /** For `minimum-norm`: a quad becomes one bicubic Gregory patch, G1 with the triangles beside it. Default: false. */
  keepQuads?: boolean;
}

type Options = MinimumNormOptions & WeldOptions & CreaseOptions & Pick<GregoryOptions, 'repair'>;

const ITEMS_PER_PAUSE = 2048;

/** A G1 surface of quartic Gregory triangles on the curve network of least energy through a cage's vertices (Kuriyama 1991). */
export function* minimumNormSurface(cage: Cage, options: Options, warnings: string[]): Steps<Model> {
  const { keepQuads = false } = options;
  if (typeof keepQuads !== 'boolean')
    throw new PatchloomError('bad-option', `keepQuads must be true or false, not ${quoted(keepQuads)}`);
  const mesh = halfEdgesOf(cage, options, warnings);
  markCreases(mesh, cage, options, warnings);
  yield { done: 0, step: 'finding the curve network' };
  cutConcaveFaces(mesh, cage.points);
  const tensions = tensionsOf(mesh, options);
  const tagged = cage.sharpPoints.filter(({ sharpness }) => sharpness > 0);
  const layout = layoutOf(mesh, cage.points, new Set(tagged.map(({ point }) => mesh.pointOf[point])));
  const { loops, nodes } = layout;
  reportPinches(nodes.length - new Set(mesh.origin).size, warnings);
  const drawn = drawnFaces(cage, mesh, warnings);

  const matrix = energyMatrix(layout, tensions);
  function* shape(points: Float64Array): Steps<Net> {
    const net = new Net(layout, points);
    yield* solveLegs(net, matrix, tensions);
    yield* forEachInSteps([...loops.keys()], 'splitting faces', (face) => {
      splitAtCentre(net, face);
      settleCentre(net, face);
    });
    yield* forEachInSteps(nodes, 'joining patches', (node) => node.forEach((sector) => settleSector(net, sector)));
    return net;
  }

  const net = yield* shape(cage.points);
  checkArea(net, cage);
  const found = new Set<number>();
  yield* forEachInSteps(drawn, 'looking for folds', (face) => isFolded(net, face) && found.add(face));
  const limit = repairLimit(options.repair);
  const { freed, folded, limited } = yield* repairFolds(net, found, limit);
  const foldedFaces = new Set(drawn.filter((face) => folded.has(face)).map((face) => mesh.cageFace[face]));
  reportFolds(cage, foldedFaces, limit, limited, warnings);

  const whole = new Set<number>();
  const refitted = new Set([...freed.keys()].flatMap((node) => facesOf(net, nodes[node])));
  yield* forEachInSteps(keepQuads ? drawn : [], 'filling quads', (face) => {
    if (loops[face].length !== 4 || refitted.has(face) || loops[face].some((at) => isStraight(layout, at))) return;
    if (!hasFold(quadPatch(net, face))) whole.add(face);
  });

  function* patchesOf(own: Net): Steps<Patch[]> {
    const patches: Patch[] = [];
    yield* forEachInSteps(drawn, 'making patches', (face) => {
      if (whole.has(face)) patches.push(quadPatch(own, face));
      else for (const corner of loops[face]) patches.push(own.patch(corner, smallArray(PATCH_SIZE)));
    });
    return patches;
  }
  return new Model(
    yield* patchesOf(net),
    structureOf(cage, layout, drawn, whole),
    { points: cage.points, lines: cageLinesOf(mesh), rebuild },
    warnings,
  );

  function rebuild(points: Float64Array): Patch[] {
    const moved = finish(shape(points));
    repeatRepair(moved, freed);
    return finish(patchesOf(moved));
  }
}

/** A concave face could have its centre outside itself, so every reflex corner is cut, as if it were between creases. */
function cutConcaveFaces(mesh: HalfEdges, points: Float64Array): void {
  cutReflexCorners({ ...mesh, sharp: mesh.sharp.map(() => true) }, points);
  while (mesh.sharp.length < mesh.next.length) mesh.sharp.push(false);
}

function checkArea(net: Net, cage: Cage): void {
  const { origin, cageFace } = net.layout.mesh;
  const hasPlane = (_: number, corner: number): boolean => {
    const [out, spoke] = [pointAt(net.out, corner), pointAt(net.spoke, corner)];
    return length(cross(out, spoke)) > 1e-12 * (length(out) + length(spoke)) ** 2;
  };
  if (origin.some(hasPlane)) return;
  throw new PatchloomError(
    'bad-geometry',
    `no vertex has a tangent plane, since the faces are collinear or lie back to back: ${nameFaces(cage, cageFace)}`,
  );
}

function* forEachInSteps<T>(items: readonly T[], step: string, work: (item: T) => unknown): Steps<void> {
  for (let i = 0; i < items.length; i++) {
    if (i > 0 && i % ITEMS_PER_PAUSE === 0) yield { done: i / items.length, step };
    work(items[i]);
  }
}
