// The ways in which the repair may change a node's legs. Each keeps the legs of a sector in one plane.
import { runningTotals } from '../../math/lists.js';
import {
  angle,
  clamp,
  cross,
  length,
  perpendicular,
  reject,
  rotate,
  scale,
  signedAngle,
  sum,
  turn,
  unit,
  type Vec3,
} from '../../math/vec3.js';
import { towardsMiddle } from './curves.js';
import { chordOf, cornersOf, type Node } from './layout.js';
import type { Net } from './net.js';
import { legsOf, sectorNormal, type Legs } from './refit.js';

type Move = (legs: Legs, amount: number) => Legs;

/** A leg's length stays between these shares of its curve's chord. */
const [SHORTEST, LONGEST] = [0.03, 0.7];

/** The chord of the curve that each leg begins. */
const chordsOf = (net: Net, node: Node): Vec3[] =>
  cornersOf(node).flatMap((corner) => [
    chordOf(net.layout, net.points, corner),
    towardsMiddle(net, corner),
    chordOf(net.layout, net.points, corner, true),
  ]);

/** The places in {@link Legs} of each curve's leg: two for an edge between faces. A crease's may not turn. */
function curvesOf({ layout: { mesh } }: Net, node: Node): { places: number[]; canTurn: boolean }[] {
  const corners = cornersOf(node);
  const last = 3 * corners.length - 1;
  const curves = corners.flatMap((corner, i) => [
    {
      places: mesh.twin[corner] < 0 ? [0] : [3 * i, i > 0 ? 3 * i - 1 : last],
      canTurn: node.length === 1 || !mesh.sharp[corner],
    },
    { places: [3 * i + 1], canTurn: true },
  ]);
  return mesh.twin[corners[0]] < 0 ? [...curves, { places: [last], canTurn: node.length === 1 }] : curves;
}

const normalsOf = (net: Net, node: Node): Vec3[] =>
  node.flatMap((sector) => new Array(3 * sector.corners.length).fill(sectorNormal(net, sector)));

/** Legs that follow the cage: its chords laid into the tangent plane, and the same with their angles kept in order. */
export function freshStarts(net: Net, node: Node): Legs[] {
  const [chords, legs, curves] = [chordsOf(net, node), legsOf(net, node), curvesOf(net, node)];
  const laidAlong = (direction: (place: number) => Vec3): Legs => {
    const laid = [...legs];
    for (const { places, canTurn } of curves) {
      const leg = scale(unit(canTurn ? direction(places[0]) : legs[places[0]]), length(chords[places[0]]) / 3);
      for (const place of places) laid[place] = leg;
    }
    return laid;
  };
  const normals = normalsOf(net, node);
  const starts = [laidAlong((place) => reject(chords[place], normals[place]))];
  if (node.length > 1) return starts;

  const gaps = chords.slice(1).map((chord, i) => angle(chords[i], chord));
  const normal = unit(sum(gaps.map((gap, i) => scale(unit(cross(chords[i], chords[i + 1])), gap))));
  const turns = runningTotals(gaps);
  const widening = node[0].closed ? (2 * Math.PI) / turns[gaps.length] : 1;
  const x = perpendicular(normal);
  const first = sum(chords.map((chord, i) => turn(reject(unit(chord), normal), normal, -widening * turns[i])));
  const offset = signedAngle(x, first, normal);
  return [...starts, laidAlong((place) => turn(x, normal, offset + widening * turns[place]))];
}

/** The moves read the node's normals from the net, so the legs that they are given must be the net's. */
export function movesOf(net: Net, node: Node): Move[] {
  const chords = chordsOf(net, node);
  const moves = curvesOf(net, node).flatMap(({ places, canTurn }): Move[] => {
    const [place, chord] = [places[0], length(chords[places[0]])];
    const replaced = (legs: Legs, leg: Vec3): Legs => legs.map((old, at) => (places.includes(at) ? leg : old));
    const stretch: Move = (legs, amount) => {
      const size = clamp(length(legs[place]) * Math.exp(2 * amount), SHORTEST * chord, LONGEST * chord);
      return replaced(legs, scale(unit(legs[place]), size));
    };
    const swing: Move = (legs, amount) => replaced(legs, turn(legs[place], normalsOf(net, node)[place], amount));
    return canTurn ? [stretch, swing] : [stretch];
  });
  if (node.length > 1) return moves;
  const tilt =
    (quarters: number): Move =>
    (legs, amount) => {
      const normal = sectorNormal(net, node[0]);
      const axis = turn(unit(legs[0]), normal, (quarters * Math.PI) / 2);
      return legs.map((leg) => rotate(leg, axis, amount));
    };
  return [tilt(0), tilt(1), ...moves];
}
