// Loops about an axis, and the seam that a face needs if they go round a pole.
import { mapTrack, nearestOnTrack, partOfTrack, reverseTrack, trackPoint, trackRange } from '../../curves/track.js';
import { mapVector, type Affine } from '../../math/affine.js';
import { distance, dot, length, reject, rotate, signedAngle, sub, UNIT_AXES, type Vec3 } from '../../math/vec3.js';
import type { BrepFace, BrepPart } from '../../model/brep.js';
import { loopPoints } from './shells.js';

function offAxis(loop: Vec3[], axis: Vec3): Vec3[] {
  const radii = loop.map((arm) => length(reject(arm, axis)));
  const widest = radii.reduce((a, b) => Math.max(a, b));
  return loop.filter((_, i) => radii[i] > 1e-4 * widest);
}

/** How often loops turn about an axis through the origin, with each step weighted by a function of its height. */
export function turnsOf(loops: Vec3[][], axis: Vec3, weightAt: (height: number) => number = () => 1): number {
  let total = 0;
  for (const arms of loops.map((loop) => offAxis(loop, axis))) {
    arms.forEach((arm, i) => {
      const before = arms.at(i - 1)!;
      const angle = signedAngle(reject(before, axis), reject(arm, axis), axis);
      total += angle * weightAt((dot(before, axis) + dot(arm, axis)) / 2);
    });
  }
  return total / (2 * Math.PI);
}

function rotation(origin: Vec3, axis: Vec3, angle: number): Affine {
  const linear = UNIT_AXES.flatMap((column) => rotate(column, axis, angle));
  return [...linear, ...sub(origin, mapVector(linear, origin))];
}

/**
 * Open CASCADE drops a face that holds a pole of a surface of revolution and has no edge to it. This adds one to the
 * part's lists, from the vertex that is nearest to the pole.
 */
export function withSeamToPole({ vertices, edges }: BrepPart, face: BrepFace): BrepFace {
  if (face.surface.type !== 'revolution') return face;
  const { origin, axis, profile } = face.surface;
  const loops = face.loops.map((loop) => loopPoints(edges, loop).map((point) => sub(point, origin)));
  const turns = Math.round(turnsOf(loops, axis));
  if (turns === 0 || loops.some((loop) => offAxis(loop, axis).length < loop.length)) return face;

  const armOf = (point: Vec3): Vec3 => reject(sub(point, origin), axis);
  const toPole = turns > 0 !== face.isReversed ? profile : reverseTrack(profile);
  const [from, to] = trackRange(toPole);
  const pole = trackPoint(toPole, to);
  const ring = loops.findIndex((loop) => Math.round(turnsOf([loop], axis)) === turns);
  if (ring < 0) return face;
  const starts = face.loops[ring].map((directed) => edges[directed >> 1][directed & 1 ? 'end' : 'start']);
  const start = starts.reduce((a, b) => (distance(vertices[b], pole) < distance(vertices[a], pole) ? b : a));
  if (length(armOf(pole)) > 1e-4 * distance(vertices[start], pole)) return face;

  const angle = signedAngle(armOf(trackPoint(toPole, (from + to) / 2)), armOf(vertices[start]), axis);
  const meridian = mapTrack(rotation(origin, axis, angle), toPole);
  const curve = partOfTrack(meridian, nearestOnTrack(meridian, vertices[start]), to);
  const seam = 2 * (edges.push({ start, end: vertices.push(pole) - 1, curve }) - 1);
  const loop = face.loops[ring].toSpliced(starts.indexOf(start), 0, seam, seam ^ 1);
  return { ...face, loops: face.loops.with(ring, loop), loneVertices: undefined };
}
