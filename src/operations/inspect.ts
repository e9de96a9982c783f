import { mapPoint } from '../math/affine.js';
import type { Box } from '../math/box.js';
import { assemblyOf, type AssemblyPart } from '../model/assembly.js';
import type { Model, ModelPart } from '../model/model.js';
import { areaAndVolume } from './area-volume.js';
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
    areaAndVolume(model),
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
