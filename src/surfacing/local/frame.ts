// A cage as vertices with their edges in order. It holds the shape that was last given to them.
import type { Handle, SplineClass } from '../../curves/local-basis.js';
import { PatchloomError } from '../../errors.js';
import { distance, pointAt, ZERO, type Vec3 } from '../../math/vec3.js';
import { faceLoop, type HalfEdges } from '../../model/half-edges.js';
import { reportPinches } from '../cage-report.js';
import type { Bend } from './bend.js';
import { cornerAt } from './grid.js';

/** An end of an edge. */
export interface Spoke {
  node: Node;
  far: Spoke;
  /** The half-edge that leaves the vertex, whose face lies between this spoke and the next; -1 at the end of a border. */
  edge: number;
  /** Whether the faces on its two sides have different tangent planes at the vertex. */
  isBreak: boolean;
  /** The spoke by which a crease or a border runs on smoothly. */
  onward?: Spoke;
  interval: number;
  /** A first estimate of the tangent, by the knot parameter. */
  guess: Vec3;
  handle: Handle;
  /** The surface in the face that follows. */
  bend: Bend;
}

/** How a vertex departs from its rule so as to clear a fold. */
export interface Tuning {
  /** Turns the normal, along its first edge and across it. */
  tilt: readonly [number, number];
  /** How far the angles between tangents are made equal, from 0 to 1. */
  even: number;
  /** The lengths of tangents, as a share of their chords. */
  reach: number;
  /** For single edges: an angle by which its tangent turns, and a factor on its length. */
  turns?: readonly number[];
  stretches?: readonly number[];
}

/** A vertex with one fan of faces. Its spokes are counter-clockwise, and begin with a break if there is one. */
export interface Node {
  index: number;
  point: number;
  position: Vec3;
  spokes: Spoke[];
  /** Whether the mesh round it is a grid as wide as the stencil needs. */
  isGrid: boolean;
  tuning?: Tuning;
}

export interface Frame extends SplineClass {
  mesh: HalfEdges;
  knotPower: number;
  nodes: Node[];
  /** For each half-edge, the spoke at its start and its face. */
  spokeOf: Spoke[];
  faceOf: Uint32Array;
  loops: number[][];
}

const MOST_VALENCE = 10_000;

export const isPlain = ({ spokes }: Node): boolean => !spokes[0].isBreak;
export const isOnGrid = ({ isGrid, tuning }: Node): boolean => isGrid && !tuning;
export const hasFourQuads = ({ loops, faceOf }: Frame, node: Node): boolean =>
  node.spokes.length === 4 && isPlain(node) && node.spokes.every(({ edge }) => loops[faceOf[edge]].length === 4);

/** The points of the grid in which half-edge `home` runs from (0, 0) to (1, 0). */
export const gridFrom =
  ({ mesh, spokeOf }: Frame, home: number) =>
  (i: number, j: number): Vec3 =>
    spokeOf[cornerAt(mesh, home, i, j)].node.position;

export const intervalsOf = ({ knotPower }: Frame, row: readonly Vec3[]): number[] =>
  row.slice(1).map((point, i) => distance(point, row[i]) ** knotPower);

export function frameOf(
  mesh: HalfEdges,
  sharpPoints: ReadonlySet<number>,
  style: SplineClass & { knotPower: number },
  warnings: string[],
): Frame {
  const { origin, next, twin, sharp } = mesh;
  const loops = mesh.firstEdge.map((_, face) => faceLoop(mesh, face));
  const [previous, faceOf] = [new Uint32Array(next.length), new Uint32Array(next.length)];
  loops.forEach((loop, face) => loop.forEach((edge) => ([previous[next[edge]], faceOf[edge]] = [edge, face])));
  const [nodes, spokeOf, arrivalOf] = [[] as Node[], new Array<Spoke>(next.length), new Array<Spoke>(next.length)];

  const addNode = (first: number): void => {
    if (spokeOf[first]) return;
    const node: Node = { index: nodes.length, point: origin[first], position: ZERO, spokes: [], isGrid: false };
    const addSpoke = (edge: number, arriving: number): void => {
      const spoke = { node, edge, isBreak: edge < 0 || sharp[edge] } as Spoke;
      if (edge >= 0) spokeOf[edge] = spoke;
      if (arriving >= 0) arrivalOf[arriving] = spoke;
      node.spokes.push(spoke);
    };
    let edge = first;
    do {
      addSpoke(edge, twin[edge]);
      if (twin[previous[edge]] < 0) addSpoke(-1, previous[edge]);
      edge = twin[previous[edge]];
    } while (edge >= 0 && edge !== first);
    if (node.spokes.length > MOST_VALENCE)
      throw new PatchloomError('limit', `vertex ${node.point + 1} has over ${MOST_VALENCE} edges`);
    // A lone crease fades out at its end, and a lone sharp point is a tip.
    if (node.spokes.filter(({ isBreak }) => isBreak).length < 2)
      for (const spoke of node.spokes) spoke.isBreak = sharpPoints.has(node.point);
    nodes.push(node);
  };
  twin.forEach((other, edge) => other < 0 && addNode(edge));
  sharp.forEach((isSharp, edge) => isSharp && addNode(edge));
  twin.forEach((_, edge) => addNode(edge));
  spokeOf.forEach((spoke, edge) => ([spoke.far, arrivalOf[edge].far] = [arrivalOf[edge], spoke]));
  reportPinches(nodes.length - new Set(nodes.map(({ point }) => point)).size, warnings);

  const frame = { ...style, mesh, nodes, spokeOf, faceOf, loops };
  const isCrossing = nodes.map((node) => hasFourQuads(frame, node) && node.spokes.every(({ edge }) => !sharp[edge]));
  const isAmongCrossings = ({ edge }: Spoke): boolean =>
    loops[faceOf[edge]].every((corner) => isCrossing[spokeOf[corner].node.index]);
  for (const node of nodes)
    node.isGrid = isCrossing[node.index] && (style.stencil === 4 || node.spokes.every(isAmongCrossings));
  return frame;
}

export function placeNodes({ nodes, knotPower }: Frame, points: Float64Array): void {
  for (const node of nodes) node.position = pointAt(points, node.point);
  for (const { spokes, position, point } of nodes) {
    for (const spoke of spokes) {
      const chord = distance(position, spoke.far.node.position);
      if (chord === 0)
        throw new PatchloomError(
          'bad-geometry',
          `the edge between vertices ${point + 1} and ${spoke.far.node.point + 1} has no length`,
        );
      spoke.interval = chord ** knotPower;
    }
  }
}
