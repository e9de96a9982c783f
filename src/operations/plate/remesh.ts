// Joins and divides the quads, as the options ask.
import { counted, PatchloomError } from '../../errors.js';
import { boxOf, diagonal } from '../../math/box.js';
import { distance, length, lerp, reject, sub, unit, type Vec3 } from '../../math/vec3.js';
import { weldPoints } from '../../math/weld.js';
import { edgeKey } from '../../model/creases.js';
import { sidePoint } from '../../patches/kind.js';
import type { Quads } from './quads.js';

/** The factor of a square mesh much beyond this would not fit in one array. */
const MOST_ELEMENTS = 100_000;

/** Each vertex that coincides with an earlier one is replaced by that. */
export function weldedQuads(quads: Quads, weld: true | number): Quads {
  const used = [...new Set(quads.corners.flat())].sort((a, b) => a - b);
  const xyz = used.flatMap((vertex) => quads.points[vertex]);
  const first = weldPoints(xyz, weld === true ? 1e-6 * diagonal(boxOf(xyz)) : weld);
  const standIn = new Map(used.map((vertex, i) => [vertex, used[first[i]]]));
  return { ...quads, corners: quads.corners.map((own) => own.map((vertex) => standIn.get(vertex)!)) };
}

/** Cuts each quad into n x n. The input's vertices keep their numbers. */
export function dividedQuads(quads: Quads, n: number): Quads {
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
