// The Model that healing starts from, and the one that it ends in.
import { PatchloomError } from '../../errors.js';
import { determinant, mapPoints } from '../../math/affine.js';
import { linearLight } from '../../math/color.js';
import type { Brep } from '../../model/brep.js';
import { gridLines, modelOfPatches } from '../../model/loose-patches.js';
import { Model, type Group, type Structure } from '../../model/model.js';
import { markSmoothSeams } from '../../model/seams.js';
import { sew } from '../../model/sew.js';
import { COLLAPSED, SEAM, SMOOTH, type Topology } from '../../model/topology.js';
import type { Patch, Spans } from '../../patches/kind.js';
import { netSizeOf, nurbs, nurbsPatch } from '../../patches/nurbs.js';
import { clamped } from '../brep/clamp.js';
import { isUntrimmed } from '../brep/patch-nurbs.js';
import { sidesByEdge } from '../joins.js';

const UNCOLORED = [0.8, 0.8, 0.8];

function netLinesOf(patch: Patch): number[] {
  const size = netSizeOf(patch);
  return size ? gridLines(size[0], size[1]) : [];
}

/** A CAD model as a patch for each face in each place. Every face must be the whole of a NURBS surface. */
function modelOfFaces({ parts, tolerance, materialLibraries = [] }: Brep, { up }: Structure): Model {
  const [patches, groups, patchGroup, colors]: [Patch[], Group[], number[], (number[] | undefined)[]] = [
    [],
    [],
    [],
    [],
  ];
  for (const part of parts) {
    const firstGroup = groups.length;
    groups.push(...part.bodies.map(({ name, material = '' }) => ({ name, material })));
    for (const face of part.faces) {
      const surface = face.surface.type === 'nurbs' && clamped(face.surface);
      if (!surface || !isUntrimmed(part, { ...face, surface: { type: 'nurbs', ...surface } }, tolerance))
        throw new PatchloomError(
          'unsupported',
          `${face.label} is trimmed or is not a NURBS surface, so it cannot be healed; a wider sewing tolerance may close it`,
        );
      for (const { map } of part.placements) {
        const patch = nurbsPatch({ ...surface, points: mapPoints(map, surface.points) });
        patches.push(face.isReversed !== determinant(map) < 0 ? nurbs.mirror!(patch) : patch);
        patchGroup.push(firstGroup + face.body);
        colors.push(face.color?.map(linearLight));
      }
    }
  }
  const structure: Partial<Structure> = { groups, patchGroup: Uint32Array.from(patchGroup), materialLibraries, up };
  if (colors.some(Boolean))
    structure.patchColors = Float64Array.from(
      colors.flatMap((color = UNCOLORED) => [color, color, color, color].flat()),
    );
  return modelOfPatches({ patches, structure, netLines: patches.map(netLinesOf) }, {}, []);
}

/** Smooth seams stay plain ones, as between any loose patches, so that each side keeps its own curvature. */
function markCreases(topology: Topology, spans: readonly Spans[]): Topology {
  const { edgeKind } = markSmoothSeams(topology, spans);
  return { ...topology, edgeKind: edgeKind.map((kind) => (kind === SMOOTH ? SEAM : kind)) };
}

/** The model with some patches replaced, sewn anew, and with its creases marked. */
export function withPatches(
  model: Model,
  changed: ReadonlyMap<number, Patch>,
  spans: readonly Spans[],
  warnings: string[],
): Model {
  const patches = spans.map((_, i) => changed.get(i) ?? model.patch(i));
  const list = { patches, netLines: patches.map(netLinesOf) };
  const [sewTolerance, structure]: [number, Partial<Structure>] = [1e-6 * model.size, { ...model.structure }];
  const topology = sew(spans, sewTolerance);
  // Where all patches face one way, no edge is used twice in one direction.
  if (new Set(topology.useEdge).size === topology.useEdge.length)
    return modelOfPatches(
      { ...list, structure: { ...structure, topology: markCreases(topology, spans) } },
      {},
      warnings,
    );
  delete structure.topology;
  const turned = modelOfPatches({ ...list, structure }, { sewTolerance }, warnings);
  const marked = markCreases(
    turned.structure.topology,
    spans.map((_, i) => turned.spans(i)),
  );
  return new Model(turned.stored, { ...turned.structure, topology: marked }, turned.source, warnings);
}

export const isEditable = (model: Model, patch: number): boolean =>
  !model.structure.parts && netSizeOf(model.patch(patch)) !== undefined;

/** A CAD model is healed by its faces. A closed one with faces that cannot be has nothing to ask. */
export function subjectOf(model: Model): Model {
  const { brep } = model.source;
  if (!brep) return model;
  try {
    return modelOfFaces(brep, model.structure);
  } catch (error) {
    const { edgeKind } = model.structure.topology;
    const isClosed = sidesByEdge(model).every((sides, edge) => sides.length > 1 || edgeKind[edge] === COLLAPSED);
    if (isClosed && error instanceof PatchloomError) return model;
    throw error;
  }
}

/** Patches of other kinds that are sewn to each other were made to fit, and cannot change. */
export function settledTest(model: Model): (side: number) => boolean {
  const { edgeKind } = model.structure.topology;
  const editable = Array.from({ length: model.patchCount }, (_, patch) => isEditable(model, patch));
  const unsettled = sidesByEdge(model).filter(
    (sides, edge) => (sides.length === 1 && edgeKind[edge] !== COLLAPSED) || sides.some((side) => editable[side >> 2]),
  );
  const sides = new Set(unsettled.flat());
  return (side) => !sides.has(side);
}
