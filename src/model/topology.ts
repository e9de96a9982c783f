import { bucketsOf, type Buckets } from '../math/buckets.js';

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
  private readonly edgeCorners: number[] = [];
  private readonly edgeKind: number[] = [];
  private readonly sideStart = [0];
  private readonly useEdge: number[] = [];
  private readonly useEnd: number[] = [];

  constructor(private cornerCount = 0) {}

  addCorner(): number {
    return this.cornerCount++;
  }

  /** Returns the directed edge that runs from `from` to `to`; `^ 1` reverses it. */
  addEdge(from: number, to: number, kind: number): number {
    this.edgeCorners.push(from, to);
    return 2 * (this.edgeKind.push(kind) - 1);
  }

  startOf(directedEdge: number): number {
    return this.edgeCorners[directedEdge];
  }

  /** Adds the next side. */
  addSide(uses: readonly Use[]): void {
    for (const [edge, end] of uses) {
      this.useEdge.push(edge);
      this.useEnd.push(end);
    }
    this.sideStart.push(this.useEdge.length);
  }

  /** Adds the next side, as edges that take equal parts of it. */
  addEvenSide(...directedEdges: number[]): void {
    this.addSide(directedEdges.map((edge, i) => [edge, (i + 1) / directedEdges.length]));
  }

  build(): Topology {
    return {
      cornerCount: this.cornerCount,
      edgeCorners: Uint32Array.from(this.edgeCorners),
      edgeKind: Uint8Array.from(this.edgeKind),
      sideStart: Uint32Array.from(this.sideStart),
      useEdge: Uint32Array.from(this.useEdge),
      useEnd: Float64Array.from(this.useEnd),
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
    for (let side = 0; side + 1 < sideStart.length; side++) this.side.fill(side, sideStart[side], sideStart[side + 1]);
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
