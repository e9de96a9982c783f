// One step of Catmull and Clark (1978), with the semi-sharp creases of DeRose, Kass and Truong (1998).
import type { Stencils } from '../../math/stencils.js';
import { Level } from './level.js';

export interface Refined {
  level: Level;
  /** The quad at the origin of each half-edge, or -1. A quad's children keep the directions of its u and v. */
  childAt: Int32Array;
}

/** How far the smooth rule leans towards the centre of a triangle, where that is asked for. */
const TRIANGLE_WEIGHT = 0.47;

/** Subdivides some faces, and enough round them that their children's corners have whole stars. */
export function refine(parent: Level, faces: readonly number[], stencils: Stencils): Refined {
  const childAt = new Int32Array(parent.origin.length).fill(-1);
  const vertices: number[] = [];
  let childCount = 0;
  for (const face of faces) {
    for (let corner = parent.firstEdge[face]; corner < parent.firstEdge[face + 1]; corner++) {
      if (childAt[corner] >= 0) continue;
      vertices.push(parent.origin[corner]);
      for (const edge of parent.star(parent.origin[corner]).edges) childAt[edge] = childCount++;
    }
  }
  const step = new Step(parent, new Level(parent.rules, 4 * childCount), childAt, stencils);
  for (const vertex of vertices) step.addChildrenAt(vertex);
  return { level: step.level.finish(), childAt };
}

class Step {
  /** One more than the new vertex of each face and edge, once it is made. */
  private readonly faceVertices: Int32Array;
  private readonly edgeVertices: Int32Array;

  constructor(
    private readonly parent: Level,
    readonly level: Level,
    private readonly childAt: Int32Array,
    private readonly stencils: Stencils,
  ) {
    this.faceVertices = new Int32Array(parent.firstEdge.length);
    this.edgeVertices = new Int32Array(parent.origin.length);
  }

  addChildrenAt(vertex: number): void {
    const { parent, level } = this;
    const { twin, next, previous, sharpness } = parent;
    const child = this.vertexVertex(vertex);
    for (const edge of parent.star(vertex).edges) {
      level.addFace(4);
      const leaving = this.sideOf(edge, 0);
      const inwards = level.next[leaving];
      const arriving = level.previous[leaving];
      level.origin[leaving] = child;
      level.origin[inwards] = this.edgeVertex(edge);
      level.origin[level.next[inwards]] = this.faceVertex(parent.face[edge]);
      level.origin[arriving] = this.edgeVertex(previous[edge]);
      level.sharpness[leaving] = parent.childSharpness(sharpness[edge], vertex);
      level.sharpness[arriving] = parent.childSharpness(sharpness[previous[edge]], vertex);
      if (twin[edge] >= 0) this.link(leaving, this.sideOf(next[twin[edge]], 3));
      if (this.childAt[next[edge]] >= 0) this.link(inwards, this.sideOf(next[edge], 2));
    }
  }

  /** Side 0 of a child runs from the parent's corner along its edge, and the rest follow. */
  private sideOf(edge: number, side: number): number {
    const face = this.parent.face[edge];
    const turn = this.parent.sizeOf(face) === 4 ? edge - this.parent.firstEdge[face] : 0;
    return 4 * this.childAt[edge] + ((turn + side) & 3);
  }

  private link(a: number, b: number): void {
    this.level.twin[a] = b;
    this.level.twin[b] = a;
  }

  private faceVertex(face: number): number {
    const { parent, stencils } = this;
    if (this.faceVertices[face] === 0) {
      const { point, origin, firstEdge } = parent;
      stencils.begin(point[origin[firstEdge[face]]]);
      for (let edge = firstEdge[face] + 1; edge < firstEdge[face + 1]; edge++)
        stencils.add(point[origin[edge]], 1 / parent.sizeOf(face));
      this.faceVertices[face] = this.level.addVertex(stencils.end()) + 1;
    }
    return this.faceVertices[face] - 1;
  }

  private facePoint(edge: number): number {
    return this.level.point[this.faceVertex(this.parent.face[edge])];
  }

  private leanTo(edge: number): number {
    const { parent } = this;
    return parent.rules.smoothTriangles && parent.sizeOf(parent.face[edge]) === 3 ? TRIANGLE_WEIGHT : 0.25;
  }

  private edgeVertex(edge: number): number {
    const { parent, level, stencils } = this;
    const twin = parent.twin[edge];
    const key = Math.max(edge, twin);
    if (this.edgeVertices[key] > 0) return this.edgeVertices[key] - 1;
    const a = parent.origin[edge];
    const b = parent.origin[parent.next[edge]];
    const atA = parent.childSharpness(parent.sharpness[edge], a);
    const atB = parent.childSharpness(parent.sharpness[edge], b);
    // Under Chaikin's rule this share of the smooth rule can be negative. OpenSubdiv leaves it so.
    const smooth = atA > 0 && atB > 0 ? 0 : 1 - parent.sharpness[edge];
    if (smooth === 0) stencils.begin(parent.point[a]).add(parent.point[b], 0.5);
    else {
      const left = this.facePoint(edge);
      const right = this.facePoint(twin);
      const weight = (smooth * (this.leanTo(edge) + this.leanTo(twin))) / 2;
      stencils
        .begin(parent.point[a])
        .add(parent.point[b], 0.5 - weight)
        .add(left, weight)
        .add(right, weight);
    }
    const vertex = level.addVertex(stencils.end());
    level.countEdge(vertex, atA);
    level.countEdge(vertex, atB);
    this.edgeVertices[key] = vertex + 1;
    return vertex;
  }

  /** Where some sharpness ends in this step, the rule before it ends and the rule after it are mixed. */
  private vertexVertex(vertex: number): number {
    const { parent, level, stencils } = this;
    const { edges, sharpness, semiSharp } = parent.star(vertex);
    const pin = parent.pin[vertex];
    const after = semiSharp.length > 0 ? sharpness.map((own) => parent.childSharpness(own, vertex)) : sharpness;
    let fadingCount = Number(pin > 0 && pin <= 1);
    let fadingSum = fadingCount && pin;
    for (let i = 0; i < after.length; i++) {
      if (sharpness[i] === 0 || after[i] > 0) continue;
      fadingCount++;
      fadingSum += sharpness[i];
    }
    const share = fadingCount > 0 ? Math.min(1, fadingSum / fadingCount) : 1;
    for (const edge of edges) this.facePoint(edge);
    stencils.begin(parent.point[vertex]);
    if (pin === 0) this.addRule(vertex, sharpness, share);
    if (pin <= 1 && share < 1) this.addRule(vertex, after, 1 - share);
    const child = level.addVertex(stencils.end(), Math.max(0, pin - 1));
    for (const own of after) level.countEdge(child, own);
    return child;
  }

  /** The smooth rule, the crease rule, or for three sharp spokes or more no move at all. */
  private addRule(vertex: number, spokes: number[], share: number): void {
    const { parent, stencils } = this;
    const { edges, ends } = parent.star(vertex);
    let count = 0;
    for (const spoke of spokes) count += +(spoke > 0);
    const weight = share / (spokes.length * spokes.length);
    for (let i = 0; i < spokes.length && count <= 2; i++) {
      if (count < 2) stencils.add(parent.point[ends[i]], weight).add(this.facePoint(edges[i]), weight);
      else if (spokes[i] > 0) stencils.add(parent.point[ends[i]], share / 8);
    }
  }
}
