import { distance, lasting, pointAt, sub, ZERO, type Vec3 } from '../../math/vec3.js';
import { faceLoop, type HalfEdges } from '../../model/half-edges.js';

/** One fan of faces round a cage point. */
export interface Node {
  index: number;
  point: number;
  position: Vec3;
  /** Counter-clockwise. */
  handles: Handle[];
  sectors: Sector[];
  /** A tagged corner: its creases do not continue each other. */
  pinned: boolean;
}

/** One end of an edge's cubic. */
export interface Handle {
  node: Node;
  opposite: Handle;
  sharp: boolean;
  /** The faces on its one or two sides. */
  faces: Face[];
  tangent: Vec3;
  /** Its length as a share of the chord's. */
  reach: number;
}

/** The faces between two sharp edges, which share a normal. A node with under two sharp edges is one closed sector. */
export interface Sector {
  node: Node;
  /** Face j lies between handles j and j + 1. */
  handles: Handle[];
  faces: Face[];
  closed: boolean;
  normal: Vec3;
}

export interface Face {
  index: number;
  /** For each corner, its sector and the handle by which the face's boundary leaves it. */
  sectors: Sector[];
  handles: Handle[];
  /** The corner where a needle triangle's fourth side collapses, or -1. */
  apex: number;
}

/** The curve network on a mesh, before its normals and tangents are chosen. */
export interface Wireframe {
  nodes: Node[];
  faces: Face[];
  /** The handle at the origin of each half-edge. */
  leaving: Handle[];
}

const NEEDLE = 0.1;

export const chordOf = ({ node, opposite }: Handle): Vec3 => sub(opposite.node.position, node.position);
export const isSmooth = (node: Node): boolean => node.sectors[0].closed;
export const polygonOf = (face: Face): Vec3[] => face.handles.map((handle) => handle.node.position);
export const patchCountOf = (face: Face): number =>
  face.handles.length === 4 || face.apex >= 0 ? 1 : face.handles.length;

export function wireframeOf(mesh: HalfEdges, points: Float64Array, pinnedPoints: ReadonlySet<number>): Wireframe {
  const { twin, sharp } = mesh;
  const previous = new Uint32Array(twin.length);
  const place = new Uint32Array(twin.length);
  const faceOf = new Array<Face>(twin.length);
  const leaving = new Array<Handle>(twin.length);
  const newHandle = (isSharp: boolean, opposite?: Handle): Handle => {
    const handle = {
      node: undefined!,
      opposite: opposite!,
      sharp: isSharp,
      faces: opposite?.faces ?? [],
      tangent: ZERO,
      reach: 1 / 3,
    };
    if (opposite) opposite.opposite = handle;
    return handle;
  };

  const faces = mesh.firstEdge.map((_, index) => {
    const loop = faceLoop(mesh, index);
    const face: Face = { index, sectors: new Array(loop.length), handles: [], apex: -1 };
    loop.forEach((edge, k) => {
      previous[mesh.next[edge]] = edge;
      place[edge] = k;
      faceOf[edge] = face;
      leaving[edge] = leaving[twin[edge]]?.opposite ?? newHandle(sharp[edge], newHandle(sharp[edge]));
      if (!leaving[edge].faces.includes(face)) leaving[edge].faces.push(face);
      face.handles.push(leaving[edge]);
    });
    return face;
  });

  const nodes: Node[] = [];
  const addNode = (start: number): void => {
    const fan = [start];
    for (let edge = twin[previous[start]]; edge >= 0 && edge !== start; edge = twin[previous[edge]]) fan.push(edge);
    const point = mesh.origin[start];
    const handles = fan.map((edge) => leaving[edge]);
    if (twin[start] < 0) handles.push(leaving[previous[fan[fan.length - 1]]].opposite);
    const node: Node = {
      index: nodes.length,
      point,
      position: lasting(pointAt(points, point)),
      handles,
      sectors: [],
      pinned: pinnedPoints.has(point),
    };
    nodes.push(node);
    for (const handle of handles) handle.node = node;

    const closed = handles.filter((handle) => handle.sharp).length < 2;
    const first = closed ? 0 : fan.findIndex((edge) => sharp[edge]);
    fan.forEach((_, step) => {
      const edge = fan[(first + step) % fan.length];
      if (step === 0 || (sharp[edge] && !closed))
        node.sectors.push({ node, handles: [leaving[edge]], faces: [], closed, normal: ZERO });
      const sector = node.sectors[node.sectors.length - 1];
      sector.faces.push(faceOf[edge]);
      if (!closed || step + 1 < fan.length) sector.handles.push(leaving[previous[edge]].opposite);
      faceOf[edge].sectors[place[edge]] = sector;
    });
  };
  twin.forEach((other, edge) => other < 0 && addNode(edge));
  leaving.forEach((handle, edge) => handle.node ?? addNode(edge));

  for (const face of faces) face.apex = needleApex(polygonOf(face));
  return { nodes, faces, leaving };
}

function needleApex(polygon: Vec3[]): number {
  if (polygon.length !== 3) return -1;
  const opposite = polygon.map((_, k) => distance(polygon[(k + 1) % 3], polygon[(k + 2) % 3]));
  const shortest = Math.min(...opposite);
  return shortest < NEEDLE * Math.max(...opposite) ? opposite.indexOf(shortest) : -1;
}
