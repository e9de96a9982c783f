import { counted, PatchloomError } from '../errors.js';
import { boxOf, diagonal } from '../math/box.js';
import { bucket, bucketsOf } from '../math/buckets.js';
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

/** The edges, as pairs of points. */
export const cageLinesOf = ({ origin, next, twin }: HalfEdges): Uint32Array =>
  Uint32Array.from(twin.flatMap((other, edge) => (other < edge ? [origin[edge], origin[next[edge]]] : [])));

/** Makes any polygons an oriented manifold, by merging, turning and splitting. Each repair adds a warning. */
export function halfEdgesOf(
  cage: Cage,
  { weld = false }: WeldOptions,
  warnings: string[],
  { keepShortEdges = false } = {},
): HalfEdges {
  const size = diagonal(boxOf(usedPoints(cage)));
  const shortest = keepShortEdges ? -1 : 1e-9 * size;
  const mesh = unlinked(cage, mergePoints(cage, shortest, weld === true ? 1e-6 * size : weld, warnings), warnings);
  const face = new Uint32Array(mesh.next.length);
  mesh.firstEdge.forEach((first, f) => face.fill(f, first, mesh.firstEdge[f + 1]));

  const bundles = edgeBundles(mesh);
  const contacts = bundles
    .filter((bundle) => bundle.length === 2)
    .map(([a, b]): Contact => [face[a], face[b], mesh.origin[a] === mesh.origin[b]]);
  const { turned, part } = orientFaces(mesh.firstEdge.length, contacts);
  const turnedFaces = mesh.cageFace.filter((_, f) => turned[f]);
  if (turnedFaces.length > 0) {
    warnings.push(
      `reversed ${counted(turnedFaces.length, 'face')} wound against the neighbours: ${nameFaces(cage, turnedFaces)}`,
    );
    turned.forEach((isTurned, f) => isTurned && reverseFace(mesh, f));
  }

  const [crowded, twisted]: number[][] = [[], []];
  for (const bundle of bundles) {
    // Of three or more faces on an edge, only those that are neighbours elsewhere stay joined, and with a crease.
    const waiting = new Map<number, number>();
    const keyOf = (edge: number, from: number): number => 2 * part[face[edge]] + Number(mesh.origin[edge] === from);
    for (const edge of bundle) {
      const key = keyOf(edge, mesh.origin[bundle[0]]);
      const other = waiting.get(key ^ 1);
      if (other === undefined) waiting.set(key, edge);
      else [mesh.twin[edge], mesh.twin[other]] = [other, edge];
      waiting.delete(key ^ 1);
    }
    for (const edge of bundle) mesh.sharp[edge] = bundle.length > 2 || mesh.twin[edge] < 0;
    if (bundle.length > 2) crowded.push(mesh.cageFace[face[bundle[0]]]);
    else if (bundle.length === 2 && mesh.twin[bundle[0]] < 0) twisted.push(mesh.cageFace[face[bundle[0]]]);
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
  if (weld === false) suggestWelding(cage, mesh, 1e-6 * size, warnings);
  return mesh;
}

function usedPoints({ points, cornerPoint }: Cage): Float64Array {
  return new Float64Array(3 * cornerPoint.length).map(
    (_, at) => points[3 * cornerPoint[Math.floor(at / 3)] + (at % 3)],
  );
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
  for (let f = 0; f + 1 < faceStart.length; f++) {
    for (let c = faceStart[f], before = faceStart[f + 1] - 1; c < faceStart[f + 1]; before = c++) {
      const [a, b] = [cornerPoint[before], cornerPoint[c]];
      if (distance(pointAt(points, a), pointAt(points, b)) > shortest || sets.find(a) === sets.find(b)) continue;
      sets.join(a, b);
      merged++;
    }
  }
  if (merged > 0) warnings.push(`merged the ends of ${counted(merged, 'edge')} of no length`);
  return new Uint32Array(points.length / 3).map((_, point) => sets.find(point));
}

/** The faces without repeated vertices and without spikes that go out and straight back. No twins yet. */
function unlinked(cage: Cage, pointOf: Uint32Array, warnings: string[]): HalfEdges {
  const mesh: HalfEdges = {
    origin: [],
    corner: [],
    next: [],
    twin: [],
    sharp: [],
    firstEdge: [],
    cageFace: [],
    pointOf,
  };
  const point = (corner: number | undefined): number => (corner === undefined ? -1 : pointOf[cage.cornerPoint[corner]]);
  const dropped: number[] = [];
  for (let f = 0; f + 1 < cage.faceStart.length; f++) {
    const corners: number[] = [];
    for (let c = cage.faceStart[f]; c < cage.faceStart[f + 1]; c++) {
      if (point(c) === point(corners.at(-2))) corners.pop();
      else if (point(c) !== point(corners.at(-1))) corners.push(c);
    }
    while (corners.length > 2) {
      if (point(corners[0]) === point(corners.at(-1)) || point(corners[0]) === point(corners.at(-2))) corners.pop();
      else if (point(corners[1]) === point(corners.at(-1))) corners.shift();
      else break;
    }
    if (corners.length < 3) {
      dropped.push(f);
      continue;
    }
    const first = mesh.next.length;
    mesh.firstEdge.push(first);
    mesh.cageFace.push(f);
    corners.forEach((corner, k) => addHalfEdge(mesh, point(corner), corner, first + ((k + 1) % corners.length)));
  }
  if (mesh.firstEdge.length === 0) throw new PatchloomError('bad-geometry', 'no face has three distinct vertices');
  if (dropped.length > 0) {
    warnings.push(
      `left out ${counted(dropped.length, 'face')} with fewer than three distinct vertices: ${nameFaces(cage, dropped)}`,
    );
  }
  return mesh;
}

export function addHalfEdge(mesh: HalfEdges, origin: number, corner: number, next: number): number {
  mesh.origin.push(origin);
  mesh.corner.push(corner);
  mesh.twin.push(-1);
  mesh.sharp.push(false);
  return mesh.next.push(next) - 1;
}

/** The half-edges grouped by the two points that they join. */
function edgeBundles({ origin, next, pointOf }: HalfEdges): number[][] {
  const byLow = bucketsOf(origin.length, pointOf.length, (edge) => Math.min(origin[edge], origin[next[edge]]));
  const bundles: number[][] = [];
  const bundleOfHigh = new Int32Array(pointOf.length).fill(-1);
  for (let low = 0; low < pointOf.length; low++) {
    const firstBundle = bundles.length;
    for (const edge of bucket(byLow, low)) {
      const high = origin[edge] + origin[next[edge]] - low;
      if (bundleOfHigh[high] >= firstBundle) bundles[bundleOfHigh[high]].push(edge);
      else bundleOfHigh[high] = bundles.push([edge]) - 1;
    }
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
  const open = twin.flatMap((other, edge) => (other < 0 ? [origin[edge], origin[next[edge]]] : []));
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
