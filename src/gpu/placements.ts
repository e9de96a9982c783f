import { determinant, mapPoint } from '../math/affine.js';
import { bucketsOf } from '../math/buckets.js';
import { sub, type Vec3 } from '../math/vec3.js';
import type { Assembly } from '../model/assembly.js';
import type { Range } from '../tessellation/place-sums.js';
import { COPY, PART, PLACEMENT, RANGE, type FrameValues } from './layout.js';

/**
 * An assembly as the passes read it, for word `at` of a frame's plan. Each map takes a position that is relative to its
 * part's anchor to one that is relative to `origin`, so neither holds the large numbers of a far part.
 */
export function packPlacements(
  { parts, instances }: Assembly,
  ranges: readonly Range[],
  anchors: readonly Vec3[],
  origin: Vec3,
  at: number,
): { words: Uint32Array; values: FrameValues } {
  const groupCount = parts.at(-1)!.groups[1];
  const copyCount = parts.reduce((total, own) => total + (own.groups[1] - own.groups[0]) * own.instances.length, 0);
  const placementsAt = PART.WORDS * (parts.length + 1);
  const rangesAt = placementsAt + PLACEMENT.WORDS * instances.length;
  const copiesAt = rangesAt + RANGE.WORDS * ranges.length;
  const groupCopiesAt = copiesAt + COPY.WORDS * (copyCount + 1);
  const words = new Uint32Array(groupCopiesAt + groupCount + 1);
  const floats = new Float32Array(words.buffer);

  bucketsOf(ranges.length, parts.length, (range) => ranges[range].part).start.forEach(
    (first, part) => (words[PART.WORDS * part + PART.RANGE] = first),
  );
  ranges.forEach(({ first, end }, range) => words.set([first, end], rangesAt + RANGE.WORDS * range + RANGE.ITEMS));
  let copy = 0;
  parts.forEach(({ patches, groups, instances: own, stretch }, part) => {
    words[PART.WORDS * part + PART.PATCH] = patches[0];
    words[PART.WORDS * (part + 1) + PART.PLACEMENT] = own.at(-1)!.index + 1;
    floats[PART.WORDS * part + PART.STRETCH] = stretch;
    floats.set(anchors[part], PART.WORDS * part + PART.ANCHOR);
    for (const { index, placement, map, normalMap, stretch } of own) {
      const place = placementsAt + PLACEMENT.WORDS * index;
      floats.set([...map.slice(0, 9), ...sub(mapPoint(map, anchors[part]), origin)], place + PLACEMENT.MAP);
      floats.set(normalMap, place + PLACEMENT.NORMAL_MAP);
      floats[place + PLACEMENT.STRETCH] = stretch;
      floats[place + PLACEMENT.SCALE] = Math.cbrt(determinant(map));
      words[place + PLACEMENT.COPY] = copy + placement;
    }
    for (let group = groups[0]; group < groups[1]; group++) {
      for (const { index } of own) {
        const place = copiesAt + COPY.WORDS * copy++;
        words[place + COPY.GROUP] = group;
        words[place + COPY.PART] = part;
        words[place + COPY.PLACEMENT] = index;
      }
      words[groupCopiesAt + group + 1] = copy;
    }
  });
  const places = Object.entries({ partsAt: 0, placementsAt, rangesAt, copiesAt, groupCopiesAt });
  return {
    words,
    values: {
      ...Object.fromEntries(places.map(([name, place]) => [name, at + place])),
      partCount: parts.length,
      copyCount,
    },
  };
}
