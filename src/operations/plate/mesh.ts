// Quads checked and joined as elements.
import { counted, PatchloomError } from '../../errors.js';
import { DisjointSets } from '../../math/disjoint-sets.js';
import { groupsOf, range } from '../../math/lists.js';
import { cross2, length2, sub2, type Vec2 } from '../../math/vec2.js';
import { edgeKey } from '../../model/creases.js';
import { sideAfter } from '../../patches/kind.js';
import { areaOf, type Quad } from './element.js';
import { Plane } from './plane.js';
import type { Quads } from './quads.js';

export interface Edge {
  ends: readonly [number, number];
  /** 4 element + side, for one element on the border and two elsewhere. */
  sides: number[];
}

export interface PlateMesh {
  input: Quads;
  plane: Plane;
  nodes: Vec2[];
  /** Four nodes each, counter-clockwise as seen from where the plane's normal points. */
  elements: number[][];
  edges: Edge[];
  /** The edge along each side. */
  edgeOf: Uint32Array;
  /** The elements of each piece that edges hold together. */
  pieces: number[][];
}

export const quadOf = ({ nodes, elements }: PlateMesh, element: number): Quad => elements[element].map((i) => nodes[i]);

/** The sine below which a corner counts as straight, or as closed. */
const LEAST_SINE = 1e-6;

function isConvex(quad: Quad): boolean {
  const sides = quad.map((corner, k) => sub2(quad[(k + 1) & 3], corner));
  const sines = sides.map(
    (side, k) => cross2(side, sides[(k + 1) & 3]) / (length2(side) * length2(sides[(k + 1) & 3])),
  );
  return sines.every((sine) => sine * Math.sign(sines[0]) > LEAST_SINE);
}

/** The sides that join the same two vertices. */
const bundlesOf = (vertices: number[]): number[][] =>
  groupsOf(range(vertices.length), (side) => edgeKey(vertices[side], vertices[sideAfter(side)]));

function piecesOf(count: number, bundles: number[][]): number[][] {
  const sets = new DisjointSets(count);
  for (const sides of bundles) for (const side of sides) sets.join(sides[0] >> 2, side >> 2);
  return groupsOf(range(count), (quad) => sets.find(quad));
}

export function meshOf(input: Quads, warnings: string[]): PlateMesh {
  const refuse = (quads: number[], fault: string): void => {
    if (quads.length > 0) throw new PatchloomError('bad-geometry', `${input.name(quads)}: ${fault}`);
  };
  const plane = new Plane(input);
  const flat = input.points.map((point) => plane.project(point));
  const quads = input.corners.map((own) => own.map((vertex) => flat[vertex]));
  refuse(
    quads.flatMap((quad, i) => (isConvex(quad) ? [] : [i])),
    'not convex: each corner of an element must be above 0° and below 180°',
  );

  // A piece may be wound either way, as long as all of it is.
  const areas = quads.map(areaOf);
  const pieces = piecesOf(quads.length, bundlesOf(input.corners.flat()));
  const inverted = pieces.flatMap((piece) => {
    const most = Math.sign(piece.reduce((sum, quad) => sum + Math.sign(areas[quad]), 0) || areas[piece[0]]);
    return piece.filter((quad) => Math.sign(areas[quad]) !== most);
  });
  refuse(inverted, 'inverted: wound against the other elements, or folded over them');
  const vertices = input.corners.flatMap((own, quad) => (plane.hand * areas[quad] > 0 ? own : own.toReversed()));
  const bundles = bundlesOf(vertices);
  const isOverlap = ([a, b, c]: number[]): boolean => c !== undefined || vertices[a] === vertices[b];
  refuse(
    bundles.filter(isOverlap).flatMap((sides) => sides.map((side) => side >> 2)),
    'these elements overlap',
  );

  // Only edges join elements. One shared point would pass on a moment that depends on the mesh.
  const fans = new DisjointSets(vertices.length);
  for (const [a, b] of bundles) {
    if (b === undefined) continue;
    fans.join(a, sideAfter(b));
    fans.join(b, sideAfter(a));
  }
  const [nodes, nodeOf] = [[] as Vec2[], new Uint32Array(vertices.length)];
  const [seen, pinched] = [new Set<number>(), [] as number[]];
  vertices.forEach((vertex, corner) => {
    const first = fans.find(corner);
    nodeOf[corner] = first < corner ? nodeOf[first] : nodes.push(flat[vertex]) - 1;
    if (first === corner && seen.has(vertex)) pinched.push(corner >> 2);
    seen.add(vertex);
  });
  if (pinched.length > 0)
    warnings.push(
      `parted the plate at ${counted(pinched.length, 'vertex', 'vertices')} where elements only touch, at ${input.name(pinched)}`,
    );

  const edgeOf = new Uint32Array(vertices.length);
  const edges = bundles.map((sides, edge): Edge => {
    for (const side of sides) edgeOf[side] = edge;
    return { ends: [nodeOf[sides[0]], nodeOf[sideAfter(sides[0])]], sides };
  });
  const elements = quads.map((_, i) => [...nodeOf.subarray(4 * i, 4 * i + 4)]);
  return { input, plane, nodes, elements, edges, edgeOf, pieces };
}
