import { addScaled, angle, distance, dot, length, scale, sub } from '../../math/vec3.js';
import type { Steps } from '../../steps.js';
import { criticalNode } from './contact.js';
import {
  ahead,
  atValue,
  bandOf,
  dualOf,
  isInBand,
  isOnBorder,
  isOpenAt,
  isTangential,
  locateOn,
  nodeOf,
  onPlane,
  outsideOf,
  PARAMETERS,
  partingOf,
  pastEnd,
  settleOnBoth,
  valueOf,
  type Node,
  type Scales,
} from './node.js';
import { footFrom, spotAt } from './spot.js';

/** Why a piece ends: at an open `border`, at a `seam` or pole, where the surfaces are `parallel`, or at its own start. */
export type Ending = 'border' | 'seam' | 'parallel' | 'loop';

/** The part of a branch that lies on one pair of sheets. */
export interface Piece {
  nodes: Node[];
  endings: [Ending, Ending];
}

/** The most that a parameter changes in one step, so that no step jumps a whole wave of a sheet. */
const STRIDE = 1 / 12;

/** The node at which a step reaches a value of a parameter. At a pole that fixes one spot, and Newton's method is singular. */
function land(from: Node, way: number, k: number, value: number, scales: Scales): Node | undefined {
  const guess = ahead(from, way);
  const [own, other] = k < 2 ? [guess.a, guess.b] : [guess.b, guess.a];
  const spot = k & 1 ? spotAt(own.sheet, own.uv[0], value) : spotAt(own.sheet, value, own.uv[1]);
  if (!spot.isSingular) return settleOnBoth(guess, atValue(k, value), scales);
  const foot = footFrom(other, spot.position, scales.noise);
  if (distance(foot.position, spot.position) > scales.touch) return undefined;
  return k < 2 ? nodeOf(spot, foot) : nodeOf(foot, spot);
}

/** The first side that a step passes: one of the sheets' own, or else the far side of the band beyond it. */
function firstExit(
  from: Node,
  values: number[],
  scales: Scales,
): { k: number; value: number; share: number } | undefined {
  let first;
  for (const k of PARAMETERS) {
    const [start, end] = [valueOf(from, k), Number(values[k] > 0.5)];
    const isInside = pastEnd(from, k, end) < -scales.touch;
    const value = isInside ? end : end + (2 * end - 1) * bandOf(from, k, end, scales);
    if ((values[k] - value) * (2 * end - 1) < 0 || values[k] === start) continue;
    const share = (value - start) / (values[k] - start);
    if (share < (first?.share ?? Infinity)) first = { k, value, share };
  }
  return first;
}

/** Whether the cubic through the ends of a step leaves the sheets between them. */
function dipsOut(from: Node, to: Node, sign: number, scales: Scales): boolean {
  const way = sign * distance(from.position, to.position);
  return PARAMETERS.some((k) => {
    const [m0, m1] = [from, to].map((node) => way * dot(dualOf(node, k), node.tangent));
    if (m0 * m1 >= 0) return false;
    const [t, end] = [m0 / (m0 - m1), Number(m0 > 0)];
    const rise = valueOf(to, k) - valueOf(from, k);
    const peak = valueOf(from, k) + t * t * (3 - 2 * t) * rise + t * (1 - t) * ((1 - t) * m0 - t * m1);
    return (peak - end) * (2 * end - 1) > bandOf(from, k, end, scales);
  });
}

/** One step of about the given length, or undefined if that is too long. */
function stepFrom(from: Node, sign: number, step: number, scales: Scales): Node | undefined {
  const way = sign * step;
  const guesses = PARAMETERS.map((k) => valueOf(from, k) + way * dot(dualOf(from, k), from.tangent));
  const landed = (values: number[], exit = firstExit(from, values, scales)): Node | undefined =>
    exit && land(from, way * exit.share, exit.k, exit.value, scales);
  const isSound = (to?: Node): to is Node => {
    if (!to) return false;
    const chord = scale(sub(to.position, from.position), sign);
    if (length(chord) > 1.5 * step) return false;
    if (length(chord) < scales.join / 16) return dot(chord, from.tangent) > 0;
    if (angle(from.tangent, chord) > scales.turn / 2) return false;
    if (to.a.isSingular || to.b.isSingular) return true;
    // A jump to the next branch, or over a crossing, turns the tangent round.
    return angle(to.tangent, chord) <= scales.turn / 2 && !dipsOut(from, to, sign, scales);
  };
  let to = landed(guesses);
  if (!isSound(to)) {
    to = settleOnBoth(ahead(from, way), onPlane(addScaled(from.position, from.tangent, way), from.tangent), scales);
  }
  for (let tries = 0; tries < 3 && isSound(to); tries++) {
    const node: Node = to;
    // Less than rounding past a side is on it.
    const values = PARAMETERS.map((k) => {
      const value = valueOf(node, k);
      return value + (value > 0.5 ? -64 : 64) * scales.noise * length(dualOf(node, k));
    });
    const exit = firstExit(from, values, scales);
    if (!exit || (exit.share > 0.999 && pastEnd(from, exit.k, Number(exit.value > 0.5)) >= -scales.touch))
      // The band was measured where the step began, and beside a straight corner that is far too wide.
      return outsideOf(node) <= 2 * scales.join ? node : undefined;
    to = land(from, sign * exit.share * distance(from.position, node.position), exit.k, exit.value, scales);
  }
  return undefined;
}

/** The parameter through whose side the curve leaves at this node, if any. */
function leavingBy(node: Node, sign: number, scales: Scales): number | undefined {
  const leaving = PARAMETERS.filter((k) => {
    const end = Number(valueOf(node, k) > 0.5);
    if (pastEnd(node, k, end) < -scales.touch) return false;
    const rate = (2 * end - 1) * sign * dot(dualOf(node, k), node.tangent);
    const left = bandOf(node, k, end, scales) - (2 * end - 1) * (valueOf(node, k) - end);
    const isSteep = rate > 1e-3 * length(dualOf(node, k));
    return (
      isSteep || (rate > 0 && left <= 0.05 * bandOf(node, k, end, scales)) || (rate > 0 && !isInBand(node, k, scales))
    );
  });
  return leaving.find((k) => isOpenAt(node, k, Number(valueOf(node, k) > 0.5))) ?? leaving[0];
}

function* march(seed: Node, sign: number, scales: Scales, done: number): Steps<{ nodes: Node[]; ending: Ending }> {
  const nodes = [seed];
  for (let node = seed, step = Infinity; ;) {
    if (nodes.length % 256 === 0) yield { done, step: 'intersecting' };
    if (node !== seed && (node.a.isSingular || node.b.isSingular))
      return { nodes, ending: isOnBorder(node, scales) ? 'border' : 'seam' };
    const k = leavingBy(node, sign, scales);
    if (k !== undefined)
      return { nodes, ending: isOpenAt(node, k, Number(valueOf(node, k) > 0.5)) ? 'border' : 'seam' };
    const parting = length(partingOf(node, node.tangent));
    if (isTangential(node, scales)) {
      const crossing = criticalNode(node, scales);
      const isNear = crossing && distance(crossing.position, node.position) <= scales.bridge;
      return { nodes: isNear ? [...nodes, crossing] : nodes, ending: 'parallel' };
    }
    const rate = Math.max(...PARAMETERS.map((k) => Math.abs(dot(dualOf(node, k), node.tangent))));
    // The last limit shortens the steps on tiny loops, and towards a place where two branches come close.
    step = Math.min(1.5 * step, STRIDE / rate, (0.5 * node.sine) / parting, scales.size);
    let next;
    while (step > scales.touch && !(next = stepFrom(node, sign, step, scales))) step /= 2;
    if (!next || nodes.length > 2000 / scales.turn) return { nodes, ending: node.sine < 1e-3 ? 'parallel' : 'seam' };
    const isNearSeed =
      nodes.length > 8 && PARAMETERS.every((k) => Math.abs(valueOf(next, k) - valueOf(seed, k)) < 0.25);
    if (isNearSeed && dot(next.tangent, seed.tangent) > 0) {
      const reach = Math.min(scales.join, 0.01 * distance(node.position, next.position));
      if (locateOn([node, next], seed.position, reach, scales)) return { nodes: [...nodes, seed], ending: 'loop' };
    }
    nodes.push((node = next));
  }
}

/** Takes back a short run through the band, which a curve that leaves at a shallow angle makes. */
function trimEnd(nodes: Node[], scales: Scales): void {
  const last = nodes.at(-1)!;
  const end = (k: number): number => Number(valueOf(last, k) > 0.5);
  const k = PARAMETERS.reduce((most, k) => (pastEnd(last, k, end(k)) > pastEnd(last, most, end(most)) ? k : most));
  const past = (i: number): number => pastEnd(nodes[i], k, end(k));
  const band = bandOf(last, k, end(k), scales) / length(dualOf(last, k));
  let keep = nodes.length - 1;
  if (!(past(keep) > 0.9 * band)) return;
  while (keep > 0 && past(keep) > scales.touch && past(keep - 1) < past(keep) && past(keep - 1) > -scales.touch) keep--;
  if (distance(nodes[keep].position, last.position) < scales.bridge / 2) nodes.length = keep + 1;
}

/** Follows the curve both ways from a seed. The nodes run along their tangents. */
export function* trace(seed: Node, scales: Scales, done: number): Steps<Piece> {
  const forth = yield* march(seed, 1, scales, done);
  if (forth.ending === 'loop') return { nodes: forth.nodes, endings: ['loop', 'loop'] };
  const back = yield* march(seed, -1, scales, done);
  const nodes = [...forth.nodes.reverse(), ...back.nodes.slice(1)];
  if (nodes.some((node) => outsideOf(node) > scales.touch)) {
    trimEnd(nodes, scales);
    trimEnd(nodes.reverse(), scales);
  } else nodes.reverse();
  return { nodes, endings: [back.ending, forth.ending] };
}
