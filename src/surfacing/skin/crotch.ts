// Where the links of one solid meet each other.
import { average } from '../../math/lists.js';
import {
  add,
  addScaled,
  angle,
  clamp,
  distance,
  dot,
  lerp,
  mean,
  reject,
  sub,
  unit,
  type Vec3,
} from '../../math/vec3.js';
import type { Solid } from './solid.js';

/** The cone that touches the spheres at both ends of a link. */
export interface Cone {
  axis: Vec3;
  length: number;
  /** The sine of the angle by which it narrows. */
  taper: number;
}

export function coneOf({ pose: near }: Solid, { pose: far }: Solid): Cone {
  const length = distance(near.centre, far.centre);
  return {
    axis: unit(sub(far.centre, near.centre)),
    length,
    taper: clamp((near.radius - far.radius) / length, -0.95, 0.95),
  };
}

/** How far a crotch's fillet runs along each link, in radii. */
export const FILLET = 0.45;

const pairsOf = (links: number[]): number[][] => links.flatMap((a, i) => links.slice(0, i).map((b) => [a, b]));

/** The k of `crotchToward` that puts the deepest point between two cones a fillet away from both, within `room`. */
function boldnessOf(a: Cone, b: Cone, room: number): number {
  const half = angle(a.axis, b.axis) / 2;
  // The sine of the angle from that point to the circle in which a cone touches the sphere.
  const depthIn = ({ taper }: Cone): number => Math.sin(Math.max(0, Math.acos(Math.max(taper, 0)) - half));
  const square = (depthIn(a) ** 2 + depthIn(b) ** 2) / 2;
  const wanted = (1 + FILLET * Math.sqrt(square)) / Math.sqrt(1 - square);
  return square < 1e-6 ? 0 : (1 - Math.max(1, Math.min(wanted, room / Math.cos(half))) ** -2) / Math.cos(half) ** 2;
}

/** Three crotches would meet in a pit. This raises h near a third link, so that they arrive level. */
function levelledHeight(direction: Vec3, links: number[], cones: Cone[]): { h: number; slope: Vec3 } {
  const slope = mean(links.map((link) => cones[link].axis));
  const heightOn = (link: number): number => dot(direction, cones[link].axis);
  const h = Math.max(0, dot(direction, slope));
  const others = links.length > 2 ? links.slice(2) : [...cones.keys()].filter((link) => !links.includes(link));
  if (others.length === 0) return { h, slope };
  const third = others.reduce((best, link) => (heightOn(link) > heightOn(best) ? link : best));
  const [a, b, c] = [links[0], links[1], third].map((link) => cones[link].axis);
  const leadOver = (p: Vec3, q: Vec3, other: Vec3): number => dot(unit(add(p, q)), sub(p, other));
  const width = h * Math.max(0, Math.min(leadOver(a, b, c), leadOver(b, c, a), leadOver(c, a, b)));
  const nearness = width > 0 ? clamp(1 - (h - heightOn(third)) / width) : 0;
  return { h: h + (width * nearness ** 2) / 6, slope: links.length > 2 ? slope : lerp(slope, c, nearness / 3) };
}

/**
 * A crotch stands off the sphere, at 1 / sqrt(1 - k h²) radii, where h is the product of the direction with a link's
 * axis. With k = 1 that is the ellipse in which two cylinders meet. `rooms` is how far along each link it may lie.
 */
export function crotchToward(
  direction: Vec3,
  links: number[],
  cones: Cone[],
  rooms: number[],
): { height: number; normal: Vec3 } {
  if (links.length < 2) return { height: 1, normal: direction };
  const k = average(pairsOf(links).map(([a, b]) => boldnessOf(cones[a], cones[b], Math.min(rooms[a], rooms[b]))));
  const { h, slope } = levelledHeight(direction, links, cones);
  const level = Math.max(0.005, 1 - k * h * h);
  return {
    height: 1 / Math.sqrt(level),
    normal: unit(addScaled(direction, reject(slope, direction), (-k * h) / level)),
  };
}
