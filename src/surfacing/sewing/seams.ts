// The state of sewing: edges that are cut and paired, and the part that results.
import { partOfTrack, trackPoint, trackRange } from '../../curves/track.js';
import { roughLength } from '../../curves/track-shape.js';
import { DisjointSets } from '../../math/disjoint-sets.js';
import { add, scale, ZERO, type Vec3 } from '../../math/vec3.js';
import type { BrepEdge, BrepFace, BrepPart } from '../../model/brep.js';

export interface SeamEdge extends BrepEdge {
  index: number;
  /** A face that uses it, and 1 if that runs against it. */
  face: number;
  against: number;
  /** Whether it has one use and no partner. */
  isFree: boolean;
  length: number;
  /** The directed edges that take its place: its pieces, or its partner. */
  heirs?: number[];
}

/** Of two curves for one edge, lines and circles are kept first, and then the one with less data. */
const weightOf = ({ curve }: BrepEdge): number =>
  curve.reduce((total, arc) => total + ('net' in arc ? arc.net.length : 9), 0);

export class Seams {
  readonly vertices: Vec3[];
  readonly edges: SeamEdge[];
  /** Faces that are joined so far. */
  readonly shells: DisjointSets;
  private readonly sameVertices: number[] = [];
  private stillFree: SeamEdge[];

  constructor(readonly part: BrepPart) {
    this.vertices = [...part.vertices];
    this.shells = new DisjointSets(part.faces.length);
    this.edges = part.edges.map(({ start, end, curve }, index) => {
      return {
        start,
        end,
        curve,
        index,
        face: -1,
        against: 0,
        isFree: false,
        length: roughLength(curve),
        heirs: undefined,
      };
    });
    part.faces.forEach(({ loops }, face) => {
      for (const directed of loops.flat()) {
        const edge = this.edges[directed >> 1];
        edge.isFree = edge.face < 0;
        if (edge.isFree) [edge.face, edge.against] = [face, directed & 1];
        else this.shells.join(face, edge.face);
      }
    });
    this.stillFree = [...this.edges];
  }

  get free(): SeamEdge[] {
    return (this.stillFree = this.stillFree.filter((edge) => edge.isFree));
  }

  /** Cuts a free edge at rising parameters. */
  cut(edge: SeamEdge, parameters: readonly number[]): void {
    const [from, to] = trackRange(edge.curve);
    const stops = [from, ...parameters, to];
    const ends = [edge.start, ...parameters.map((t) => this.vertices.push(trackPoint(edge.curve, t)) - 1), edge.end];
    edge.heirs = stops.slice(1).map((stop, i) => {
      const [curve, index] = [partOfTrack(edge.curve, stops[i], stop), this.edges.length];
      this.edges.push({ ...edge, start: ends[i], end: ends[i + 1], curve, index, length: roughLength(curve) });
      this.stillFree.push(this.edges[index]);
      return 2 * index;
    });
    edge.isFree = false;
  }

  /** Makes two free edges one. Vertices merge only here, so solids that touch share none. */
  pair(a: SeamEdge, b: SeamEdge, isOpposite: boolean): void {
    const [kept, lost] = weightOf(a) <= weightOf(b) ? [a, b] : [b, a];
    lost.heirs = [2 * kept.index + Number(isOpposite)];
    a.isFree = b.isFree = false;
    this.sameVertices.push(a.start, isOpposite ? b.end : b.start, a.end, isOpposite ? b.start : b.end);
    this.shells.join(a.face, b.face);
  }

  /** The edges of holes between faces that are no wider than `gap`. */
  private pinholes(same: DisjointSets, gap: number): SeamEdge[] {
    const { free } = this;
    if (!free.some(({ length }) => length <= gap)) return [];
    const rims = new DisjointSets(this.vertices.length);
    for (const { start, end } of free) rims.join(same.find(start), same.find(end));
    const holes = new Map<number, SeamEdge[]>();
    for (const edge of free) {
      const rim = rims.find(same.find(edge.start));
      if (!holes.has(rim)) holes.set(rim, []);
      holes.get(rim)!.push(edge);
    }
    const isPinhole = (rim: SeamEdge[]): boolean =>
      rim.reduce((total, { length }) => total + length, 0) <= 2 * gap && rim.some(({ face }) => face !== rim[0].face);
    return [...holes.values()].filter(isPinhole).flat();
  }

  /** The sewn part. An edge shorter than `gap` is dropped only if its ends have been drawn together. */
  finish(gap: number): BrepPart {
    const same = new DisjointSets(this.vertices.length);
    for (let i = 0; i < this.sameVertices.length; i += 2) same.join(this.sameVertices[i], this.sameVertices[i + 1]);
    for (const { start, end } of this.pinholes(same, gap)) same.join(start, end);
    const [sums, counts] = [this.vertices.map(() => ZERO), new Uint32Array(this.vertices.length)];
    this.vertices.forEach((point, i) => {
      const root = same.find(i);
      sums[root] = add(sums[root], point);
      counts[root]++;
    });

    const [vertices, edges]: [Vec3[], BrepEdge[]] = [[], []];
    const [newVertex, newEdge] = [this.vertices, this.edges].map(({ length }) => new Int32Array(length).fill(-1));
    const vertexFor = (old: number, root = same.find(old)): number =>
      newVertex[root] >= 0
        ? newVertex[root]
        : (newVertex[root] = vertices.push(scale(sums[root], 1 / counts[root])) - 1);
    const resolve = (directed: number): number[] => {
      const { heirs, start, end, length } = this.edges[directed >> 1];
      if (heirs) return (directed & 1 ? heirs.map((heir) => heir ^ 1).reverse() : heirs).flatMap(resolve);
      return length <= gap && start !== end && same.find(start) === same.find(end) ? [] : [directed];
    };
    const renumber = (directed: number): number => {
      const { start, end, curve, index } = this.edges[directed >> 1];
      if (newEdge[index] < 0) newEdge[index] = edges.push({ start: vertexFor(start), end: vertexFor(end), curve }) - 1;
      return 2 * newEdge[index] + (directed & 1);
    };
    const faces = this.part.faces.map((face): BrepFace => {
      const resolved = face.loops.map((loop) => loop.flatMap(resolve));
      const loops = (face.surface.type === 'plane' ? resolved.flatMap(withoutSlits) : resolved).filter(
        (loop) => loop.length > 0,
      );
      return {
        ...face,
        // No loops at all would mean the whole surface.
        loops: (loops.length > 0 ? loops : face.loops).map((loop) => loop.map(renumber)),
        loneVertices: face.loneVertices?.map((vertex) => vertexFor(vertex)),
      };
    });
    return { ...this.part, vertices, edges, faces };
  }
}

/** A disc or a ring made by revolution has a seam, which a plane does not need. */
function withoutSlits(loop: number[]): number[][] {
  const [rest, loops, place] = [[] as number[], [] as number[][], new Map<number, number>()];
  for (const directed of loop) {
    const at = place.get(directed ^ 1);
    if (at !== undefined && rest[at] === (directed ^ 1)) loops.push(rest.splice(at).slice(1));
    else place.set(directed, rest.push(directed) - 1);
  }
  return [rest, ...loops];
}
