// A network's normals are known at its nodes and blended in between. Along a thin face that blend is seldom square to
// the way across, and a surface that followed it would ripple. So the normals are rolled about their curve until it is.
import { curvePoint, curveTangent, splineValue, stepsOf } from '../../curves/spline.js';
import { fitLinear } from '../../math/least-squares.js';
import { add, combine, cross, distance, dot, pointAt, sub, unit, type Vec3 } from '../../math/vec3.js';
import { lengthOf, type Piece, type Region } from '../network/region.js';
import { isSmoothAcross, usersOf } from '../network/regions.js';
import type { RimPoint } from './rim.js';

/** An angle along a curve, as the factors of `BUBBLES`. It lifts the way into the face towards the normal. */
type Roll = readonly number[];

/** They are 0 at the nodes. The second is odd about the middle, and the others even. */
const BUBBLES = [0, 1, 2].map((power) => (t: number) => 4 * t * (1 - t) * (2 * t - 1) ** power);
const NO_ROLL: Roll = BUBBLES.map(() => 0);
const SAMPLES = 12;
/** A face whose width is this share of a curve's length gets half the roll that it asks for. */
const THIN = 0.3;

export function rimPoint({ curve, field }: Piece, t: number, roll = NO_ROLL): RimPoint {
  const tangent = curveTangent(curve, t);
  const normal = unit(cross(tangent, pointAt(splineValue(field, t), 0)));
  const lift = roll.reduce((total, factor, i) => total + factor * BUBBLES[i](t), 0);
  return {
    point: curvePoint(curve, t),
    tangent,
    normal: combine(normal, Math.cos(lift), unit(cross(normal, tangent)), -Math.sin(lift)),
  };
}

interface Wish {
  roll: Roll;
  /** Thin faces have most say. The blend itself has a say of 1. */
  say: number;
}

/** Gives the roll that a face asks for along each of its pieces. */
function wishesOf(region: Region): Wish[] {
  const outlines = region.map(({ curve }) =>
    stepsOf(curve, Math.ceil(8 / curve.spans.length)).map((t) => ({ t, point: curvePoint(curve, t) })),
  );
  /** The nearest place where another piece passes straight across from a point. */
  const across = (own: number, { point, tangent, normal }: RimPoint): RimPoint | undefined => {
    const isAhead = (other: Vec3): boolean => dot(sub(other, point), tangent) > 0;
    const found = outlines.flatMap((outline, piece) =>
      outline.slice(1).flatMap((end, k) => {
        const endsAhead = isAhead(end.point);
        if (piece === own || isAhead(outline[k].point) === endsAhead) return [];
        let [low, high] = [outline[k].t, end.t];
        for (let round = 0; round < 8; round++) {
          const t = (low + high) / 2;
          if (isAhead(curvePoint(region[piece].curve, t)) === endsAhead) high = t;
          else low = t;
        }
        return rimPoint(region[piece], low);
      }),
    );
    return found
      .filter((other) => dot(sub(other.point, point), cross(normal, tangent)) > 0 && dot(other.normal, normal) > -0.5)
      .sort((a, b) => distance(a.point, point) - distance(b.point, point))[0];
  };

  return region.map((piece, own) => {
    const samples: { t: number; width: number; lift: number }[] = [];
    for (let k = 0.5; k < SAMPLES; k++) {
      const here = rimPoint(piece, k / SAMPLES);
      const there = across(own, here);
      if (!there) continue;
      // The chord of a round section is square to the sum of the normals at its ends.
      const [chord, normal] = [sub(there.point, here.point), unit(add(here.normal, there.normal))];
      const lift = Math.atan2(dot(chord, normal), dot(chord, unit(cross(normal, here.tangent))));
      samples.push({ t: k / SAMPLES, width: distance(there.point, here.point), lift });
    }
    if (samples.length < 0.75 * SAMPLES) return { roll: NO_ROLL, say: 0 };
    const width = samples.reduce((total, sample) => total + sample.width, 0) / samples.length;
    return { roll: bubblesIn(samples), say: ((THIN * lengthOf(piece)) / width) ** 4 };
  });
}

/** The linear part of the lift is left out: a section that is a step at the nodes is meant to be one. */
function bubblesIn(samples: { t: number; lift: number }[]): Roll {
  return fitLinear(
    samples.map(({ t }) => [...BUBBLES.map((bubble) => bubble(t)), 1, t]),
    samples.map(({ lift }) => lift),
  ).slice(0, BUBBLES.length);
}

/** The roll on which two neighbours agree, as the first sees it. The other runs the curve backwards. */
const agreedRoll = (own: Wish, other: Wish): Roll =>
  own.roll.map((factor, i) => (own.say * factor - (-1) ** i * other.say * other.roll[i]) / (1 + own.say + other.say));

/** The roll along each piece of each face, where it has a smooth neighbour. */
export function rollsOf(loops: number[][], regions: Region[]): (Roll | undefined)[][] {
  const [users, wishes] = [usersOf(loops), regions.map(wishesOf)];
  return loops.map((loop, face) =>
    loop.map((step, piece) => {
      const [other, at] = users.get(step ^ 1) ?? [-1, -1];
      const isSmooth = other >= 0 && isSmoothAcross(regions[face][piece], regions[other][at]);
      return isSmooth ? agreedRoll(wishes[face][piece], wishes[other][at]) : undefined;
    }),
  );
}
