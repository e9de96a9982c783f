// Where to cut a region that one patch, or one star of patches, would fill badly.
import { curvePoint, stepsOf } from '../../curves/spline.js';
import { add, cross, distance, dot, length, signedAngle, reject, sub, unit, type Vec3 } from '../../math/vec3.js';
import { lengthOf, linkAcross, regionNormal, starCentre, vertexAt, type Place, type Region } from './region.js';

/** The place at a share of the way from one vertex on to another. It snaps to a vertex or a knot that is near. */
export function placeBetween(region: Region, from: number, to: number, share: number): Place {
  const indices = Array.from(
    { length: (to - from + region.length) % region.length || region.length },
    (_, k) => (from + k) % region.length,
  );
  const lengths = indices.map((index) => lengthOf(region[index]));
  const total = lengths.reduce((a, b) => a + b);
  let [k, rest] = [0, share * total];
  while (k + 1 < indices.length && rest > lengths[k]) rest -= lengths[k++];
  const t = rest / lengths[k];
  const isInner = (knot: number): boolean => (knot > 0 || k > 0) && (knot < 1 || k + 1 < indices.length);
  const knot = region[indices[k]].curve.breaks.find(
    (at) => isInner(at) && Math.abs(at - t) * lengths[k] < 0.06 * total,
  );
  return (indices[k] + (knot ?? t)) % region.length;
}

/**
 * Cuts from the most concave place on the boundary to places that it sees squarely and near by, the best first. Facing
 * notches are preferred, since one cut then mends both.
 */
export function concaveCuts(region: Region): [Place, Place][] {
  const normal = regionNormal(region);
  const places = region.flatMap((_, index) => [0, 0.25, 0.5, 0.75].map((t) => index + t));
  const vertices = places.map((place) => vertexAt(region, place));
  const points = vertices.map(({ position }) => position);
  const turns = points.map((point, i) =>
    signedAngle(
      reject(sub(point, points.at(i - 1)!), normal),
      reject(sub(points[(i + 1) % points.length], point), normal),
      normal,
    ),
  );
  const source = turns.indexOf(Math.min(...turns));
  if (turns[source] > -0.05) return [];

  const side = (a: Vec3, b: Vec3, point: Vec3): number => dot(cross(sub(b, a), sub(point, a)), normal);
  const squareness = (i: number, towards: Vec3): number =>
    dot(
      unit(add(...(vertices[i].tangents.map((tangent) => cross(normal, tangent)) as [Vec3, Vec3]))),
      unit(reject(sub(towards, points[i]), normal)),
    );
  const costs = points.map((point, target) => {
    const from = points[source];
    const isBlocked = points.some((a, i) => {
      const b = points[(i + 1) % points.length];
      return (
        ![a, b].some((end) => end === from || end === point) &&
        side(from, point, a) * side(from, point, b) < 0 &&
        side(a, b, from) * side(a, b, point) < 0
      );
    });
    const facing = Math.min(squareness(source, point), squareness(target, from));
    return isBlocked || !(facing > 0.3)
      ? Infinity
      : (distance(from, point) / facing ** 2) * (turns[target] < -0.3 ? 0.4 : places[target] % 1 === 0 ? 0.6 : 1);
  });
  const targets = [...costs.keys()].filter((target) => costs[target] < Infinity).sort((a, b) => costs[a] - costs[b]);
  return targets.slice(0, 2).map((target) => [places[source], places[target]]);
}

/** How far the centre of a triangle lies from the curve across it there, over its short side (Chiyokura's test). */
function strainOf(triangle: Region, apex: number): number {
  const { centre } = starCentre(triangle, [0.5, 1.5, 2.5]);
  const nearest = (piece: Region[number]): { t: number; gap: number } =>
    stepsOf(piece.curve, 50)
      .slice(1, -1)
      .map((t) => ({ t, gap: distance(curvePoint(piece.curve, t), centre) }))
      .reduce((a, b) => (b.gap < a.gap ? b : a));
  const [first, last] = [apex, (apex + 2) % 3].map((index) => index + nearest(triangle[index]).t);
  return nearest(linkAcross(triangle, first, last)[0]).gap / lengthOf(triangle[(apex + 1) % 3]);
}

/** The cut that leaves a long, bent triangle as a quad and a tip that its star fills well. */
export function thinTriangleCut(triangle: Region, tipOf: (a: Place, b: Place) => Region): [Place, Place] | undefined {
  const chords = triangle.map(({ curve }) => length(sub(curvePoint(curve, 1), curvePoint(curve, 0))));
  const short = chords.indexOf(Math.min(...chords));
  const [apex, returning] = [(short + 2) % 3, (short + 1) % 3];
  if (chords[short] > 0.3 * Math.max(...chords) || strainOf(triangle, apex) < 1 / 50) return undefined;
  const cuts = [9, 8, 7, 6, 5, 4, 3].map((tenths): [Place, Place] => [returning + 1 - tenths / 10, apex + tenths / 10]);
  return cuts.find((cut) => strainOf(tipOf(...cut), 1) < 1 / 50) ?? cuts.at(-1);
}
