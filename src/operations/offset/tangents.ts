// The tangents e of the sides round a vertex. Each smooth seam k needs e[k - 1] + e[k + 1] = shear e[k].
import { solveDense } from '../../math/dense.js';
import { average } from '../../math/lists.js';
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
  signedAngle,
  sub,
  turn,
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
/** To turn a tangent by this share of the angle to its neighbour costs as much as to stretch it by e. */
const TURNING = 0.8;
const STRAIGHT = 170 * DEGREE;

const harmonicMean = (a: number, b: number): number => (2 * a * b) / (a + b) || 0;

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

/** Where four meet, opposite tangents must be opposite. Only the part of a wish along their line counts. */
function crossedStar(wishes: Vec3[]): Star {
  const pairs = wishes.length / 2;
  const half = wishes.slice(0, pairs).map((wish, k) => {
    const line = meanTangent(wish, negate(wishes[k + pairs]));
    return scale(line, Math.max(0.05, dot(unit(line), unit(wish))));
  });
  return { tangents: [...half, ...half.map(negate)], shears: wishes.map(() => (pairs === 2 ? 0 : -2)) };
}

/** An affine image of a regular star. */
function regularStar(wishes: Vec3[]): Star {
  const step = (2 * Math.PI) / wishes.length;
  const [x, y] = [Math.cos, Math.sin].map((wave) => sum(wishes.map((wish, k) => scale(wish, wave(k * step)))));
  const tangents = wishes.map((_, k) =>
    scale(combine(x, Math.cos(k * step), y, Math.sin(k * step)), 2 / wishes.length),
  );
  return { tangents: withoutOvershoot(tangents, wishes), shears: wishes.map(() => 2 * Math.cos(step)) };
}

/**
 * The nearest star whose corners have equal areas, by Newton's method on their logarithms. It would rather stretch a
 * tangent than turn it, which takes its seam off the source's and into a narrow neighbour.
 */
function evenStar(wishes: Vec3[], normal: Vec3): Star | undefined {
  const count = wishes.length;
  const next = (k: number): number => (k + 1) % count;
  let tangents = wishes;
  for (let round = 0; round < 40; round++) {
    const turns = tangents.map((e, k) => (signedAngle(e, tangents[next(k)], normal) + 2 * Math.PI) % (2 * Math.PI));
    const widest = turns.indexOf(Math.max(...turns));
    if (!(Math.abs(turns.reduce((a, b) => a + b) - 2 * Math.PI) < 1 && Math.min(...turns) > 0)) return undefined;
    if (turns[widest] > STRAIGHT) {
      tangents = tangents.map((e, k) => turn(e, normal, 0.05 * (Number(k === widest) - Number(k === next(widest)))));
      continue;
    }
    const areas = tangents.map((e, k) => dot(cross(e, tangents[next(k)]), normal));
    const logs = areas.map((area) => Math.log(area / areas[0]));
    const middle = average(logs);
    if (Math.max(...logs.map(Math.abs)) < 1e-13) {
      const shears = tangents.map((e, k) => dot(add(tangents.at(k - 1)!, tangents[next(k)]), e) / dot(e, e));
      return { tangents: withoutOvershoot(tangents, wishes), shears };
    }
    const cotangents = turns.map((own) => 1 / Math.tan(own));
    const freedoms = turns.map((own, k) => (TURNING * Math.min(own, turns.at(k - 1)!)) ** 2);
    const matrix = turns.map((_, k) => {
      const row = turns.map(() => 0);
      row[k] = 2 + cotangents[k] ** 2 * (freedoms[k] + freedoms[next(k)]);
      row[next(k)] = 1 - cotangents[k] * cotangents[next(k)] * freedoms[next(k)];
      row[(k + count - 1) % count] = 1 - cotangents[k] * cotangents.at(k - 1)! * freedoms[k];
      return row;
    });
    const damping = Math.min(1, 0.5 / Math.max(...logs.map((own) => Math.abs(own - middle))));
    const misses = logs.map((own) => damping * (middle - own));
    const forces = solveDense(matrix, misses);
    tangents = tangents.map((e, k) => {
      const radians = freedoms[k] * (forces.at(k - 1)! * cotangents.at(k - 1)! - forces[k] * cotangents[k]);
      return scale(turn(e, normal, radians), Math.exp(forces[k] + forces.at(k - 1)!));
    });
  }
  return undefined;
}

export function closedStar(wishes: Vec3[], normal: Vec3): Star {
  if (wishes.length === 4 || wishes.length === 2) return crossedStar(wishes);
  return (wishes.length <= 24 && evenStar(wishes, normal)) || regularStar(wishes);
}

/** An open fan keeps its directions, and takes lengths that give its corners equal areas. */
export function openStar(wishes: Vec3[], normal: Vec3, keepsFirst: boolean): Star {
  const sines = wishes.slice(1).map((wish, k) => Math.max(1e-3, dot(cross(unit(wishes[k]), unit(wish)), normal)));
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
  const sweep = dot(cross(first, last), normal) < 0 ? 2 * Math.PI - angle(first, last) : angle(first, last);
  const step = (isStraight ? Math.PI : sweep) / count;
  const rest = (k: number): Vec3 => reject(addScaled(wishes[k], first, -Math.cos(k * step)), normal);
  const across = isStraight
    ? wishes.reduce((total, _, k) => addScaled(total, rest(k), (2 / count) * Math.sin(k * step)), ZERO)
    : scale(addScaled(last, first, -Math.cos(sweep)), 1 / Math.sin(sweep));
  const tangents = wishes.map((_, k) => combine(first, Math.cos(k * step), across, Math.sin(k * step)));
  tangents[count] = last;
  return { tangents, shears: wishes.map(() => 2 * Math.cos(step)) };
}
