// What depends on connectivity alone. A *corner* is a half-edge seen from its origin. It has two legs, `out` along
// itself and `back` along the half-edge before it, and it names the patch between itself and its face's centre.
import { angle, clamp, DEGREE, pointAt, sub, type Vec3 } from '../../math/vec3.js';
import { faceLoop, type HalfEdges } from '../../model/half-edges.js';

/** Corners that share a tangent plane, counter-clockwise. A closed sector goes all the way round its vertex. */
export interface Sector {
  corners: number[];
  closed: boolean;
}

/** One fan of faces round a cage point. */
export type Node = Sector[];

export interface Layout {
  mesh: HalfEdges;
  loops: number[][];
  nodes: Node[];
  /** These have an entry for each corner. */
  previous: Uint32Array;
  faceOf: Uint32Array;
  nodeOf: Uint32Array;
  /** The angle between its legs in the plane of parameters. */
  step: Float64Array;
  /** Each leg is a mix of two unknown vectors: the corner's two numbers, then two shares for `out` and two for `back`. */
  unknowns: Uint32Array;
  shares: Float64Array;
  unknownCount: number;
}

/** A crease with a single face on one side is smooth only if it turns by less than this. */
const GENTLE_TURN = 50 * DEGREE;
/** Two creases that end at a vertex span its sector's plane, so they keep this far from a straight line. */
const LEAST_SPAN = 30 * DEGREE;

export function layoutOf(mesh: HalfEdges, points: Float64Array, pinned: ReadonlySet<number>): Layout {
  const count = mesh.next.length;
  const layout: Layout = {
    mesh,
    loops: mesh.firstEdge.map((_, face) => faceLoop(mesh, face)),
    nodes: [],
    previous: new Uint32Array(count),
    faceOf: new Uint32Array(count),
    nodeOf: new Uint32Array(count),
    step: new Float64Array(count),
    unknowns: new Uint32Array(2 * count),
    shares: new Float64Array(4 * count),
    unknownCount: 0,
  };
  mesh.next.forEach((next, corner) => (layout.previous[next] = corner));
  layout.loops.forEach((loop, face) => loop.forEach((corner) => (layout.faceOf[corner] = face)));

  // A fan starts at a border if it has one, and else at a crease.
  for (const isStart of [(e: number) => mesh.twin[e] < 0, (e: number) => mesh.sharp[e], () => true]) {
    for (let corner = 0; corner < count; corner++) {
      if (layout.step[corner] > 0 || !isStart(corner)) continue;
      const node = nodeFrom(layout, corner);
      for (const own of cornersOf(node)) layout.nodeOf[own] = layout.nodes.length;
      layout.nodes.push(node);
      spreadLegs(layout, node, points, pinned.has(mesh.origin[corner]));
    }
  }
  return layout;
}

export const cornersOf = (node: Node): number[] =>
  node.length === 1 ? node[0].corners : node.flatMap(({ corners }) => corners);

/** From a corner's vertex to the far end of its leg `out`, or of `back`. */
export function chordOf({ mesh, previous }: Layout, points: Float64Array, corner: number, isBack = false): Vec3 {
  const far = isBack ? previous[corner] : mesh.next[corner];
  return sub(pointAt(points, mesh.origin[far]), pointAt(points, mesh.origin[corner]));
}

const cornerAngle = (layout: Layout, points: Float64Array, corner: number): number =>
  angle(chordOf(layout, points, corner), chordOf(layout, points, corner, true));

/** Whether a corner's legs lie in one line, as at an inner vertex with two edges. */
export const isStraight = ({ step }: Layout, corner: number): boolean => step[corner] === Math.PI;

function nodeFrom({ mesh: { twin, sharp }, previous }: Layout, start: number): Node {
  const node: Node = [];
  let corner = start;
  do {
    if (corner === start || sharp[corner]) node.push({ corners: [], closed: false });
    node[node.length - 1].corners.push(corner);
    corner = twin[previous[corner]];
  } while (corner >= 0 && corner !== start);
  node[0].closed = corner === start && node.length === 1;
  return node;
}

/** Spaces a node's legs evenly: round a circle, round half of one beside a border or a crease, or between two creases. */
function spreadLegs(layout: Layout, node: Node, points: Float64Array, isPinned: boolean): void {
  const first = layout.unknownCount;
  const isBorder = layout.mesh.twin[node[0].corners[0]] < 0;
  const isKinked = ({ corners }: Sector): boolean =>
    corners.length === 1 && (isBorder || cornerAngle(layout, points, corners[0]) < Math.PI - GENTLE_TURN);
  const isSmooth = node[0].closed || (!isPinned && node.length === (isBorder ? 1 : 2) && !node.some(isKinked));
  layout.unknownCount += node.length + Number(isSmooth || isBorder);

  node.forEach(({ corners, closed }, i) => {
    const whole = isSmooth ? (closed ? 2 : 1) * Math.PI : spanOf(layout, corners, points);
    const step = whole / corners.length;
    const sharesAt = (turn: number): number[] =>
      isSmooth
        ? [(i === 0 ? 1 : -1) * Math.cos(turn), step === Math.PI ? 0 : Math.sin(turn)]
        : [Math.sin(whole - turn) / Math.sin(whole), Math.sin(turn) / Math.sin(whole)];
    const following = first + ((i + 1) % (layout.unknownCount - first));
    corners.forEach((corner, j) => {
      layout.step[corner] = step;
      layout.unknowns[2 * corner] = isSmooth ? first : first + i;
      layout.unknowns[2 * corner + 1] = following;
      layout.shares.set(sharesAt(j * step), 4 * corner);
      layout.shares.set(sharesAt((j + 1) * step), 4 * corner + 2);
    });
  });
}

function spanOf(layout: Layout, corners: number[], points: Float64Array): number {
  const total = corners.reduce((sum, corner) => sum + cornerAngle(layout, points, corner), 0);
  const start = total > Math.PI + 1e-6 ? Math.PI : 0;
  return start + clamp(total - start, LEAST_SPAN, Math.PI - LEAST_SPAN);
}
