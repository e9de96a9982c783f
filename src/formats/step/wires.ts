// The vertices and edges of one body, and the loops that they make.
import { arcPoint, trackPoint, trackRange, type Track } from '../../curves/track.js';
import { distance, type Vec3 } from '../../math/vec3.js';
import type { BrepEdge, BrepFace, BrepPart } from '../../model/brep.js';
import type { Entity } from './entity.js';
import { pointsAlong, sizeOf } from './geometry.js';

/** The widest gap in a loop that is closed by joining its vertices, as a share of the loop's size. */
const MOST_GAP = 0.01;
/** In millimetres. A file's uncertainty can be above the size of its facets, so wider gaps are left to sewing. */
const SAME_POINT = 1e-6;

export const reverseLoop = (loop: readonly number[]): number[] => loop.map((use) => use ^ 1).reverse();

function middleOf(track: Track): Vec3 {
  const [from, to] = trackRange(track);
  return trackPoint(track, (from + to) / 2);
}

export class Wires {
  readonly vertices: Vec3[] = [];
  readonly edges: BrepEdge[] = [];
  /** By entity. */
  readonly vertexOf = new Map<number, number>();
  readonly edgeOf = new Map<number, number>();
  private readonly joinedTo = new Map<number, number>();
  private readonly vertexInCell = new Map<string, number>();
  private readonly edgesBetween = new Map<string, number[]>();

  constructor(private readonly tolerance: number) {}

  /** For geometry without topology: the directed edge along a track, shared with an earlier face that has the same. */
  useOf(curve: Track): number[] {
    const [start, end] = [arcPoint(curve[0], 0), arcPoint(curve[curve.length - 1], 1)].map((point) =>
      this.vertexAt(point),
    );
    const middle = middleOf(curve);
    const isNear = (point: Vec3): boolean => distance(point, middle) <= SAME_POINT;
    if (start === end && pointsAlong(curve).every(isNear)) return [];
    const key = `${Math.min(start, end)} ${Math.max(start, end)}`;
    const others = this.edgesBetween.get(key) ?? [];
    const twin = others.slice(-16).find((edge) => isNear(middleOf(this.edges[edge].curve)));
    if (twin === undefined) {
      others.push(this.edges.length);
      this.edgesBetween.set(key, others);
      return [2 * (this.edges.push({ start, end, curve }) - 1)];
    }
    if (start !== end) return [2 * twin + Number(this.edges[twin].start !== start)];
    const quarter = (track: Track, share: number): Vec3 =>
      trackPoint(track, (1 - share) * track[0].from + share * trackRange(track)[1]);
    const [along, against] = [0.25, 0.75].map((share) =>
      distance(quarter(curve, 0.25), quarter(this.edges[twin].curve, share)),
    );
    return [2 * twin + Number(against < along)];
  }

  private vertexAt(point: Vec3): number {
    const cellOf = (shift: number): string => point.map((x) => Math.floor(x / SAME_POINT + shift)).join();
    // Two grids, so that rounding at the wall of a cell does not part equal points.
    const cells = [cellOf(0.31), `+${cellOf(0.81)}`];
    const vertex = this.vertexInCell.get(cells[0]) ?? this.vertexInCell.get(cells[1]) ?? this.vertices.push(point) - 1;
    for (const cell of cells) this.vertexInCell.set(cell, vertex);
    return vertex;
  }

  private rootOf(vertex: number): number {
    let root = vertex;
    for (let next; (next = this.joinedTo.get(root)) !== undefined;) root = next;
    if (root !== vertex) this.joinedTo.set(vertex, root);
    return root;
  }

  private startOf(use: number): number {
    const edge = this.edges[use >> 1];
    return use & 1 ? edge.end : edge.start;
  }

  /** The uses as a closed run. Files have loops out of order, edges the wrong way, and two vertices for one. */
  closed(uses: number[], owner: Entity): number[] {
    const next = (run: number[], i: number): number => run[(i + 1) % run.length];
    if (uses.every((use, i) => this.startOf(use ^ 1) === this.startOf(next(uses, i)))) return uses;
    const gap = (use: number, following: number): number =>
      distance(this.vertices[this.startOf(use ^ 1)], this.vertices[this.startOf(following)]);
    const widest = (run: number[]): number => run.reduce((most, use, i) => Math.max(most, gap(use, next(run, i))), 0);
    const allowed = Math.max(
      this.tolerance,
      MOST_GAP * sizeOf(uses.flatMap((use) => pointsAlong(this.edges[use >> 1].curve))),
    );
    let run = uses;
    if (widest(run) > this.tolerance) {
      owner.file.spend(uses.length ** 2, owner.id);
      const chained = chain(uses, gap);
      if (widest(chained) < widest(run) / 2) run = chained;
    }
    if (!(widest(run) <= allowed))
      owner.fail('bad-geometry', `it does not close: it has a gap of ${widest(run).toPrecision(3)} mm`);
    run.forEach((use, i) => {
      const [a, b] = [this.rootOf(this.startOf(use ^ 1)), this.rootOf(this.startOf(next(run, i)))];
      if (a !== b) this.joinedTo.set(Math.max(a, b), Math.min(a, b));
    });
    return run;
  }

  /** Adds faces to a part, with only the edges and vertices that they use. */
  addTo(part: BrepPart, faces: readonly BrepFace[]): void {
    const [newVertex, newEdge] = [
      new Int32Array(this.vertices.length).fill(-1),
      new Int32Array(this.edges.length).fill(-1),
    ];
    const vertex = (old: number): number => {
      const root = this.rootOf(old);
      return newVertex[root] < 0 ? (newVertex[root] = part.vertices.push(this.vertices[root]) - 1) : newVertex[root];
    };
    const use = (old: number): number => {
      const { start, end, curve } = this.edges[old >> 1];
      if (newEdge[old >> 1] < 0)
        newEdge[old >> 1] = part.edges.push({ start: vertex(start), end: vertex(end), curve }) - 1;
      return 2 * newEdge[old >> 1] + (old & 1);
    };
    for (const face of faces) {
      face.loops = face.loops.map((loop) => loop.map(use));
      if (face.loneVertices) face.loneVertices = face.loneVertices.map(vertex);
      part.faces.push(face);
    }
  }
}

/** Each use followed by the nearest of the rest, all turned so that most keep the way they were given. */
function chain(uses: readonly number[], gap: (use: number, following: number) => number): number[] {
  const [run, rest] = [[uses[0]], uses.slice(1)];
  let turned = 0;
  while (rest.length > 0) {
    let [best, least] = [0, Infinity];
    for (const flip of [0, 1]) {
      rest.forEach((use, i) => {
        const own = gap(run[run.length - 1], use ^ flip);
        if (own < least) [best, least] = [2 * i + flip, own];
      });
    }
    run.push(rest.splice(best >> 1, 1)[0] ^ (best & 1));
    turned += best & 1;
  }
  return 2 * turned > run.length ? reverseLoop(run) : run;
}
