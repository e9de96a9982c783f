// What a face's edges tell of its place and its size.
import { trackPoint, trackSteps } from '../../curves/track.js';
import { PatchloomError } from '../../errors.js';
import { diagonal, emptyBox, growBox } from '../../math/box.js';
import { addScaled, angle, cross, length, sub, unit, ZERO, type Vec3 } from '../../math/vec3.js';
import type { BrepEdge, BrepFace } from '../../model/brep.js';
import { isCoordinate } from '../../model/model.js';

export interface Extent {
  /** Its vertices, and then samples of its edges. */
  points: readonly Vec3[];
  size: number;
  /** The direction to sweep across, if the face is flat. */
  upright: Vec3;
}

/** Points of an edge that show its shape, both ends included. */
export const samplesOf = ({ curve }: BrepEdge): Vec3[] => trackSteps(curve, 2).map((t) => trackPoint(curve, t));

export function extentOf({ loops, loneVertices = [] }: BrepFace, vertices: Vec3[], samples: Vec3[][]): Extent {
  const edges: Vec3[][] = [];
  for (const loop of loops) for (const directed of loop) edges.push(samples[directed >> 1]);
  const points = edges.map((own) => own[0]);
  for (const own of edges) for (let k = 1; k < own.length; k++) points.push(own[k]);
  for (const vertex of loneVertices) points.push(vertices[vertex]);
  const box = emptyBox();
  for (const point of points) {
    if (!isCoordinate(Math.abs(point[0]) + Math.abs(point[1]) + Math.abs(point[2])))
      throw new PatchloomError('bad-number', 'an edge of it has a coordinate that is out of range');
    growBox(box, point);
  }
  return { points, size: points.length > 0 ? diagonal(box) : 0, upright: uprightOf(edges) };
}

/** Along the longest straight edge, or else such that the first vertex of a circle is its leftmost or rightmost point. */
function uprightOf(edges: Vec3[][]): Vec3 {
  const chords = edges.filter((own) => own.length === 2).map((own) => sub(own[1], own[0]));
  if (chords.length > 0) return chords.reduce((a, b) => (length(b) > 1.001 * length(a) ? b : a));
  if (edges.length === 0) return ZERO;
  const [first, second, third] = edges[0];
  const [before, after] = [sub(second, first), sub(third, second)];
  // On a circle, the tangent at the start is the first chord turned back by half the angle to the next.
  return addScaled(before, cross(unit(cross(before, after)), before), -Math.tan(angle(before, after) / 2));
}
