// Evenly spaced legs fold an uneven mesh. A *freed* node has legs of any lengths and angles in its tangent plane, and
// the sides that touch it get their inner points by Chiyokura's method, which needs no more than that plane.
import {
  add,
  addScaled,
  areaVector,
  combine,
  cross,
  length,
  pointAt,
  reject,
  scale,
  setPoint,
  solve3,
  sub,
  sum,
  unit,
  ZERO,
  type Vec3,
} from '../../math/vec3.js';
import { innerPoints } from '../gregory/sides.js';
import { placeCentre, towardsMiddle } from './curves.js';
import { chordOf, cornersOf, type Node, type Sector } from './layout.js';
import { innerSlots, type Net } from './net.js';

/** For each corner of a node: `out`, `spoke` and `back`. */
export type Legs = Vec3[];

export const legsOf = (net: Net, node: Node): Legs =>
  cornersOf(node).flatMap((corner) => [net.out, net.spoke, net.back].map((legs) => pointAt(legs, corner)));

export function setLegs(net: Net, node: Node, legs: Legs): void {
  cornersOf(node).forEach((corner, i) =>
    [net.out, net.spoke, net.back].forEach((own, k) => setPoint(own, corner, legs[3 * i + k])),
  );
}

export const facesOf = ({ layout }: Net, node: Node): number[] => [
  ...new Set(cornersOf(node).map((corner) => layout.faceOf[corner])),
];

export const sectorNormal = (net: Net, { corners }: Sector): Vec3 =>
  unit(sum(corners.map((at) => cross(sub(pointAt(net.out, at), pointAt(net.back, at)), pointAt(net.spoke, at)))));

function normalAt(net: Net, corner: number): Vec3 {
  const node = net.layout.nodes[net.layout.nodeOf[corner]];
  return sectorNormal(net, node.length === 1 ? node[0] : node.find(({ corners }) => corners.includes(corner))!);
}

/** At the two ends of a side, the derivative in the direction from its middle to the patch's far corner. */
function inwardOf(net: Net, corner: number, side: number): [Vec3, Vec3] {
  const [own, after, before] = [0, 1, 2].map((k) => net.side(corner, (side + k) % 3));
  return [addScaled(before.farLeg, own.leg, -1 / 2), addScaled(after.leg, own.farLeg, -1 / 2)];
}

function refitSide(net: Net, corner: number, side: number): void {
  const { mesh, previous } = net.layout;
  const { chord, leg, farLeg } = net.side(corner, side);
  const curve = [ZERO, leg, add(chord, farLeg), chord] as const;
  const own = inwardOf(net, corner, side);
  const beside = [mesh.twin, mesh.next, previous][side][corner];
  const other = side === 0 && mesh.sharp[corner] ? [ZERO, ZERO] : inwardOf(net, beside, (3 - side) % 3);
  // A field between the two patches' own directions keeps thin patches from waving, as one square to the side would not.
  const [near, far] = innerPoints({ curve, field: [sub(own[0], other[1]), sub(own[1], other[0])] }, ...own);
  const [first, second] = innerSlots(corner, side);
  setPoint(net.inner, first, addScaled(combine(near, 3 / 4, leg, -1 / 8), curve[2], 1 / 4));
  setPoint(net.inner, second, addScaled(combine(sub(far, chord), 3 / 4, farLeg, -1 / 8), sub(leg, chord), 1 / 4));
}

/** Fills a face anew, but for the sides between nodes that are not freed. Returns the normals at each patch's corners. */
export function refitFace(net: Net, face: number, freed: { has(node: number): boolean }): Vec3[][] {
  const { loops, nodeOf, mesh } = net.layout;
  const ends = placeCentre(net, face);
  const centreNormal = unit(areaVector(ends));
  const rim = loops[face].map((corner) => normalAt(net, corner));
  loops[face].forEach((corner, i) => setPoint(net.hub, corner, scale(reject(ends[i], centreNormal), 1 / 2)));
  return loops[face].map((corner, i) => {
    const normals = [rim[i], rim[(i + 1) % rim.length], centreNormal];
    const isFreed = freed.has(nodeOf[corner]) || freed.has(nodeOf[mesh.next[corner]]);
    for (let side = isFreed ? 0 : 1; side < 3; side++) refitSide(net, corner, side);
    return normals;
  });
}

/** Axes that move, turn and grow with the cage round a node, so that freed legs can follow moved points. */
function frameOf(net: Net, node: Node): [Vec3, Vec3, Vec3] {
  const { corners } = node[0];
  const turn = net.layout.step[corners[0]];
  let [x, y] = [ZERO, ZERO];
  corners.forEach((corner, i) => {
    const ways = [
      chordOf(net.layout, net.points, corner),
      towardsMiddle(net, corner),
      chordOf(net.layout, net.points, corner, true),
    ];
    ways.forEach((way, k) => {
      x = addScaled(x, way, Math.cos((i + k / 2) * turn));
      y = addScaled(y, way, Math.sin((i + k / 2) * turn));
    });
  });
  const area = cross(x, y);
  return [x, y, scale(unit(area), Math.sqrt(length(area)))];
}

/** Whether a node has such axes. One whose faces lie in a line has none. */
export function canFree(net: Net, node: Node): boolean {
  const [x, y, z] = frameOf(net, node);
  return length(z) > 1e-4 * Math.max(length(x), length(y));
}

export function legsInFrame(net: Net, node: Node): Legs {
  const frame = frameOf(net, node);
  return legsOf(net, node).map((leg) => solve3(...frame, leg));
}

/** Repeats a repair on a net of other points. `freed` has each node's {@link legsInFrame}. */
export function repeatRepair(net: Net, freed: ReadonlyMap<number, Legs>): void {
  const faces = new Set<number>();
  for (const [index, legs] of freed) {
    const node = net.layout.nodes[index];
    const [x, y, z] = frameOf(net, node);
    setLegs(
      net,
      node,
      legs.map(([a, b, c]) => addScaled(combine(x, a, y, b), z, c)),
    );
    for (const face of facesOf(net, node)) faces.add(face);
  }
  for (const face of faces) refitFace(net, face, freed);
}
