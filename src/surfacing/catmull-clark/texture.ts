// Smooth texture coordinates are a second subdivision surface: it has the same faces, and a border along each seam.
import { boxOf, diagonal } from '../../math/box.js';
import { bucketsOf } from '../../math/buckets.js';
import { Stencils } from '../../math/stencils.js';
import { cross, pointAt, sub, type Vec3 } from '../../math/vec3.js';
import { UV_RULES, type UvRule } from '../../model/cage.js';
import { row } from '../../model/model.js';
import { WHOLE, type Spans } from '../../patches/kind.js';
import { piecedProgram, piecedRecord } from '../../patches/subdivision.js';
import { slidingError } from './cap-error.js';
import { isolate } from './isolate.js';
import { levelOf, type Level } from './level.js';
import { patchesOf } from './patches.js';

/** As a share of the extent of the texture coordinates: half a texel of a large texture. */
const ACCURACY = 1e-4;

/** For each half-edge of the cage, whether a seam runs along it. `uvs` has (u, v, 0) at the origin of each. */
export function seamsOf({ next, twin }: Level, uvs: Float64Array): boolean[] {
  const differ = (a: number, b: number): boolean => uvs[3 * a] !== uvs[3 * b] || uvs[3 * a + 1] !== uvs[3 * b + 1];
  return Array.from(twin, (other, edge) => other >= 0 && (differ(edge, next[other]) || differ(next[edge], other)));
}

/** The texture coordinates of each quad that isolating the cage gives. */
export function textureSurface(cage: Level, uvs: Float64Array, rule: UvRule): Spans[] {
  const seams = seamsOf(cage, uvs);
  const twin = cage.twin.map((other, edge) => (seams[edge] ? -1 : other));
  const loops = bucketsOf(twin.length, cage.faceCount, (edge) => cage.face[edge]);
  const level = levelOf(
    { next: cage.next, twin },
    loops,
    cage.rules,
    (edge) => edge,
    (edge) => cage.sharpness[edge],
  );

  const regions = new Uint32Array(cage.point.length);
  for (const edge of level.point) regions[cage.origin[edge]]++;
  const pins = (least: UvRule): boolean => UV_RULES.indexOf(rule) >= UV_RULES.indexOf(least);
  level.point.forEach((edge, vertex) => {
    const own = cage.origin[edge];
    if (level.isPlain(vertex)) return level.setPin(vertex, cage.pin[own]);
    const { edges, ends } = level.star(vertex);
    const isSeamEnd = regions[own] === 1 && cage.star(own).edges.length === cage.star(own).ends.length;
    const spoke = (j: number): Vec3 => sub(pointAt(uvs, level.point[ends.at(j)!]), pointAt(uvs, edge));
    const isConcave = edges.length > 2 && cross(spoke(0), spoke(1))[2] * cross(spoke(0), spoke(-1))[2] < 0;
    const isPinned =
      ends.length > edges.length &&
      (pins('borders') ||
        (pins('corners') && edges.length === 1) ||
        (pins('junctions') && regions[own] > 2) ||
        (pins('darts') && (isSeamEnd || isConcave)));
    level.setPin(vertex, isPinned ? Infinity : cage.pin[own]);
  });

  const stencils = new Stencils(uvs);
  const { quads } = isolate(level, stencils, {
    accuracy: ACCURACY * diagonal(boxOf(uvs)),
    errorAt: slidingError,
    isBlended: false,
  });
  const { controls, params } = patchesOf(level, quads, stencils.xyz);
  return quads.map((_, i) => ({
    ...WHOLE,
    program: piecedProgram,
    records: [piecedRecord(row(controls, i), row(params, i))],
  }));
}
