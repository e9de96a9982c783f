// The quads that a cage or a Model stands for.
import { counted, listed, PatchloomError } from '../../errors.js';
import { IDENTITY, mapPoint } from '../../math/affine.js';
import { boxOf, diagonal } from '../../math/box.js';
import { areaVector, distance, dot, length, lerp, pointAt, reject, sub, unit, type Vec3 } from '../../math/vec3.js';
import { weldPoints } from '../../math/weld.js';
import { nameFaces, type Cage } from '../../model/cage.js';
import { edgeKey } from '../../model/creases.js';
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
/** The factor of a square mesh much beyond this would not fit in one array. */
const MOST_ELEMENTS = 100_000;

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

/** Each vertex that coincides with an earlier one is replaced by that. */
export function welded(quads: Quads, weld: true | number): Quads {
  const used = [...new Set(quads.corners.flat())].sort((a, b) => a - b);
  const xyz = used.flatMap((vertex) => quads.points[vertex]);
  const first = weldPoints(xyz, weld === true ? 1e-6 * diagonal(boxOf(xyz)) : weld);
  const standIn = new Map(used.map((vertex, i) => [vertex, used[first[i]]]));
  return { ...quads, corners: quads.corners.map((own) => own.map((vertex) => standIn.get(vertex)!)) };
}

/** Cuts each quad into n x n. The input's vertices keep their numbers. */
export function divided(quads: Quads, n: number): Quads {
  const count = quads.corners.length * n * n;
  if (count > MOST_ELEMENTS)
    throw new PatchloomError(
      'limit',
      `the plate has ${counted(count, 'element')}, and ${counted(MOST_ELEMENTS, 'element')} is the most`,
    );
  if (n === 1) return quads;
  const points = quads.points.slice();
  const bilinear = (quad: number, u: number, v: number): Vec3 => {
    const [a, b, c, d] = quads.corners[quad].map((vertex) => points[vertex]);
    return lerp(lerp(a, b, u), lerp(d, c, u), v);
  };
  const place = quads.place ?? bilinear;
  const alongEdges = new Map<number, number[]>();
  const corners = quads.corners.flatMap((own, quad) => {
    const grid: number[] = [];
    own.forEach((from, side) => {
      const to = own[(side + 1) & 3];
      const known = alongEdges.get(edgeKey(from, to));
      const add = (i: number): number => points.push(place(quad, ...sidePoint(side, i / n))) - 1;
      const row = known ?? Array.from({ length: n + 1 }, (_, i) => (i === 0 ? from : i === n ? to : add(i)));
      alongEdges.set(edgeKey(from, to), row);
      for (let i = 0; i < n; i++)
        grid[[i, i * (n + 1) + n, n * (n + 2) - i, (n - i) * (n + 1)][side]] = row[row[0] === from ? i : n - i];
    });
    const at = (i: number, j: number): number => (grid[j * (n + 1) + i] ??= points.push(place(quad, i / n, j / n)) - 1);
    return Array.from({ length: n * n }, (_, k) => {
      const [i, j] = [k % n, Math.floor(k / n)];
      return [at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)];
    });
  });
  const parent = (quad: number): number => Math.floor(quad / (n * n));
  return {
    ...quads,
    points,
    corners,
    name: (own) => quads.name(own.map(parent)),
    place:
      quads.place && ((quad, u, v) => place(parent(quad), ((quad % n) + u) / n, ((Math.floor(quad / n) % n) + v) / n)),
  };
}

/** Warns if straight elements leave out much of a curved border. */
export function checkChords({ points, corners, place }: Quads, warnings: string[]): void {
  if (!place) return;
  const uses = new Map<number, number>();
  const keyOf = (own: number[], side: number): number => edgeKey(own[side], own[(side + 1) & 3]);
  for (const own of corners)
    own.forEach((_, side) => uses.set(keyOf(own, side), (uses.get(keyOf(own, side)) ?? 0) + 1));
  let [worst, isCurved] = [0, false];
  corners.forEach((own, quad) =>
    own.forEach((from, side) => {
      if (uses.get(keyOf(own, side))! > 1) return;
      const [a, b] = [points[from], points[own[(side + 1) & 3]]];
      for (const t of [0.25, 0.5, 0.75]) {
        const gap = length(reject(sub(place(quad, ...sidePoint(side, t)), a), unit(sub(b, a))));
        isCurved ||= gap > 1e-3 * distance(a, b);
        worst = Math.max(worst, gap);
      }
    }),
  );
  if (isCurved)
    warnings.push(
      `the border is curved, and the elements' straight sides leave it by up to ${worst.toPrecision(2)}; more divisions (--divisions) follow it closer`,
    );
}
