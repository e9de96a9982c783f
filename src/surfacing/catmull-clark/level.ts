import type { Buckets } from '../../math/buckets.js';

/** The choices that change the rules of subdivision. */
export interface Rules {
  chaikin: boolean;
  smoothTriangles: boolean;
}

/** The faces and edges round a vertex, counter-clockwise. Face i lies between spokes i and i + 1. */
export interface Star {
  /** The half-edge of each face that leaves the vertex. */
  edges: number[];
  /** The far vertex and the sharpness of each spoke. On a border there is one more than there are faces. */
  ends: number[];
  sharpness: number[];
  isAllQuads: boolean;
  infiniteCount: number;
  /** The different finite sharpnesses of the spokes and of the vertex itself. */
  semiSharp: number[];
}

export const isSemiSharp = (sharpness: number): boolean => sharpness > 0 && sharpness < Infinity;

/**
 * One level of a subdivided mesh. Past the cage it holds only what lies near the faces that are being isolated, so only
 * their corners have whole stars. A sharpness of Infinity never decays, and borders have it.
 */
export class Level {
  // For each half-edge. Those of a face follow each other.
  readonly origin: Int32Array;
  readonly next: Int32Array;
  readonly previous: Int32Array;
  readonly twin: Int32Array;
  readonly face: Int32Array;
  readonly sharpness: Float64Array;
  /** Which face of its origin's star it leaves in, once that star is known. */
  readonly spoke: Int32Array;
  readonly firstEdge = [0];
  // For each vertex: its point in the stencils, its own sharpness, and what Chaikin's rule needs of all its edges.
  readonly point: number[] = [];
  readonly pin: Float64Array;
  readonly semiSharpSum: Float64Array;
  readonly semiSharpCount: Int32Array;
  /** How many faces it has here, and whether any of them is no quad, or has a border or a sharp edge there. */
  readonly valence: Int32Array;
  private readonly isRough: Uint8Array;
  private readonly leaving: Int32Array;
  private stars: (Star | undefined)[] = [];

  constructor(
    readonly rules: Rules,
    edgeCount: number,
  ) {
    const wholes = new Int32Array(9 * edgeCount);
    const column = (k: number): Int32Array => wholes.subarray(k * edgeCount, (k + 1) * edgeCount);
    [this.origin, this.next, this.previous, this.face, this.spoke, this.semiSharpCount] = [0, 1, 2, 3, 4, 5].map(
      column,
    );
    [this.twin, this.leaving] = [column(6).fill(-1), column(7).fill(-1)];
    [this.valence, this.isRough] = [column(8), new Uint8Array(edgeCount)];
    [this.sharpness, this.pin, this.semiSharpSum] = [0, 1, 2].map(() => new Float64Array(edgeCount));
  }

  addVertex(point: number, pin = 0): number {
    this.pin[this.point.length] = pin;
    return this.point.push(point) - 1;
  }

  /** Tells a vertex of one of its edges, which need not be in this level. */
  countEdge(vertex: number, sharpness: number): void {
    if (!isSemiSharp(sharpness)) return;
    this.semiSharpSum[vertex] += sharpness;
    this.semiSharpCount[vertex]++;
  }

  /** Adds a face whose half-edges are yet to be set, and returns the first. */
  addFace(size: number): number {
    const face = this.firstEdge.length - 1;
    const first = this.firstEdge[face];
    for (let edge = first, before = first + size - 1; edge < first + size; before = edge++) {
      this.next[before] = edge;
      this.previous[edge] = before;
      this.face[edge] = face;
    }
    this.firstEdge.push(first + size);
    return first;
  }

  /** Ends the building, once all half-edges are set. */
  finish(): this {
    const { origin, twin, leaving, sharpness, face, valence, isRough } = this;
    for (let edge = 0; edge < origin.length; edge++) {
      const vertex = origin[edge];
      if (leaving[vertex] < 0 || twin[edge] < 0) leaving[vertex] = edge;
      if (twin[edge] < 0 || sharpness[edge] > 0 || this.sizeOf(face[edge]) !== 4) isRough[vertex] = 1;
      valence[vertex]++;
    }
    this.stars = new Array(this.point.length);
    return this;
  }

  get faceCount(): number {
    return this.firstEdge.length - 1;
  }

  /** Whether a vertex lies among four quads, with nothing sharp. Nearly all of a large cage do, and need no star. */
  isPlain(vertex: number): boolean {
    return this.valence[vertex] === 4 && !this.isRough[vertex] && this.pin[vertex] === 0;
  }

  /** Whether all of a face's vertices are plain, which makes it a uniform B-spline patch. */
  isPlainFace(face: number): boolean {
    for (let edge = this.firstEdge[face]; edge < this.firstEdge[face + 1]; edge++)
      if (!this.isPlain(this.origin[edge])) return false;
    return true;
  }

  setPin(vertex: number, pin: number): void {
    if (pin !== this.pin[vertex]) this.stars[vertex] = undefined;
    this.pin[vertex] = pin;
  }

  sizeOf(face: number): number {
    return this.firstEdge[face + 1] - this.firstEdge[face];
  }

  star(vertex: number): Star {
    return (this.stars[vertex] ??= this.walkRound(vertex));
  }

  /** The point that lies opposite a half-edge's origin in its quad. */
  diagonal(edge: number): number {
    return this.point[this.origin[this.next[this.next[edge]]]];
  }

  /** The sharpness of the half of an edge that lies at `vertex`, one level on. */
  childSharpness(sharpness: number, vertex: number): number {
    if (!isSemiSharp(sharpness)) return sharpness;
    const others = this.rules.chaikin ? this.semiSharpCount[vertex] - 1 : 0;
    const lean = others > 0 ? ((this.semiSharpSum[vertex] - sharpness) / others - sharpness) / 4 : 0;
    return Math.max(0, sharpness - 1 + (Math.abs(lean) > 1e-12 ? lean : 0));
  }

  private walkRound(vertex: number): Star {
    const star: Star = { edges: [], ends: [], sharpness: [], isAllQuads: true, infiniteCount: 0, semiSharp: [] };
    let edge = this.leaving[vertex];
    do {
      this.spoke[edge] = star.edges.push(edge) - 1;
      star.ends.push(this.origin[this.next[edge]]);
      star.sharpness.push(this.sharpness[edge]);
      star.isAllQuads &&= this.sizeOf(this.face[edge]) === 4;
      const arriving = this.previous[edge];
      edge = this.twin[arriving];
      if (edge >= 0) continue;
      star.ends.push(this.origin[arriving]);
      star.sharpness.push(Infinity);
    } while (edge >= 0 && edge !== star.edges[0]);
    if (isSemiSharp(this.pin[vertex])) star.semiSharp.push(this.pin[vertex]);
    for (const sharpness of star.sharpness) {
      if (sharpness === Infinity) star.infiniteCount++;
      else if (sharpness > 0 && !star.semiSharp.includes(sharpness)) star.semiSharp.push(sharpness);
    }
    return star;
  }
}

type Links = Record<'next' | 'twin', number[] | Int32Array>;

/** For each half-edge, the vertex that it leaves: each fan of faces round a point is a vertex of its own. */
function fansOf({ next, twin }: Links): { vertexOf: Int32Array; count: number } {
  const vertexOf = new Int32Array(next.length).fill(-1);
  const previous = new Int32Array(next.length);
  for (let edge = 0; edge < next.length; edge++) previous[next[edge]] = edge;
  let count = 0;
  for (let first = 0; first < next.length; first++) {
    if (vertexOf[first] >= 0) continue;
    for (let edge = first; edge >= 0 && vertexOf[edge] < 0; edge = twin[previous[edge]]) vertexOf[edge] = count;
    for (let edge = first; twin[edge] >= 0 && vertexOf[next[twin[edge]]] < 0;)
      vertexOf[(edge = next[twin[edge]])] = count;
    count++;
  }
  return { vertexOf, count };
}

/** A whole mesh as a level. The buckets are the half-edges of its faces: the functions take those, and the level numbers them in that order. */
export function levelOf(
  mesh: Links,
  { start, items }: Buckets,
  rules: Rules,
  pointOf: (edge: number) => number,
  sharpnessOf: (edge: number) => number,
): Level {
  const level = new Level(rules, mesh.next.length);
  const { vertexOf, count } = fansOf(mesh);
  for (let vertex = 0; vertex < count; vertex++) level.addVertex(-1);
  const own = new Int32Array(mesh.next.length);
  for (let face = 0; face + 1 < start.length; face++) level.addFace(start[face + 1] - start[face]);
  for (let edge = 0; edge < own.length; edge++) own[items[edge]] = edge;
  for (let given = 0; given < own.length; given++) {
    const edge = own[given];
    const twin = mesh.twin[given];
    level.origin[edge] = vertexOf[given];
    level.point[vertexOf[given]] = pointOf(given);
    level.twin[edge] = twin < 0 ? -1 : own[twin];
    level.sharpness[edge] = twin < 0 ? Infinity : sharpnessOf(given);
    level.countEdge(vertexOf[given], level.sharpness[edge]);
  }
  return level.finish();
}
