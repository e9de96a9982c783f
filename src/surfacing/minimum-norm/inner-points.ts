// The inner points that make the patches G1, one vertex of the split mesh at a time. Side i of a fan has wedge i on its
// left and wedge i - 1 on its right, and asks that left g(i) + (1 - left) g(i - 1) = mix of their inner points g.
import { add, addScaled, combine, scale, setPoint, sub, ZERO, type Vec3 } from '../../math/vec3.js';
import { spokeShare } from './curves.js';
import { isStraight, type Sector } from './layout.js';
import type { Net } from './net.js';

interface Wedge {
  corner: number;
  side: number;
  /** The condition on the side that leaves it. */
  left: number;
  mix: Vec3;
}

function wedgeOf(net: Net, corner: number, side: number): Wedge {
  const { layout } = net;
  const { mesh, step } = layout;
  const [next, own] = [mesh.next[corner], spokeShare(layout, corner)];
  // At each end of the side, the same mix of the two legs beside it is a multiple of its own leg.
  let left = 0.5;
  let here: number, there: number;
  if (side === 0) {
    const other = mesh.sharp[corner] ? own : spokeShare(layout, mesh.twin[corner]);
    left = other / (own + other);
    here = 1.5 * (1 + Math.cos(step[corner])) * own * left;
    there = 1.5 * (1 + Math.cos(step[next])) * own * left;
  } else {
    const atRim = isStraight(layout, side === 1 ? next : corner) ? 0 : 3 / (8 * own);
    const atCentre = 0.75 * (1 - 1 / (2 * own));
    [here, there] = side === 1 ? [atRim, atCentre] : [atCentre, atRim];
  }
  const { chord, leg, farLeg } = net.side(corner, side);
  return { corner, side, left, mix: combine(leg, 1 - (there + 2 * here) / 3, add(chord, farLeg), (2 * here) / 3) };
}

/** The inner point that a cubic triangle of quadratic precision would have, relative to the wedge's corner. */
function plainPoint(net: Net, { corner, side }: Wedge): Vec3 {
  const [leaving, opposite, arriving] = [0, 1, 2].map((k) => net.side(corner, (side + k) % 3));
  const legs = [leaving, opposite, arriving].reduce((total, { leg, farLeg }) => add(total, add(leg, farLeg)), ZERO);
  const middle = combine(sub(leaving.chord, arriving.chord), 1 / 3, legs, 1 / 4);
  return combine(middle, 1 / 2, add(leaving.leg, arriving.farLeg), 1 / 4);
}

/** Round an even fan the conditions depend on each other. This takes from them the least that makes them agree. */
function consistentMixes(fan: Wedge[]): Vec3[] {
  const weights = [1];
  for (let i = 1; i < fan.length; i++) weights.push((-weights[i - 1] * fan[i - 1].left) / (1 - fan[i].left));
  const excess = fan.reduce((total, { mix }, i) => addScaled(total, mix, weights[i]), ZERO);
  const square = weights.reduce((total, weight) => total + weight * weight, 0);
  return fan.map(({ mix }, i) => addScaled(mix, excess, -weights[i] / square));
}

/** One point for each wedge. The conditions fix all once the first is chosen, so this takes time linear in the fan. */
function trialPoints(net: Net, fan: Wedge[], isClosed: boolean): Vec3[] {
  const isEven = isClosed && fan.length % 2 === 0;
  const mixes = isEven ? consistentMixes(fan) : fan.map(({ mix }) => mix);
  // Point i is base[i] + follow[i] times the first.
  const [base, follow] = [[ZERO], [1]];
  for (let i = 1; i <= fan.length; i++) {
    const { left } = fan[i % fan.length];
    base.push(combine(mixes[i % fan.length], 1 / left, base[i - 1], 1 - 1 / left));
    follow.push(follow[i - 1] * (1 - 1 / left));
  }
  let first = scale(base[fan.length], 1 / 2);
  if (isEven || !isClosed) {
    // An even fan gets no alternating part, and an open one comes nearest to the plain points.
    let [pull, weight] = [ZERO, 0];
    fan.forEach((wedge, i) => {
      const share = isEven ? Math.sign(follow[i]) : follow[i];
      pull = addScaled(pull, sub(isEven ? ZERO : plainPoint(net, wedge), base[i]), share);
      weight += share * follow[i];
    });
    first = scale(pull, 1 / weight);
  }
  return fan.map((_, i) => addScaled(base[i], first, follow[i]));
}

/** Each side then gets its own pair of points, the nearest to the trial points that meets its condition. */
function settleFan(net: Net, fan: Wedge[], isClosed: boolean): void {
  const trials = trialPoints(net, fan, isClosed);
  for (let i = 0, before = fan.length - 1; i < fan.length; before = i++) {
    const { corner, side, left, mix } = fan[i];
    const miss = isClosed || i > 0 ? sub(mix, combine(trials[i], left, trials[before], 1 - left)) : ZERO;
    const over = 1 / (left * left + (1 - left) * (1 - left));
    const arriving = 6 * fan[before].corner + 2 * fan[before].side + 1;
    setPoint(net.inner, 6 * corner + 2 * side, addScaled(trials[i], miss, left * over));
    setPoint(net.inner, arriving, addScaled(trials[before], miss, (1 - left) * over));
  }
}

export function settleSector(net: Net, { corners }: Sector): void {
  const fan: Wedge[] = [];
  for (const corner of corners) fan.push(wedgeOf(net, corner, 0), wedgeOf(net, net.layout.previous[corner], 1));
  settleFan(net, fan, !net.layout.mesh.sharp[corners[0]]);
}

export function settleCentre(net: Net, face: number): void {
  const fan = net.layout.loops[face].map((corner) => wedgeOf(net, corner, 2));
  settleFan(net, fan, true);
}
