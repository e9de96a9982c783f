// What a face's edges tell of its place and its size.
import { trackPoints, trackSteps } from '../../curves/track.js';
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
export const samplesOf = ({ curve }: BrepEdge): Vec3[] => trackPoints(curve, trackSteps(curve, 2));

export function extentOf(face: BrepFace, vertices: Vec3[], samples: Vec3[][]): Extent {
  const edges = samplesRound(face, samples);
  const points = pointsOf(edges);
  face.loneVertices?.forEach((vertex) => points.push(vertices[vertex]));
  return { points, size: points.length > 0 ? sizeOf(points) : 0, upright: uprightOf(edges) };
}

function samplesRound({ loops }: BrepFace, samples: Vec3[][]): Vec3[][] {
  const edges: Vec3[][] = [];
  for (let i = 0; i < loops.length; i++)
    for (let k = 0; k < loops[i].length; k++) edges.push(samples[loops[i][k] >> 1]);
  return edges;
}

function pointsOf(edges: Vec3[][]): Vec3[] {
  const points: Vec3[] = [];
  for (let i = 0; i < edges.length; i++) points.push(edges[i][0]);
  for (let i = 0; i < edges.length; i++) for (let k = 1; k < edges[i].length; k++) points.push(edges[i][k]);
  return points;
}

function sizeOf(points: Vec3[]): number {
  const box = emptyBox();
  for (let i = 0; i < points.length; i++) {
    const point = points[i];
    if (!isCoordinate(Math.abs(point[0]) + Math.abs(point[1]) + Math.abs(point[2])))
      throw new PatchloomError('bad-number', 'an edge of it has a coordinate that is out of range');
    growBox(box, point);
  }
  return diagonal(box);
}

/** Along the longest straight edge, or else such that the first vertex of a circle is its leftmost or rightmost point. */
function uprightOf(edges: Vec3[][]): Vec3 {
  let longest: Vec3 | undefined;
  for (let i = 0; i < edges.length; i++) {
    if (edges[i].length !== 2) continue;
    const chord = sub(edges[i][1], edges[i][0]);
    if (!longest || length(chord) > 1.001 * length(longest)) longest = chord;
  }
  if (longest || edges.length === 0) return longest ?? ZERO;
  const [first, second, third] = edges[0];
  const [before, after] = [sub(second, first), sub(third, second)];
  // On a circle, the tangent at the start is the first chord turned back by half the angle to the next.
  return addScaled(before, cross(unit(cross(before, after)), before), -Math.tan(angle(before, after) / 2));
}
