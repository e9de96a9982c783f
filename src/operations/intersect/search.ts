import { distance, dot, length, unit } from '../../math/vec3.js';
import type { Steps } from '../../steps.js';
import { areApart, areTransversal, halvesOf, rootOf, type Cell } from './cell.js';
import { criticalNode, facing, isOverlap } from './contact.js';
import {
  ahead,
  bandOf,
  dualOf,
  isOnSheets,
  isTangential,
  nearest,
  nodeOf,
  PARAMETERS,
  pastNearerEnd,
  settleOnBoth,
  swapped,
  valueOf,
  type Node,
  type Scales,
} from './node.js';
import type { Sheet } from './sheet.js';
import { spotAt, type Spot } from './spot.js';

/** What lies between two sheets. */
interface Findings {
  /** At least one node on each piece of curve. */
  seeds: Node[];
  touches: Node[];
  overlap?: Node;
  /** Whether the sheets run so close over so wide a stretch that it was sampled. */
  isSampled: boolean;
}

/** `misses` counts the halvings since the pair was found to be transversal. */
type Pair = { a: Cell; b: Cell; misses: number };

/** Pairs that are nearly parallel double with each halving along a line of tangency, so past this many they are sampled. */
const MOST_PARALLEL = 256;
const MOST_PAIRS = 20_000;
/** So do pairs without a seed along a curve that runs just outside a sheet, and those are given fewer halvings. */
const [MOST_MISSES, FEW_MISSES] = [10, 5];
const NARROW_CONE = 0.1;

const middleOf = ({ sheet, rect }: Cell): Spot => spotAt(sheet, (rect[0] + rect[2]) / 2, (rect[1] + rect[3]) / 2);
const isPlane = ({ sheet }: Cell): boolean => sheet.patch < 0;
const reachesBorder = ({ sheet, rect }: Cell): boolean =>
  sheet.isOpen.some((isOpen, k) => isOpen && rect[k] === k >> 1);
const middlesOf = ({ a, b }: Pair, scales: Scales): Node => {
  if (a.radius <= b.radius) return facing(middleOf(a), middleOf(b), scales);
  return swapped(facing(middleOf(b), middleOf(a), scales));
};

/** Slides a node along the curve to the middle of its stretch within two rectangles. */
export function seedWithin(start: Node, rects: readonly (readonly number[])[], scales: Scales): Node | undefined {
  let node = settleOnBoth(start, nearest, scales);
  for (let tries = 0; node && tries < 5; tries++) {
    const at: Node = node;
    const stretch = (bands: number): number[] => {
      let [from, to] = [-Infinity, Infinity];
      for (const k of PARAMETERS) {
        const rate = dot(dualOf(at, k), at.tangent) || 1e-300;
        const [p, q] = [0, 1].map((end) => {
          const margin = bands * bandOf(at, k, end, scales) + 64 * scales.noise * length(dualOf(at, k));
          return (rects[k >> 1][(k & 1) + 2 * end] + (2 * end - 1) * margin - valueOf(at, k)) / rate;
        });
        [from, to] = [Math.max(from, Math.min(p, q)), Math.min(to, Math.max(p, q))];
      }
      return [from, to];
    };
    const [inner, outer] = [stretch(0), stretch(0.9)];
    const isInner = inner[1] - inner[0] > 0.01 * (outer[1] - outer[0]) && inner[1] > inner[0];
    const [from, to] = isInner ? inner : outer;
    if (!(from <= to) || !Number.isFinite(to - from)) return undefined;
    const isSingular = node.a.isSingular || node.b.isSingular;
    if (!isSingular && Math.abs(from + to) <= 0.9 * (to - from)) return node;
    node = settleOnBoth(ahead(node, (from + to) / 2), nearest, scales);
  }
  return undefined;
}

/** The place where a curve that runs just outside its sheets comes nearest to them, if it gets onto them there. */
function clipNear(start: Node, reach: number, scales: Scales): Node | undefined {
  let before = settleOnBoth(start, nearest, scales);
  if (!before) return undefined;
  const pasts = PARAMETERS.map((k) => pastNearerEnd(before!, k));
  const k = pasts.indexOf(Math.max(...pasts));
  const slopeAt = (node: Node): number => dot(unit(dualOf(node, k)), node.tangent);
  for (let tries = 0, way = reach / 4; tries < 8 && Math.abs(way) < 4 * reach; tries++) {
    const node = settleOnBoth(ahead(before, way), nearest, scales);
    if (!node || isOnSheets(node, scales)) return node;
    way *= slopeAt(node) / (slopeAt(before) - slopeAt(node));
    before = node;
  }
  return undefined;
}

/** The middle of a cell, and its nearest places on the sheet's sides, where sheets often touch. */
function startsIn({ sheet, rect }: Cell): Spot[] {
  const [us, vs] = [0, 1].map((k) => [
    (rect[k] + rect[2 + k]) / 2,
    ...[0, 1].filter((end) => rect[k + 2 * end] === end),
  ]);
  return us.flatMap((u) => vs.map((v) => spotAt(sheet, u, v)));
}

/** Looks for contacts, and for curves too shallow for the cones to show, in the pairs that halving could not settle. */
function* examine(pairs: Pair[], found: Findings, scales: Scales, done: number): Steps<void> {
  const seen = new Set<Cell>();
  for (const { a, b } of pairs) {
    const own = a.radius <= b.radius ? a : b;
    if (seen.has(own)) continue;
    if (seen.add(own).size % 32 === 0) yield { done, step: 'intersecting' };
    const other = middleOf(own === a ? b : a);
    for (const start of startsIn(own)) {
      const near = facing(start, other, scales);
      const node = own === a ? near : swapped(near);
      const touch = criticalNode(node, scales);
      if (touch && isOverlap(touch, scales)) return void (found.overlap = touch);
      if (touch) found.touches.push(touch);
      // Newton's method would only creep up to a contact that is this near.
      if (touch && distance(touch.position, node.position) < scales.join) continue;
      const seed = settleOnBoth(node, nearest, scales, 24);
      if (seed && isOnSheets(seed, scales)) found.seeds.push(seed);
    }
  }
}

/** Halves the cells of two sheets until each pair is apart, or crosses at an angle and has a seed, or is left to `examine`. */
export function* search(sheetA: Sheet, sheetB: Sheet, scales: Scales, done: number): Steps<Findings> {
  const found: Findings = { seeds: [], touches: [], isSampled: false };
  const [rootA, rootB] = [sheetA, sheetB].map(rootOf);
  let [pairs, unsettled, tested]: [Pair[], Pair[], number] = [[{ a: rootA, b: rootB, misses: 0 }], [], 0];
  for (let level = 0; pairs.length > 0; level++) {
    const [parallel, others]: Pair[][] = [[], []];
    for (const pair of pairs) {
      if (++tested % 512 === 0) yield { done, step: 'intersecting' };
      const { a, b } = pair;
      const isTransversal = areTransversal(a, b);
      if (areApart(a, b, scales.touch, isTransversal ? scales.join : 0)) continue;
      if (isTransversal) {
        const start = nodeOf(middleOf(a), middleOf(b));
        const isLast = pair.misses++ >= (pairs.length > MOST_PARALLEL ? FEW_MISSES : MOST_MISSES);
        const seed =
          seedWithin(start, [a.rect, b.rect], scales) ??
          (isLast ? clipNear(start, Math.min(a.radius, b.radius), scales) : undefined);
        if (seed) found.seeds.push(seed);
        // A curve may leave by an open border and come back as another branch, to which no neighbour leads.
        const mayReturn = [a, b].some((cell) => reachesBorder(cell) && length(cell.slack) > scales.join);
        const isBent = [a, b].some((cell) => length(cell.slack) > 0.2 * cell.radius);
        if ((!seed || mayReturn || isBent) && !isLast) others.push(pair);
      } else if (level > 160 || Math.max(a.radius, isPlane(b) ? 0 : b.radius) < 4 * scales.join) unsettled.push(pair);
      else (a.cone + b.cone < NARROW_CONE ? parallel : others).push(pair);
    }
    const trial = parallel[parallel.length >> 1] ?? others.findLast(({ a, b }) => !areTransversal(a, b));
    const middle = trial && middlesOf(trial, scales);
    if (middle && isOverlap(middle, scales)) return { seeds: [], touches: [], overlap: middle, isSampled: false };

    const [goOn, giveUp]: Pair[][][] = [[], []];
    (parallel.length > MOST_PARALLEL ? giveUp : goOn).push(parallel);
    (others.length > MOST_PAIRS ? giveUp : goOn).push(others);
    found.isSampled ||= giveUp.length > 0;
    unsettled = unsettled.concat(...giveUp);
    pairs = goOn.flat().flatMap((pair) => {
      const splitsA = isPlane(pair.b) || Math.max(...pair.a.needs) >= Math.max(...pair.b.needs);
      return halvesOf(splitsA ? pair.a : pair.b).map((half) => (splitsA ? { ...pair, a: half } : { ...pair, b: half }));
    });
  }
  // Deep trees are of no use to other pairs, and would fill the memory.
  if (tested > 200) rootA.halves = rootB.halves = undefined;
  yield* examine(unsettled, found, scales, done);
  if (found.overlap) return { seeds: [], touches: [], overlap: found.overlap, isSampled: false };
  return { ...found, seeds: found.seeds.filter((seed) => !isTangential(seed, scales, 2)) };
}
