import { bucketsOf, type Buckets } from '../math/buckets.js';
import { NumberList } from '../math/number-list.js';

/**
 * What is known of the surface across an edge: `smooth` promises one normal, `crease` is sharp on purpose, `seam` was
 * sewn and promises nothing, and `collapsed` is a side of no length, as at a pole.
 */
export const EDGE_KINDS = ['smooth', 'crease', 'seam', 'collapsed'] as const;
export const [SMOOTH, CREASE, SEAM, COLLAPSED] = [0, 1, 2, 3];

/**
 * How four-sided faces (patches or tiles) join. Each side is a run of *uses* of edges, several at a T-node, and the
 * uses of a face follow each other counter-clockwise. An edge's parameter is linear in that of each side along it.
 */
export interface Topology {
  cornerCount: number;
  /** The start and the end of each edge. */
  edgeCorners: Uint32Array;
  edgeKind: Uint8Array;
  /** Side s of face f has the uses from `sideStart[4 f + s]` up to the next entry. */
  sideStart: Uint32Array;
  /** Twice the edge, plus 1 where the side runs against it. */
  useEdge: Uint32Array;
  /** Where on its side a use ends; 1 for the last. */
  useEnd: Float64Array;
}

/** A use of an edge, as {@link Topology} stores it. */
export type Use = readonly [directedEdge: number, end: number];

export class TopologyBuilder {
  private readonly edgeCorners: NumberList<Uint32Array>;
  private readonly edgeKind: NumberList<Uint8Array>;
  private readonly sideStart: NumberList<Uint32Array>;
  private readonly useEdge: NumberList<Uint32Array>;
  private readonly useEnd: NumberList<Float64Array>;

  /** A guess at the count of faces saves copying. */
  constructor(
    private cornerCount = 0,
    faceCount = 1,
  ) {
    const room = 5 * faceCount;
    this.edgeCorners = new NumberList(Uint32Array, room);
    this.edgeKind = new NumberList(Uint8Array, room);
    this.sideStart = new NumberList(Uint32Array, room);
    this.useEdge = new NumberList(Uint32Array, room);
    this.useEnd = new NumberList(Float64Array, room);
    this.sideStart.push(0);
  }

  addCorner(): number {
    return this.cornerCount++;
  }

  /** Returns the directed edge that runs from `from` to `to`; `^ 1` reverses it. */
  addEdge(from: number, to: number, kind: number): number {
    this.edgeCorners.push(from);
    this.edgeCorners.push(to);
    this.edgeKind.push(kind);
    return this.edgeCorners.length - 2;
  }

  startOf(directedEdge: number): number {
    return this.edgeCorners.values[directedEdge];
  }

  /** Adds a use to the side that {@link endSide} will end. */
  addUse(directedEdge: number, end: number): void {
    this.useEdge.push(directedEdge);
    this.useEnd.push(end);
  }

  endSide(): void {
    this.sideStart.push(this.useEdge.length);
  }

  /** Adds the next side. */
  addSide(uses: readonly Use[]): void {
    for (const [edge, end] of uses) this.addUse(edge, end);
    this.endSide();
  }

  /** Adds the next side, as edges that take equal parts of it. */
  addEvenSide(...directedEdges: number[]): void {
    this.addSide(directedEdges.map((edge, i) => [edge, (i + 1) / directedEdges.length]));
  }

  build(): Topology {
    return {
      cornerCount: this.cornerCount,
      edgeCorners: this.edgeCorners.toArray(),
      edgeKind: this.edgeKind.toArray(),
      sideStart: this.sideStart.toArray(),
      useEdge: this.useEdge.toArray(),
      useEnd: this.useEnd.toArray(),
    };
  }
}

/** Look-ups from uses to sides and from edges to uses. */
export class UseIndex {
  /** 4 face + side, for each use. */
  readonly side: Uint32Array;
  readonly ofEdge: Buckets;

  constructor(private readonly topology: Topology) {
    const { sideStart, useEdge, edgeKind } = topology;
    this.side = new Uint32Array(useEdge.length);
    for (let side = 0; side + 1 < sideStart.length; side++)
      for (let use = sideStart[side]; use < sideStart[side + 1]; use++) this.side[use] = side;
    this.ofEdge = bucketsOf(useEdge.length, edgeKind.length, (use) => useEdge[use] >> 1);
  }

  /** Where on its side a use begins. */
  start(use: number): number {
    return use === this.topology.sideStart[this.side[use]] ? 0 : this.topology.useEnd[use - 1];
  }

  /** The use that follows round the face. */
  next(use: number): number {
    const first = this.side[use] & ~3;
    return use + 1 < this.topology.sideStart[first + 4] ? use + 1 : this.topology.sideStart[first];
  }

  /** The side's parameter at parameter `t` of the used edge. */
  sideParameter(use: number, t: number): number {
    const share = this.topology.useEdge[use] & 1 ? 1 - t : t;
    return (1 - share) * this.start(use) + share * this.topology.useEnd[use];
  }
}
