import { combine, cross, distance, dot, length, perpendicular, scale, type Vec3 } from '../../math/vec3.js';
import { isTangential, nodeOf, partingOf, swapped, type Node, type Scales } from './node.js';
import type { Sheet } from './sheet.js';
import { footFrom, moved, spotAt, type Spot } from './spot.js';

const isTouching = (node: Node, scales: Scales): boolean =>
  distance(node.a.position, node.b.position) <= scales.touch && isTangential(node, scales);

/** Two spots that face each other, from two that are near. */
export function facing(a: Spot, b: Spot, { noise, touch }: Scales): Node {
  b = footFrom(b, a.position, noise);
  const isHeld = b.uv.some((x) => x === 0 || x === 1) && distance(a.position, b.position) > touch;
  return nodeOf(isHeld ? footFrom(a, b.position, noise) : a, b);
}

/** Newton's step to where the normals are parallel. It makes no move along a line of tangency. */
function criticalMove(node: Node, size: number): Vec3 {
  const { normal } = node.a;
  const x = perpendicular(normal);
  const y = cross(normal, x);
  const [alongX, alongY] = [partingOf(node, x), partingOf(node, y)];
  const [xx, xy, yy] = [dot(alongX, x), dot(alongX, y), dot(alongY, y)];
  const [turn, spread] = [Math.atan2(2 * xy, xx - yy) / 2, Math.hypot((xx - yy) / 2, xy)];
  const axes = [combine(x, Math.cos(turn), y, Math.sin(turn)), combine(x, -Math.sin(turn), y, Math.cos(turn))];
  const slope = scale(node.b.normal, Math.sign(dot(normal, node.b.normal)));
  const floor = 1e-6 * (Math.abs(xx + yy) / 2 + spread) + 1e-9 / size;
  const [p, q] = [spread, -spread].map((part, i) => {
    const bend = (xx + yy) / 2 + part;
    return (-dot(slope, axes[i]) * bend) / (bend * bend + floor * floor);
  });
  return combine(axes[0], p, axes[1], q);
}

/** The place near a node at which the surfaces touch, if they do. */
export function criticalNode(node: Node, scales: Scales): Node | undefined {
  let best: Node | undefined;
  for (let tries = 0, last = Infinity; tries < 60; tries++) {
    if (isTouching(node, scales) && node.sine < (best?.sine ?? Infinity)) best = node;
    if (node.sine < 1e-14 || (tries > 3 && node.sine > 0.9 * last)) break;
    last = node.sine;
    const move = criticalMove(node, scales.size);
    if (!(length(move) > scales.noise)) break;
    node = facing(moved(node.a, move, 0), moved(node.b, move, 0), scales);
  }
  return best;
}

const isInner = ({ uv }: Spot): boolean => uv.every((x) => x > 1e-4 && x < 1 - 1e-4);
const PROBES = [0.02, 0.25].flatMap((way) =>
  [0, 1, 2, 3, 4, 5].map((k) => [way * Math.cos(k + 0.3), way * Math.sin(k + 0.3)]),
);

/** A node off the sides of both sheets, near one that may lie on a side. */
function inwards(node: Node, scales: Scales): Node | undefined {
  for (const share of [0.05, 0.005, 0.0005]) {
    if (isInner(node.a) && isInner(node.b)) break;
    const [own, other] = isInner(node.a) ? [node.b, node.a] : [node.a, node.b];
    const [u, v] = own.uv.map((x) => x + share * (1 - 2 * x));
    const pulled = facing(spotAt(own.sheet, u, v), other, scales);
    node = own === node.a ? pulled : swapped(pulled);
  }
  return isInner(node.a) && isInner(node.b) ? node : undefined;
}

/** Whether two sheets coincide round a node. Each has one formula, so they then do wherever both reach. */
export function isOverlap(node: Node, scales: Scales): boolean {
  const inner = isTouching(node, scales) && inwards(node, scales);
  if (!inner || !isTouching(inner, scales)) return false;
  const { a, b } = inner;
  // The probes are laid out on the smaller sheet.
  const [own, other] = length(cross(...a.duals)) > length(cross(...b.duals)) ? [a, b] : [b, a];
  return PROBES.every(([du, dv]) => {
    const probe = spotAt(own.sheet, own.uv[0] + du, own.uv[1] + dv);
    if (!isInner(probe)) return true;
    const foot = footFrom(other, probe.position, scales.noise);
    return !isInner(foot) || distance(foot.position, probe.position) <= scales.touch;
  });
}

/** The foot of a point on a sheet, with no hint of where it is. */
export function footOn(sheet: Sheet, point: Vec3, { noise, touch }: Scales): Spot {
  const first = footFrom(spotAt(sheet, 0.5, 0.5), point, noise);
  if (distance(first.position, point) <= touch) return first;
  const nearer = (a: Spot, b: Spot): Spot => (distance(a.position, point) <= distance(b.position, point) ? a : b);
  const grid = [0.05, 0.5, 0.95].flatMap((v, _, us) => us.map((u) => spotAt(sheet, u, v)));
  return nearer(first, footFrom(grid.reduce(nearer), point, noise));
}

const COVER_SAMPLES = [0.47, 0.01, 0.99].flatMap((v) => [0.52, 0.01, 0.99].map((u) => [u, v]));

/** If a whole sheet lies in the other surface, a node in its middle, with the sheet as `a`. */
export function coveredAt(sheet: Sheet, near: (point: Vec3) => Sheet[], scales: Scales): Node | undefined {
  let middle: Node | undefined;
  for (const [u, v] of COVER_SAMPLES) {
    const spot = spotAt(sheet, u, v);
    const lands = (foot: Spot): boolean => {
      const node = nodeOf(spot, foot);
      if (!isTouching(node, scales)) return false;
      middle ??= node;
      return true;
    };
    if (middle && lands(footFrom(middle.b, spot.position, scales.noise))) continue;
    const others = near(spot.position);
    const fromMiddle = (other: Sheet): Spot => footFrom(spotAt(other, u, v), spot.position, scales.noise);
    if (!others.some((other) => lands(fromMiddle(other)))) return undefined;
  }
  return middle;
}

/** Where the corners of a sheet rest on the other surface, as the tip of a cone may. The sheet is `a` in each. */
export function restingCorners(sheet: Sheet, near: (point: Vec3) => Sheet[], scales: Scales): Node[] {
  return [0, 1, 2, 3].flatMap((corner) => {
    const spot = spotAt(sheet, corner & 1, corner >> 1);
    return near(spot.position)
      .map((other) => nodeOf(spot, footOn(other, spot.position, scales)))
      .filter(({ a, b }) => distance(a.position, b.position) <= scales.touch);
  });
}
