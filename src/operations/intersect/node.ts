import {
  add,
  addScaled,
  clamp,
  cross,
  distance,
  dot,
  length,
  lerp,
  perpendicular,
  scale,
  solve3,
  sub,
  unit,
  type Vec3,
} from '../../math/vec3.js';
import { moved, slopeChange, spotAt, type Spot } from './spot.js';

/** The distances that the work goes by, in model units. */
export interface Scales {
  /** That of the smaller model. */
  size: number;
  /** What rounding makes of a position. */
  noise: number;
  /** Surfaces that come this near, and cross no deeper, touch. */
  touch: number;
  /** Curves this near are one, and a sheet reaches this far over a seam. */
  join: number;
  /** The widest gap that is bridged where a curve has to go on. */
  bridge: number;
  /** The most that a curve turns in one step, in radians. */
  turn: number;
}

/** A point of both surfaces. Its four parameters are numbered 0 to 3: u and v of `a`, then those of `b`. */
export interface Node {
  a: Spot;
  b: Spot;
  position: Vec3;
  /** The cross product of the normals made unit, and its length. */
  tangent: Vec3;
  sine: number;
}

export const PARAMETERS = [0, 1, 2, 3];
const spotOf = (node: Node, k: number): Spot => (k < 2 ? node.a : node.b);
export const valueOf = (node: Node, k: number): number => spotOf(node, k).uv[k & 1];
export const dualOf = (node: Node, k: number): Vec3 => spotOf(node, k).duals[k & 1];
export const isOpenAt = (node: Node, k: number, end: number): boolean =>
  spotOf(node, k).sheet.isOpen[(k & 1) + 2 * end];

export function nodeOf(a: Spot, b: Spot): Node {
  const along = cross(a.normal, b.normal);
  return { a, b, position: a.position, tangent: unit(along, perpendicular(a.normal)), sine: length(along) };
}

export const swapped = ({ a, b }: Node): Node => nodeOf(b, a);

/** How far a node lies past the end 0 or 1 of a parameter, in model units. Negative inside. */
export const pastEnd = (node: Node, k: number, end: number): number =>
  (end ? valueOf(node, k) - 1 : -valueOf(node, k)) / (length(dualOf(node, k)) || 1);

export const pastNearerEnd = (node: Node, k: number): number => pastEnd(node, k, Number(valueOf(node, k) > 0.5));

/** How far a node lies outside its sheets. */
export const outsideOf = (node: Node): number => Math.max(0, ...PARAMETERS.map((k) => pastNearerEnd(node, k)));

export const isOnBorder = (node: Node, { join }: Scales): boolean =>
  PARAMETERS.some((k) => isOpenAt(node, k, Number(valueOf(node, k) > 0.5)) && pastNearerEnd(node, k) > -join);

export const innermostOf = (nodes: readonly Node[]): Node =>
  nodes.reduce((best, node) => (outsideOf(node) < outsideOf(best) ? node : best));

/** Whether a curve keeps to the sides of its sheets, and never gets properly onto them. */
export const isOnSides = (nodes: readonly Node[], { join }: Scales): boolean =>
  nodes.every((node) => PARAMETERS.some((k) => pastNearerEnd(node, k) > -join));

/** How far a parameter may run past an end. This band keeps a curve that follows a seam from being lost in its gap. */
export function bandOf(node: Node, k: number, end: number, { join, touch }: Scales): number {
  return Math.min((isOpenAt(node, k, end) ? 10 * touch : join) * length(dualOf(node, k)), 0.05);
}

export const isInBand = (node: Node, k: number, scales: Scales): boolean =>
  valueOf(node, k) >= -bandOf(node, k, 0, scales) && valueOf(node, k) <= 1 + bandOf(node, k, 1, scales);
export const isOnSheets = (node: Node, scales: Scales): boolean => PARAMETERS.every((k) => isInBand(node, k, scales));

/** How the slope between the surfaces changes in a direction. */
export const partingOf = ({ a, b }: Node, direction: Vec3): Vec3 =>
  sub(
    slopeChange(a, a.normal, direction),
    slopeChange(b, dot(a.normal, b.normal) < 0 ? scale(b.normal, -1) : b.normal, direction),
  );

/** Whether the surfaces stay within the tolerance from here to where they are parallel. */
export function isTangential(node: Node, { size, touch }: Scales, factor = 1): boolean {
  const { sine, tangent, a } = node;
  if (sine > 0.1) return false;
  const bend = Math.hypot(length(partingOf(node, tangent)), length(partingOf(node, cross(a.normal, tangent))));
  return sine * Math.min(size, sine / (2 * bend || 1e-300)) <= factor * touch;
}

/** A third equation, as a direction and how far the position must move along it. */
type Constraint = (node: Node) => [Vec3, number];

export const onPlane =
  (point: Vec3, normal: Vec3): Constraint =>
  ({ position }) => [normal, dot(normal, sub(point, position))];
export const nearest: Constraint = ({ tangent }) => [tangent, 0];
export const atValue =
  (k: number, value: number): Constraint =>
  (node) => {
    const [dual, spot] = [dualOf(node, k), spotOf(node, k)];
    const direction = unit(dual);
    return [direction, (value - valueOf(node, k)) / length(dual) + dot(direction, sub(spot.position, node.position))];
  };

/** Newton's method: both spots move to where their tangent planes meet the constraint. */
export function settleOnBoth(node: Node, constraint: Constraint, { noise }: Scales, tries = 10): Node | undefined {
  for (let last = Infinity; tries-- >= 0;) {
    const { a, b } = node;
    const [direction, rest] = constraint(node);
    const between = sub(b.position, a.position);
    const error = Math.max(length(between), Math.abs(rest) * Math.min(1, node.sine));
    if (error <= noise || (error <= 64 * noise && error > last / 2)) return node;
    last = error;
    const column = (k: number): Vec3 => [a.normal[k], b.normal[k], direction[k]];
    const move = solve3(column(0), column(1), column(2), [0, dot(b.normal, between), rest]);
    if (!Number.isFinite(length(move))) return undefined;
    node = nodeOf(moved(a, move), moved(b, sub(move, between)));
  }
  return undefined;
}

/** The first-order guess at the curve some way along its tangent. */
export function ahead({ a, b, tangent }: Node, way: number): Node {
  const move = scale(tangent, way);
  return nodeOf(moved(a, move), moved(b, move));
}

/** The point of the curve between two nodes that lies over a share of their chord. */
export function nodeBetween(from: Node, to: Node, share: number, scales: Scales): Node | undefined {
  const mix = (p: Spot, q: Spot): Spot =>
    spotAt(p.sheet, p.uv[0] + share * (q.uv[0] - p.uv[0]), p.uv[1] + share * (q.uv[1] - p.uv[1]));
  const plane = onPlane(lerp(from.position, to.position, share), unit(sub(to.position, from.position)));
  return settleOnBoth(nodeOf(mix(from.a, to.a), mix(from.b, to.b)), plane, scales);
}

/** Where a point lies on a traced curve, if it is within `reach` of it: a node, and its place counted in segments. */
export function locateOn(
  nodes: readonly Node[],
  point: Vec3,
  reach: number,
  scales: Scales,
): { node: Node; at: number } | undefined {
  const same = nodes.findIndex(({ position }) => distance(position, point) <= reach);
  if (same >= 0) return { node: nodes[same], at: same };
  for (let i = 1; i < nodes.length; i++) {
    const [from, to] = [nodes[i - 1].position, nodes[i].position];
    const chord = sub(to, from);
    const share = clamp(dot(sub(point, from), chord) / dot(chord, chord));
    if (!(distance(addScaled(from, chord, share), point) <= reach + scales.turn * length(chord))) continue;
    const node = nodeBetween(nodes[i - 1], nodes[i], share, scales);
    if (node && distance(node.position, point) <= reach) return { node, at: i - 1 + share };
  }
  return undefined;
}

/** The length of the curve between two nodes, from their chord and tangents. Its error falls as the turn's fourth power. */
export function arcBetween(from: Node, to: Node): number {
  const chord = sub(to.position, from.position);
  const along = unit(chord);
  // At a pole or a crossing the normals give no tangent, and the arc is taken to be circular.
  const [p, q] = [from, to].map(({ tangent }) => {
    const [cosine, swerve] = [dot(tangent, along), cross(tangent, along)];
    return Math.abs(cosine) > 0.99 ? scale(swerve, Math.sign(cosine)) : undefined;
  });
  if (!p || !q) return length(chord) * (1 + length(p ?? q ?? [0, 0, 0]) ** 2 / 6);
  const bend = (dot(p, p) + dot(q, q)) / 2;
  return length(chord) * (1 + (5 * bend - dot(add(p, q), add(p, q)) / 2) / 30 + (3 * bend * bend) / 40);
}
