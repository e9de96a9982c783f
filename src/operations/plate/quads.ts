// The quads that a cage or a Model stands for.
import { listed, PatchloomError } from '../../errors.js';
import { IDENTITY, mapPoint } from '../../math/affine.js';
import { areaVector, dot, pointAt, sub, unit, type Vec3 } from '../../math/vec3.js';
import { nameFaces, type Cage } from '../../model/cage.js';
import type { Model } from '../../model/model.js';
import { patchPoint } from '../../patches/evaluate.js';
import { sidePoint } from '../../patches/kind.js';

export interface Quads {
  /** The input's vertices. Those that no quad uses may be missing. */
  points: Vec3[];
  /** Four vertices each. */
  corners: number[][];
  /** The number that the user gives the first vertex. */
  firstVertex: number;
  /** "face 3 (line 20)", "patches 1, 2". */
  name(quads: number[]): string;
  /** The place at (u, v) of a quad, if it may be curved. */
  place?(quad: number, u: number, v: number): Vec3;
}

/** How far from flat, as a share of its size, a plate may be. Files are often rounded to six digits. */
export const FLATNESS = 1e-4;

export function quadsOfCage(cage: Cage, warnings: string[]): Quads {
  const named = (faces: number[]): string => `${new Set(faces).size > 1 ? 'faces' : 'face'} ${nameFaces(cage, faces)}`;
  const holes = new Set(cage.holes);
  if (holes.size > 0) warnings.push(`left open what is tagged as a hole: ${named(cage.holes)}`);
  const faces = Array.from(cage.faceGroup, (_, face) => face).filter((face) => !holes.has(face));
  if (faces.length === 0) throw new PatchloomError('empty', 'every face is a hole');
  const corners = faces.map((face) => [...cage.cornerPoint.subarray(cage.faceStart[face], cage.faceStart[face + 1])]);
  const others = faces.filter((_, i) => corners[i].length !== 4);
  if (others.length > 0)
    throw new PatchloomError('unsupported', `${named(others)}: not a quad, as each element must be`);
  return {
    points: Array.from({ length: cage.points.length / 3 }, (_, i) => pointAt(cage.points, i)),
    corners,
    firstVertex: 0,
    name: (quads) => named(quads.map((quad) => faces[quad])),
  };
}

/** A subdivision surface gives its cage, and any other Model its patches. */
export function quadsOfModel(model: Model, warnings: string[]): Quads {
  const { subdivision, points: moved } = model.source;
  if (subdivision) return quadsOfCage({ ...subdivision.cage, points: moved }, warnings);
  const { topology, parts = [{ patches: [0, model.patchCount], placements: [{ map: IDENTITY }] }] } = model.structure;
  const copies = parts.flatMap(({ patches: [first, end], placements }) =>
    placements.flatMap(({ map }, copy) =>
      Array.from({ length: end - first }, (_, i) => ({ patch: first + i, map, copy })),
    ),
  );
  const place = (quad: number, u: number, v: number): Vec3 =>
    mapPoint(copies[quad].map, patchPoint(model.spans(copies[quad].patch), u, v));
  const name = (quads: number[]): string => {
    const patches = [...new Set(quads.map((quad) => copies[quad].patch + 1))];
    return `${patches.length > 1 ? 'patches' : 'patch'} ${listed(patches)}`;
  };
  const points: Vec3[] = [];
  const corners = copies.map(({ patch, copy }, quad) =>
    [0, 1, 2, 3].map((side) => {
      const use = topology.sideStart[4 * patch + side];
      const vertex = copy * topology.cornerCount + topology.edgeCorners[topology.useEdge[use]];
      if (topology.sideStart[4 * patch + side + 1] > use + 1)
        throw new PatchloomError(
          'unsupported',
          `${name([quad])}: a side is made of several edges, so it is no element: give the plate as a mesh of quads`,
        );
      points[vertex] ??= place(quad, ...sidePoint(side, 0));
      return vertex;
    }),
  );
  const quads = { points, corners, firstVertex: 0, name, place };
  const bulging = corners.flatMap((own, quad) => {
    const normal = unit(areaVector(own.map((vertex) => points[vertex])));
    const heights = [0.3, 0.7].flatMap((u) =>
      [0.3, 0.7].map((v) => dot(sub(place(quad, u, v), points[own[0]]), normal)),
    );
    return heights.some((height) => Math.abs(height) > FLATNESS * model.size) ? [quad] : [];
  });
  if (bulging.length > 0) throw new PatchloomError('bad-geometry', `${name(bulging)}: not flat, as a plate must be`);
  return quads;
}
