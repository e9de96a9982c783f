// A region is a loop of pieces, counter-clockwise. Cutting one never changes the tangent planes along its boundary, so
// its parts stay G1 with each other and with its neighbours, whatever fills them.
import {
  curvePoint,
  curveTangent,
  homogeneous,
  outlineOf,
  polylineLength,
  recutSpline,
  reverseSpline,
  splineValue,
  type Spline,
} from '../../curves/spline.js';
import {
  add,
  addScaled,
  areaVector,
  cross,
  DEGREE,
  distance,
  dot,
  length,
  mean,
  negate,
  pointAt,
  reject,
  scale,
  signedAngle,
  sub,
  unit,
  type Vec3,
} from '../../math/vec3.js';
import { centreOf } from '../gregory/fill.js';
import { arcReach } from '../gregory/sides.js';
import { crossField, knotsOf, withUnitEnds } from './ribbon.js';

/** A curve, and a field on the same breaks that points into the region. The two span the tangent plane. */
export interface Piece {
  curve: Spline;
  field: Spline;
}

export type Region = readonly Piece[];

/** A place on a region's boundary: the number of a piece, plus a parameter on it. */
export type Place = number;

/** The boundary at a place. `turn` is positive where it is convex. */
interface Vertex {
  position: Vec3;
  tangents: [arriving: Vec3, leaving: Vec3];
  normals: [arriving: Vec3, leaving: Vec3];
  turn: number;
  isFlat: boolean;
}

export function pieceOf(curve: Spline, startNormal: Vec3, endNormal: Vec3): Piece {
  return { curve, field: { breaks: curve.breaks, spans: crossField(knotsOf(curve), startNormal, endNormal) } };
}

export const lengthOf = (piece: Piece): number => polylineLength(outlineOf(piece.curve));
export const regionNormal = (region: Region): Vec3 =>
  unit(areaVector(region.flatMap((piece) => outlineOf(piece.curve).slice(1))));

export function vertexAt(region: Region, place: Place): Vertex {
  const [index, t] = [Math.floor(place), place % 1];
  const sides: [Piece, number][] = [t > 0 ? [region[index], t] : [region.at(index - 1)!, 1], [region[index], t]];
  const [arriving, leaving] = sides.map(([{ curve }, at]) => unit(curveTangent(curve, at)));
  const [before, after] = sides.map(([{ field }, at], k) =>
    unit(cross(k ? leaving : arriving, pointAt(splineValue(field, at), 0))),
  );
  const turn = signedAngle(arriving, leaving, unit(add(before, after)));
  return {
    position: curvePoint(region[index].curve, t),
    tangents: [arriving, leaving],
    normals: [before, after],
    // A cusp is taken to point outwards.
    turn: turn < -179 * DEGREE ? Math.PI : turn,
    isFlat: distance(before, after) < 1e-8,
  };
}

/** The unit direction into the region, in both tangent planes of a vertex, that is nearest to `wanted`. */
export function directionInto({ tangents, normals, turn, isFlat }: Vertex, wanted: Vec3): Vec3 {
  const inwards = tangents.map((tangent, k) => cross(normals[k], tangent));
  const bisector = unit(add(inwards[0], inwards[1]), tangents[1]);
  if (!isFlat) {
    const common = unit(cross(normals[0], normals[1]), bisector);
    return dot(common, bisector) < 0 ? negate(common) : common;
  }
  const direction = unit(reject(wanted, normals[1]), bisector);
  return Math.min(...inwards.map((inward) => dot(inward, direction))) < 0.2 * Math.cos(Math.max(turn, 0) / 2)
    ? bisector
    : direction;
}

/** The pieces from one place on to another. */
function between(region: Region, from: Place, to: Place): Piece[] {
  const end = to > from ? to : to + region.length;
  const pieces: Piece[] = [];
  for (let index = Math.floor(from); index < end; index++) {
    const [{ curve, field }, stops] = [
      region[index % region.length],
      [Math.max(from - index, 0), Math.min(end - index, 1)],
    ];
    pieces.push(
      stops[1] - stops[0] === 1
        ? { curve, field }
        : { curve: withUnitEnds(recutSpline(curve, stops)), field: recutSpline(field, stops) },
    );
  }
  return pieces;
}

/** The same region with its pieces cut at some places, which rise. It starts at the first of them. */
export const withVertices = (region: Region, places: Place[]): Region =>
  places.flatMap((place, i) => between(region, place, places[(i + 1) % places.length]));

/** One end of a new curve: where it is, the way it leaves, and the normals on its left and its right. */
interface Anchor {
  position: Vec3;
  direction: Vec3;
  normals: readonly [Vec3, Vec3];
}

function anchorAt(region: Region, place: Place, target: Vec3): Anchor {
  const vertex = vertexAt(region, place);
  return { ...vertex, direction: directionInto(vertex, sub(target, vertex.position)) };
}

/** An arc-like cubic, as the regions on its left and on its right see it. */
function link(from: Anchor, to: Anchor): [Piece, Piece] {
  const handle = ({ position, direction }: Anchor, other: Anchor): Vec3 => {
    const chord = sub(other.position, position);
    return addScaled(position, direction, arcReach(chord, direction) * length(chord));
  };
  const curve = {
    breaks: [0, 1],
    spans: [[from.position, handle(from, to), handle(to, from), to.position].map((point) => homogeneous(point, 1))],
  };
  return [
    pieceOf(curve, from.normals[0], to.normals[1]),
    pieceOf(reverseSpline(curve), to.normals[0], from.normals[1]),
  ];
}

export function linkAcross(region: Region, a: Place, b: Place): [Piece, Piece] {
  return link(anchorAt(region, a, vertexAt(region, b).position), anchorAt(region, b, vertexAt(region, a).position));
}

export function cutRegion(region: Region, a: Place, b: Place): Region[] {
  const [there, back] = linkAcross(region, a, b);
  return [
    [...between(region, a, b), back],
    [...between(region, b, a), there],
  ];
}

export function starCentre(region: Region, marks: Place[]): { centre: Vec3; normal: Vec3 } {
  const vertices = marks.map((mark) => vertexAt(region, mark));
  const { centre, normal } = centreOf(
    vertices.map(({ position }) => position),
    vertices.map(({ normals }) => unit(add(...normals))),
    vertices[0].normals[1],
  );
  // Where the marks' normals all but cancel, no sphere fits them, and the centre would fly off.
  const middle = mean(vertices.map(({ position }) => position));
  const reach = Math.max(...vertices.map(({ position }) => distance(position, middle)));
  return { centre: distance(centre, middle) <= reach ? centre : middle, normal };
}

/** Cuts a region from each mark to a centre (Chiyokura and Kimura 1983). `lift` moves that centre. */
export function starRegion(
  region: Region,
  marks: Place[],
  lift: (normal: Vec3) => Vec3 = (normal) => scale(normal, 0),
): Region[] {
  const { centre, normal } = starCentre(region, marks);
  const position = add(centre, lift(normal));
  const spokes = marks.map((mark) => {
    const outer = anchorAt(region, mark, position);
    return link(outer, {
      position,
      direction: unit(reject(sub(outer.position, position), normal)),
      normals: [normal, normal],
    });
  });
  return marks.map((mark, i) => [...between(region, marks.at(i - 1)!, mark), spokes[i][0], spokes.at(i - 1)![1]]);
}
