import { PatchloomError, quoted } from '../errors.js';
import { determinant, IDENTITY, type Affine } from '../math/affine.js';
import { intervalOf } from '../math/buckets.js';
import { clamp, cross, dot, pointAt, scale } from '../math/vec3.js';
import type { Part, Structure } from './model.js';

/** A placement, with what follows from its map. */
export interface Instance {
  part: number;
  /** Which of that part's placements it is, and which of all the model's. */
  placement: number;
  index: number;
  map: Affine;
  /** Takes a normal to one on the same side of the surface, though not of unit length. */
  normalMap: Affine;
  /** The most by which it multiplies a length. */
  stretch: number;
  isMirrored: boolean;
}

export interface AssemblyPart extends Part {
  instances: Instance[];
  /** The greatest of its instances. */
  stretch: number;
}

/** The parts of a model whose patches do not all stand once, where they are. */
export interface Assembly {
  parts: AssemblyPart[];
  /** Part after part. */
  instances: Instance[];
  partOf(patch: number): number;
}

const assemblies = new WeakMap<object, Assembly | undefined>();

/** Undefined for a model that needs no placing. */
export function assemblyOf({ parts }: Structure): Assembly | undefined {
  if (!parts) return undefined;
  if (!assemblies.has(parts)) assemblies.set(parts, parts.every(standsStill) ? undefined : assemble(parts));
  return assemblies.get(parts);
}

// By value, since a copy of IDENTITY comes out of a worker.
const standsStill = ({ placements }: Part): boolean =>
  placements.length === 1 && placements[0].map.every((x, k) => x === IDENTITY[k]);

function assemble(given: readonly Part[]): Assembly {
  const instances: Instance[] = [];
  const parts = given.map((own, part): AssemblyPart => {
    const first = instances.length;
    let most = 0;
    own.placements.forEach(({ map }, placement) => {
      const [volume, stretch] = [determinant(map), stretchOf(map)];
      if (!volume || !map.every(Number.isFinite))
        throw new PatchloomError('bad-geometry', `a placement of the part ${quoted(own.name)} is singular`);
      const normalMap = [0, 1, 2].flatMap((k) =>
        scale(cross(pointAt(map, (k + 1) % 3), pointAt(map, (k + 2) % 3)), Math.sign(volume) / stretch ** 2),
      );
      instances.push({ part, placement, index: instances.length, map, normalMap, stretch, isMirrored: volume < 0 });
      most = Math.max(most, stretch);
    });
    return { ...own, instances: instances.slice(first), stretch: most };
  });
  const starts = [...parts.map(({ patches }) => patches[0]), Infinity];
  return { parts, instances, partOf: (patch) => intervalOf(starts, patch) };
}

/** The greatest singular value, from the roots of the characteristic cubic of the columns' Gram matrix. */
export function stretchOf(map: Affine): number {
  const gram = Array.from({ length: 9 }, (_, at) => dot(pointAt(map, at % 3), pointAt(map, Math.floor(at / 3))));
  const mean = (gram[0] + gram[4] + gram[8]) / 3;
  const rest = gram.map((x, at) => (at % 4 ? x : x - mean));
  const spread = Math.hypot(...rest) / Math.sqrt(6);
  const angle = Math.acos(clamp(determinant(rest) / (2 * spread ** 3) || 0, -1, 1)) / 3;
  return Math.sqrt(mean + 2 * spread * Math.cos(angle));
}

/** How many patches a model shows: each once for each placement. */
export const placedPatchCount = ({ parts, patchGroup }: Structure): number =>
  parts?.reduce((total, { patches, placements }) => total + (patches[1] - patches[0]) * placements.length, 0) ??
  patchGroup.length;
