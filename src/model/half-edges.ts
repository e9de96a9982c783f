import { counted, PatchloomError } from '../errors.js';
import { boxOf, diagonal } from '../math/box.js';
import { bucketsOf, firstEqualPairs, type Buckets } from '../math/buckets.js';
import { DisjointSets } from '../math/disjoint-sets.js';
import { distance, pointAt } from '../math/vec3.js';
import { weldPoints } from '../math/weld.js';
import { nameFaces, type Cage } from './cage.js';
import { orientFaces, type Contact } from './orient.js';

/** An oriented manifold mesh. The first arrays have an entry for each half-edge, the last two for each face. */
export interface HalfEdges {
  /** The cage point that it leaves. Separate fans of faces may share one. */
  origin: number[];
  /** The cage corner whose attributes it has there. */
  corner: number[];
  next: number[];
  /** -1 on a border. */
  twin: number[];
  sharp: boolean[];
  /** The first of the cage's half-edges that join the same two points. One that is added later has none. */
  bundle: Uint32Array;
  firstEdge: number[];
  cageFace: number[];
  /** For each cage point, the point that stands for it after welding. */
  pointOf: Uint32Array;
}

export interface WeldOptions {
  /** Also joins faces whose vertices coincide: within this distance, or 1e-6 of the size if `true`. Default: false. */
  weld?: boolean | number;
}

/** The half-edges round a face. */
export function faceLoop({ next, firstEdge }: HalfEdges, face: number): number[] {
  const loop = [firstEdge[face]];
  for (let edge = next[loop[0]]; edge !== loop[0]; edge = next[edge]) loop.push(edge);
  return loop;
}

/** The half-edges round all faces. */
export function faceLoops({ next, firstEdge }: Pick<HalfEdges, 'next' | 'firstEdge'>): Buckets {
  const [start, items] = [new Uint32Array(firstEdge.length + 1), new Uint32Array(next.length)];
  for (let face = 0, at = 0; face < firstEdge.length; face++) {
    let edge = firstEdge[face];
    do {
      items[at++] = edge;
      edge = next[edge];
    } while (edge !== firstEdge[face]);
    start[face + 1] = at;
  }
  return { start, items };
}

/** The edges, as pairs of points. */
export function cageLinesOf({ origin, next, twin }: HalfEdges): Uint32Array {
  const lines = new Uint32Array(2 * twin.length);
  let at = 0;
  for (let edge = 0; edge < twin.length; edge++) {
    if (twin[edge] >= edge) continue;
    lines[at++] = origin[edge];
    lines[at++] = origin[next[edge]];
  }
  return lines.slice(0, at);
}

/** Makes any polygons an oriented manifold, by merging, turning and splitting. Each repair adds a warning. */
export function halfEdgesOf(
  cage: Cage,
  { weld = false }: WeldOptions,
  warnings: string[],
  { keepShortEdges = false } = {},
): HalfEdges {
  const size = diagonal(boxOf(cage.points, cage.cornerPoint));
  const shortest = keepShortEdges ? -1 : 1e-9 * size;
  const mesh = unlinked(cage, mergePoints(cage, shortest, weld === true ? 1e-6 * size : weld, warnings), warnings);
  if (!linkIfManifold(mesh)) linkWithRepairs(cage, mesh, warnings);
  if (weld === false) suggestWelding(cage, mesh, 1e-6 * size, warnings);
  return mesh;
}

/** Finds the twins, and returns true, if no edge has more than two faces and those run against each other. */
function linkIfManifold({ origin, twin, sharp, bundle }: HalfEdges): boolean {
  for (let edge = 0; edge < bundle.length; edge++) {
    const first = bundle[edge];
    if (first === edge) continue;
    if (twin[first] >= 0 || origin[first] === origin[edge]) return false;
    twin[first] = edge;
    twin[edge] = first;
    sharp[first] = sharp[edge] = false;
  }
  return true;
}

/** Finds the twins of any faces, after turning those that are wound against their neighbours. */
function linkWithRepairs(cage: Cage, mesh: HalfEdges, warnings: string[]): void {
  const { origin, twin, sharp, firstEdge, cageFace } = mesh;
  const face = new Uint32Array(origin.length);
  firstEdge.forEach((first, f) => face.fill(f, first, firstEdge[f + 1]));
  const bundles = bundlesOf(mesh);
  const contacts = bundles
    .filter((bundle) => bundle.length === 2)
    .map((pair): Contact => [face[pair[0]], face[pair[1]], origin[pair[0]] === origin[pair[1]]]);
  const { turned, part } = orientFaces(firstEdge.length, contacts);
  const turnedFaces = cageFace.filter((_, f) => turned[f]);
  if (turnedFaces.length > 0) {
    warnings.push(
      `reversed ${counted(turnedFaces.length, 'face')} wound against the neighbours: ${nameFaces(cage, turnedFaces)}`,
    );
    turned.forEach((isTurned, f) => isTurned && reverseFace(mesh, f));
  }

  const [crowded, twisted]: number[][] = [[], []];
  twin.fill(-1);
  const waiting = new Int32Array(2 * firstEdge.length).fill(-1);
  const keyOf = (edge: number, from: number): number => 2 * part[face[edge]] + Number(origin[edge] === from);
  for (const bundle of bundles) {
    // Of three or more faces on an edge, only those that are neighbours elsewhere stay joined, and with a crease.
    for (const edge of bundle) {
      const key = keyOf(edge, origin[bundle[0]]);
      twin[edge] = waiting[key ^ 1];
      if (twin[edge] < 0) waiting[key] = edge;
      else twin[twin[edge]] = edge;
      waiting[key ^ 1] = -1;
    }
    for (const edge of bundle) {
      waiting[keyOf(edge, origin[bundle[0]])] = -1;
      sharp[edge] = bundle.length > 2 || twin[edge] < 0;
    }
    if (bundle.length > 2) crowded.push(cageFace[face[bundle[0]]]);
    else if (bundle.length === 2 && twin[bundle[0]] < 0) twisted.push(cageFace[face[bundle[0]]]);
  }
  if (crowded.length > 0) {
    warnings.push(
      `split ${counted(crowded.length, 'edge')} shared by three or more faces, at faces ${nameFaces(cage, crowded)}`,
    );
  }
  if (twisted.length > 0) {
    warnings.push(
      `the surface is one-sided, so it was cut along ${counted(twisted.length, 'edge')}, at faces ${nameFaces(cage, twisted)}`,
    );
  }
}

/** Joins the ends of edges no longer than `shortest`, and with a `tolerance` all points that near each other. */
function mergePoints(
  { points, faceStart, cornerPoint }: Cage,
  shortest: number,
  tolerance: number | false,
  warnings: string[],
): Uint32Array {
  const sets = new DisjointSets(points.length / 3);
  if (tolerance !== false) weldPoints(points, tolerance).forEach((first, point) => sets.join(first, point));
  let merged = 0;
  for (let f = 0; shortest >= 0 && f + 1 < faceStart.length; f++) {
    for (let c = faceStart[f], before = faceStart[f + 1] - 1; c < faceStart[f + 1]; before = c++) {
      const a = cornerPoint[before];
      const b = cornerPoint[c];
      if (distance(pointAt(points, a), pointAt(points, b)) > shortest || sets.find(a) === sets.find(b)) continue;
      sets.join(a, b);
      merged++;
    }
  }
  if (merged > 0) warnings.push(`merged the ends of ${counted(merged, 'edge')} of no length`);
  return new Uint32Array(points.length / 3).map((_, point) => sets.find(point));
}

/** The faces without repeated vertices and without spikes that go out and straight back. All edges are borders as yet. */
function unlinked(cage: Cage, pointOf: Uint32Array, warnings: string[]): HalfEdges {
  const { faceStart, cornerPoint } = cage;
  const [origin, corner, next] = [0, 1, 2].map(() => new Array<number>(cornerPoint.length));
  const [firstEdge, cageFace, dropped]: number[][] = [[], [], []];
  let first = 0;
  for (let f = 0; f + 1 < faceStart.length; f++) {
    let end = first;
    for (let c = faceStart[f]; c < faceStart[f + 1]; c++) {
      const point = pointOf[cornerPoint[c]];
      if (end - first > 1 && point === origin[end - 2]) end--;
      else if (end === first || point !== origin[end - 1]) {
        origin[end] = point;
        corner[end++] = c;
      }
    }
    let start = first;
    while (end - start > 2) {
      if (origin[start] === origin[end - 1] || origin[start] === origin[end - 2]) end--;
      else if (origin[start + 1] === origin[end - 1]) start++;
      else break;
    }
    if (end - start < 3) {
      dropped.push(f);
      continue;
    }
    if (start > first) for (const column of [origin, corner]) column.copyWithin(first, start, end);
    end -= start - first;
    for (let edge = first; edge < end; edge++) next[edge] = edge + 1 < end ? edge + 1 : first;
    firstEdge.push(first);
    cageFace.push(f);
    first = end;
  }
  const count = (origin.length = corner.length = next.length = first);
  if (count === 0) throw new PatchloomError('bad-geometry', 'no face has three distinct vertices');
  if (dropped.length > 0) {
    warnings.push(
      `left out ${counted(dropped.length, 'face')} with fewer than three distinct vertices: ${nameFaces(cage, dropped)}`,
    );
  }
  const ends = new Uint32Array(2 * count);
  for (let edge = 0; edge < count; edge++) {
    ends[2 * edge] = origin[edge];
    ends[2 * edge + 1] = origin[next[edge]];
  }
  const [twin, sharp] = [new Array<number>(count).fill(-1), new Array<boolean>(count).fill(true)];
  return {
    origin,
    corner,
    next,
    twin,
    sharp,
    bundle: firstEqualPairs(ends, pointOf.length),
    firstEdge,
    cageFace,
    pointOf,
  };
}

export function addHalfEdge(mesh: HalfEdges, origin: number, corner: number, next: number): number {
  mesh.origin.push(origin);
  mesh.corner.push(corner);
  mesh.twin.push(-1);
  mesh.sharp.push(false);
  return mesh.next.push(next) - 1;
}

/** The half-edges grouped by the two points that they join, in the order of the lower of those. */
function bundlesOf({ origin, next, bundle, pointOf }: HalfEdges): number[][] {
  const { items } = bucketsOf(origin.length, pointOf.length, (edge) => Math.min(origin[edge], origin[next[edge]]));
  const bundles: number[][] = [];
  const placeOf = new Uint32Array(origin.length);
  for (const edge of items) {
    if (bundle[edge] === edge) placeOf[edge] = bundles.push([edge]) - 1;
    else bundles[placeOf[bundle[edge]]].push(edge);
  }
  return bundles;
}

/** Each half-edge keeps its two points and swaps them. */
function reverseFace(mesh: HalfEdges, face: number): void {
  const loop = faceLoop(mesh, face);
  const ends = loop.map((edge) => [mesh.origin[mesh.next[edge]], mesh.corner[mesh.next[edge]]]);
  loop.forEach((edge, k) => {
    [mesh.origin[edge], mesh.corner[edge]] = ends[k];
    mesh.next[edge] = loop.at(k - 1)!;
  });
}

function suggestWelding(cage: Cage, { origin, next, twin }: HalfEdges, tolerance: number, warnings: string[]): void {
  const open: number[] = [];
  for (let edge = 0; edge < twin.length; edge++) if (twin[edge] < 0) open.push(origin[edge], origin[next[edge]]);
  const welded = weldPoints(
    open.flatMap((point) => pointAt(cage.points, point)),
    tolerance,
  );
  const firstAlong = new Map<number, number>();
  let closable = 0;
  for (let at = 0; at < open.length; at += 2) {
    const key = Math.min(welded[at], welded[at + 1]) * open.length + Math.max(welded[at], welded[at + 1]);
    const other = firstAlong.get(key);
    if (other === undefined) firstAlong.set(key, at);
    else if (![open[at], open[at + 1]].every((point) => point === open[other] || point === open[other + 1]))
      closable += 2;
  }
  if (closable > 0) {
    warnings.push(
      `${counted(closable, 'open edge')} coincide but share no vertex numbers; the weld option (--weld) would close them`,
    );
  }
}
