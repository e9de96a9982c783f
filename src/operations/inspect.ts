import { determinant, mapPoint, mapVector } from '../math/affine.js';
import { centre, type Box } from '../math/box.js';
import { GAUSS_5 } from '../math/gauss.js';
import { add, cross, dot, length, pointAt, sub, type Vec3 } from '../math/vec3.js';
import { assemblyOf, type AssemblyPart, type Instance } from '../model/assembly.js';
import type { Model, ModelPart } from '../model/model.js';
import { DU, DV, newJet, POSITION } from '../patches/kind.js';
import { piecesOf } from '../patches/rect.js';
import { worstFold } from './folds.js';
import { measureJoins, NO_FAULT, worseOf, type Join, type Place, type Worst } from './joins.js';

/**
 * In an assembly, edges, area and volume count once for each placement, and patches once. Angles are those of the parts
 * themselves. A gap and the place of a fault are those of the placement that stretches its part most.
 */
export interface Report {
  patches: number;
  kinds: Record<string, number>;
  /** For a CAD model: how many parts it has and in how many places, and what they are. */
  assembly?: { parts: number; placements: number; list: readonly ModelPart[] };
  bounds: Box;
  size: number;
  openEdges: number;
  nonManifoldEdges: number;
  creases: number;
  /** The greatest distance between two patches along an edge that they share. */
  worstGap: number;
  /** The greatest angle between their normals in degrees, creases aside. */
  worstKink: number;
  /** The greatest angle between a small facet and the normal at its corner, in degrees. Over 90 the surface folds. */
  worstFold: number;
  places: Record<'gap' | 'kink' | 'fold', Place | null>;
  area: number;
  /** Null for a surface that has open edges. */
  volume: number | null;
  warnings: readonly string[];
}

export function inspect(model: Model): Report {
  const kinds: Record<string, number> = {};
  for (let patch = 0; patch < model.patchCount; patch++) {
    const { name } = model.patch(patch).kind;
    kinds[name] = (kinds[name] ?? 0) + 1;
  }
  const joins = measureJoins(model);
  const assembly = assemblyOf(model.structure);
  const partAt = (patch: number): AssemblyPart | undefined => assembly?.parts[assembly.partOf(patch)];
  const countOf = (isMeant: (join: Join) => boolean): number =>
    joins.filter(isMeant).reduce((total, { patch }) => total + (partAt(patch)?.instances.length ?? 1), 0);
  const placeOf = ({ at }: Worst): Place | null => {
    const part = at && partAt(at.patch);
    const largest = part?.instances.find(({ stretch }) => stretch === part.stretch);
    return at && largest ? { ...at, position: mapPoint(largest.map, at.position) } : at;
  };
  const gap = joins
    .map(({ gap, patch }): Worst => ({ ...gap, value: gap.value * (partAt(patch)?.stretch ?? 1) }))
    .reduce(worseOf, NO_FAULT);
  const kink = joins
    .flatMap((join) => (join.patches === 2 && !join.isCrease ? [join.kink] : []))
    .reduce(worseOf, NO_FAULT);
  const [fold, { area, volume }, openEdges] = [
    worstFold(model),
    integrate(model),
    countOf(({ patches }) => patches === 1),
  ];
  const { parts } = model;
  return {
    patches: model.patchCount,
    kinds,
    ...(parts.length > 0 && {
      assembly: {
        parts: parts.length,
        placements: parts.reduce((total, { placements }) => total + placements.length, 0),
        list: parts,
      },
    }),
    bounds: model.bounds,
    size: model.size,
    openEdges,
    nonManifoldEdges: countOf(({ patches }) => patches > 2),
    creases: countOf(({ patches, isCrease }) => patches > 1 && isCrease),
    worstGap: gap.value,
    worstKink: kink.value,
    worstFold: fold.value,
    places: { gap: placeOf(gap), kink: placeOf(kink), fold: placeOf(fold) },
    area,
    volume: openEdges > 0 ? null : volume,
    warnings: model.warnings,
  };
}

function integrate(model: Model): { area: number; volume: number } {
  const total = { area: 0, volume: 0 };
  const parts = assemblyOf(model.structure)?.parts;
  model.partBoxes.forEach((box, part) => {
    const middle = centre(box);
    // A placement that keeps shapes scales all areas alike. Any other needs each element's normal.
    const instances = parts?.[part].instances ?? [];
    const skewed = instances.filter(({ map, stretch }) => Math.abs(determinant(map)) < (1 - 1e-12) * stretch ** 3);
    const sumOf = (list: Instance[], share: (instance: Instance) => number): number =>
      list.reduce((sum, instance) => sum + share(instance), 0);
    const square = ({ stretch }: Instance): number => stretch ** 2;
    const areas = parts ? sumOf(instances, square) - sumOf(skewed, square) : 1;
    const volumes = parts ? sumOf(instances, ({ map }) => Math.abs(determinant(map))) : 1;
    visitElements(model, parts?.[part].patches ?? [0, model.patchCount], middle, (element, position, weight) => {
      total.area += weight * areas * length(element);
      for (const { normalMap, stretch } of skewed)
        total.area += weight * stretch ** 2 * length(mapVector(normalMap, element));
      // By the divergence theorem, about the part's centre.
      total.volume += (weight * volumes * dot(element, position)) / 3;
    });
  });
  return total;
}

/** Gives Su x Sv, the position relative to `middle` and the weight at each point of a quadrature over some patches. */
function visitElements(
  model: Model,
  [first, end]: readonly [number, number],
  middle: Vec3,
  visit: (element: Vec3, position: Vec3, weight: number) => void,
): void {
  const jet = newJet();
  for (let patch = first; patch < end; patch++) {
    const { program, records } = model.spans(patch);
    const cuts = model.patchCount * records.length > 2000 ? 2 : 6;
    const ruleOver = (from: number, to: number, count = Math.ceil(cuts * (to - from))): number[][] =>
      Array.from({ length: count }, (_, cell) =>
        GAUSS_5.map(([t, weight]) => [from + ((to - from) * (cell + t)) / count, ((to - from) * weight) / count]),
      ).flat();
    for (const record of records) {
      const offset = sub(pointAt(record, 0), middle);
      for (const { rect } of piecesOf(program, record)) {
        const across = ruleOver(rect[0], rect[2]);
        for (const [v, weightV] of ruleOver(rect[1], rect[3])) {
          for (const [u, weightU] of across) {
            program.evaluate(record, u, v, jet);
            visit(cross(pointAt(jet, DU), pointAt(jet, DV)), add(offset, pointAt(jet, POSITION)), weightU * weightV);
          }
        }
      }
    }
  }
}
