// The tangents e of the sides round a vertex. Each smooth seam k needs e[k - 1] + e[k + 1] = shear e[k].
import {
  add,
  addScaled,
  angle,
  combine,
  cross,
  DEGREE,
  dot,
  length,
  negate,
  reject,
  scale,
  sub,
  sum,
  unit,
  ZERO,
  type Vec3,
} from '../../math/vec3.js';

export interface Star {
  tangents: Vec3[];
  /** For each tangent. Those of an open fan's ends mean nothing. */
  shears: number[];
}

/** How much longer than it wishes a tangent may be. At three times, its span would fold. */
const MOST_STRETCH = 1.6;

export const harmonicMean = (a: number, b: number): number => (2 * a * b) / (a + b) || 0;

/** The mean direction, with a length that suits the shorter of the two. */
export const meanTangent = (a: Vec3, b: Vec3): Vec3 =>
  scale(unit(add(unit(a), unit(b))), harmonicMean(length(a), length(b)));

const withoutOvershoot = (tangents: Vec3[], wishes: Vec3[]): Vec3[] => {
  const factor = tangents.reduce(
    (least, e, k) => Math.min(least, (MOST_STRETCH * length(wishes[k])) / length(e) || 1),
    1,
  );
  return tangents.map((tangent) => scale(tangent, factor));
};

/** All the way round, the tangents are an affine image of a regular star. */
export function closedStar(wishes: Vec3[]): Star {
  const count = wishes.length;
  if (count === 4 || count === 2) {
    const half = wishes.slice(0, count / 2).map((wish, k) => meanTangent(wish, negate(wishes[k + count / 2])));
    return { tangents: [...half, ...half.map(negate)], shears: wishes.map(() => (count === 4 ? 0 : -2)) };
  }
  const step = (2 * Math.PI) / count;
  let tangents = wishes;
  // Directions matter more than lengths, since they keep the seams over the source's.
  for (let round = 0; round < 4; round++) {
    const aims = wishes.map((wish, k) => scale(unit(wish), length(tangents[k])));
    const [x, y] = [Math.cos, Math.sin].map((wave) => sum(aims.map((aim, k) => scale(aim, wave(k * step)))));
    tangents = aims.map((_, k) => scale(combine(x, Math.cos(k * step), y, Math.sin(k * step)), 2 / count));
  }
  return { tangents: withoutOvershoot(tangents, wishes), shears: wishes.map(() => 2 * Math.cos(step)) };
}

/** An open fan keeps its directions, and takes lengths that give its corners equal areas. */
export function openStar(wishes: Vec3[], normal: Vec3, keepsFirst: boolean): Star {
  const sines = wishes.slice(1).map((wish, k) => Math.max(0.05, dot(cross(unit(wishes[k]), unit(wish)), normal)));
  const lengths = [length(wishes[0]), length(wishes[1])];
  for (let k = 2; k < wishes.length; k++) lengths.push((lengths[k - 2] * sines[k - 2]) / sines[k - 1]);
  // Even and odd tangents can each be scaled together.
  const factors = [0, 1].map((parity) => {
    const ratios = lengths.flatMap((own, k) => (k % 2 === parity ? [own / length(wishes[k])] : []));
    return keepsFirst && parity === 0 ? 1 : ratios.length / ratios.reduce((a, b) => a + b) || 1;
  });
  const aims = wishes.map((wish, k) => scale(unit(wish), lengths[k] * factors[k % 2]));
  const [tangents, shears] = [[keepsFirst ? wishes[0] : aims[0], aims[1]], [0]];
  for (let k = 1; k + 1 < wishes.length; k++) {
    shears.push(dot(add(tangents[k - 1], aims[k + 1]), tangents[k]) / dot(tangents[k], tangents[k]) || 0);
    tangents.push(sub(scale(tangents[k], shears[k]), tangents[k - 1]));
  }
  return { tangents, shears: [...shears, 0] };
}

export const runsStraight = (first: Vec3, last: Vec3): boolean => angle(first, negate(last)) < 10 * DEGREE;

/** A fan between two creases, whose tangents it may not change. If they run straight, they must be exact opposites. */
export function heldStar(wishes: Vec3[], normal: Vec3): Star {
  const [count, first, last] = [wishes.length - 1, wishes[0], wishes.at(-1)!];
  const isStraight = length(add(first, last)) === 0;
  const turn = dot(cross(first, last), normal) < 0 ? 2 * Math.PI - angle(first, last) : angle(first, last);
  const step = (isStraight ? Math.PI : turn) / count;
  const rest = (k: number): Vec3 => reject(addScaled(wishes[k], first, -Math.cos(k * step)), normal);
  const across = isStraight
    ? wishes.reduce((total, _, k) => addScaled(total, rest(k), (2 / count) * Math.sin(k * step)), ZERO)
    : scale(addScaled(last, first, -Math.cos(turn)), 1 / Math.sin(turn));
  const tangents = wishes.map((_, k) => combine(first, Math.cos(k * step), across, Math.sin(k * step)));
  tangents[count] = last;
  return { tangents, shears: wishes.map(() => 2 * Math.cos(step)) };
}
