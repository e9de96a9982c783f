// Faces: with topology, or as the bounded surfaces of a geometric set.
import { lineTrack, reverseTrack } from '../../curves/track.js';
import { within } from '../../errors.js';
import { areaVector, cross, length, perpendicular, unit, type Vec3 } from '../../math/vec3.js';
import type { BrepFace } from '../../model/brep.js';
import { edgeTrack } from './carrier.js';
import { piecesOf, readCurve, untrimmedCurve } from './curves.js';
import type { Entity } from './entity.js';
import { fitTrack } from './fit.js';
import { ARC_WORK, fitTolerance, pointsAlong, type Geometry } from './geometry.js';
import { readPoint } from './placement.js';
import type { Sheet, SidedSurface } from './sheet.js';
import { readSurface } from './surfaces.js';
import type { Value } from './values.js';
import { reverseLoop, type Wires } from './wires.js';

export type FaceShape = Pick<BrepFace, 'surface' | 'isReversed' | 'loops' | 'loneVertices'>;

function vertexPoint(vertex: Entity, geometry: Geometry): Vec3 {
  if (vertex.type !== 'VERTEX_POINT') vertex.unread('a vertex');
  const point = vertex.entity(1);
  if (point.type === 'POINT_ON_SURFACE')
    return readSurface(point.entity(1), geometry).point(point.number(2), point.number(3));
  if (point.type !== 'POINT_ON_CURVE') return readPoint(point, geometry);
  const curve = readCurve(point.entity(1), geometry);
  return curve.point(point.number(2) * (curve.parameterUnit ?? 1));
}

function readVertex(owner: Entity, index: number, geometry: Geometry, wires: Wires): number {
  const id = owner.asId(owner.values[index]);
  let vertex = wires.vertexOf.get(id);
  if (vertex === undefined)
    wires.vertexOf.set(id, (vertex = wires.vertices.push(vertexPoint(owner.entity(index), geometry)) - 1));
  return vertex;
}

/** The directed edge that `value`, an attribute of `owner`, refers to. */
export function readUse(owner: Entity, value: Value, geometry: Geometry, wires: Wires): number {
  const known = wires.edgeOf.get(owner.asId(value));
  if (known !== undefined) return 2 * known;
  const entity = owner.asEntity(value);
  const { file, type } = entity;
  if (type === 'ORIENTED_EDGE' || type === 'SEAM_EDGE')
    return file.visit(entity, () => readUse(entity, entity.values[3], geometry, wires)) ^ Number(!entity.flag(4));
  const curveOwner = ancestorOf(entity, 'SUBEDGE', 3);
  if (curveOwner.type !== 'EDGE_CURVE' && curveOwner.type !== 'EDGE') curveOwner.unread('an edge');
  const [start, end] = [readVertex(entity, 1, geometry, wires), readVertex(entity, 2, geometry, wires)];
  const [from, to] = [wires.vertices[start], wires.vertices[end]];
  let curve;
  if (curveOwner.has(3)) {
    const [carrier, isForward] = untrimmedCurve(curveOwner.entity(3), geometry);
    curve = within(
      () => entity.label,
      () => edgeTrack(carrier, from, to, isForward === curveOwner.flag(4)),
    );
    file.spend(ARC_WORK * curve.length, entity.id);
  }
  wires.edgeOf.set(entity.id, wires.edges.length);
  return 2 * (wires.edges.push({ start, end, curve: curve ?? lineTrack(from, to) }) - 1);
}

/** The edge or face that a subedge or subface is part of. */
const ancestorOf = (entity: Entity, type: string, index: number): Entity =>
  entity.type === type ? entity.file.visit(entity, () => ancestorOf(entity.entity(index), type, index)) : entity;

function readLoop(loop: Entity, geometry: Geometry, wires: Wires): number[] {
  if (loop.type === 'EDGE_LOOP')
    return wires.closed(
      loop.list(1).map((value) => readUse(loop, value, geometry, wires)),
      loop,
    );
  if (loop.type !== 'POLY_LOOP') loop.unread('a loop');
  const points = loop.entities(1).map((point) => readPoint(point, geometry));
  return wires.closed(
    points.flatMap((point, i) => wires.useOf(lineTrack(point, points[(i + 1) % points.length]))),
    loop,
  );
}

const outlineOf = (loops: number[][], wires: Wires): Vec3[] =>
  loops.flat().flatMap((use) => {
    const points = pointsAlong(wires.edges[use >> 1].curve);
    return use & 1 ? points.reverse() : points;
  });

/** The sides of a bounded surface, counter-clockwise about its normal. */
function naturalLoops(owner: Entity, sheet: Sheet, geometry: Geometry, wires: Wires): number[][] {
  if (!sheet.breaks) return [];
  const [us, vs] = sheet.breaks;
  const [[u0, u1], [v0, v1]] = sheet.breaks.map((list) => [list[0], list[list.length - 1]]);
  const point = (u: number, v: number): Vec3 => (owner.file.spend(ARC_WORK, owner.id), sheet.point(u, v));
  const tolerance = fitTolerance(
    geometry,
    [0, 0.3, 0.6, 1].map((share) => point(u0 + share * (u1 - u0), v0 + share * (v1 - v0))),
  );
  const alongU = (v: number) => fitTrack((u) => point(u, v), us, tolerance);
  const alongV = (u: number) => fitTrack((v) => point(u, v), vs, tolerance);
  const sides = [alongU(v0), alongV(u1), reverseTrack(alongU(v1)), reverseTrack(alongV(u0))];
  const loop = wires.closed(
    sides.flatMap((side) => wires.useOf(side)),
    owner,
  );
  return loop.length > 0 ? [loop] : [];
}

/** For a facet that names no surface. */
function planeOf(face: Entity, loops: number[][], wires: Wires): SidedSurface {
  const outlines = loops.map((loop) => outlineOf([loop], wires));
  const area = outlines.map(areaVector).reduce((most, own) => (length(own) > length(most) ? own : most), [0, 0, 0]);
  if (!(length(area) > 0)) face.fail('bad-geometry', 'it has neither a surface nor an area');
  const z = unit(area);
  const x = perpendicular(z);
  return { surface: { type: 'plane', frame: { origin: outlines[0][0], x, y: cross(z, x), z } }, isReversed: false };
}

export function readFace(face: Entity, geometry: Geometry, wires: Wires): FaceShape {
  const whole = ancestorOf(face, 'SUBFACE', 2);
  if (!/^(ADVANCED_FACE|FACE_SURFACE|FACE)$/.test(whole.type)) whole.unread('a face');
  let loops: number[][] = [];
  const loneVertices: number[] = [];
  for (const bound of face.entities(1)) {
    if (!bound.type.endsWith('BOUND')) bound.unread('a bound');
    const loop = bound.entity(1);
    if (loop.type === 'VERTEX_LOOP') loneVertices.push(readVertex(loop, 1, geometry, wires));
    else {
      const uses = readLoop(loop, geometry, wires);
      if (uses.length > 0)
        loops[bound.type === 'FACE_OUTER_BOUND' ? 'unshift' : 'push'](bound.flag(2) ? uses : reverseLoop(uses));
    }
  }
  if (whole.type === 'FACE') return { ...planeOf(face, loops, wires), loops };
  const sheet = readSurface(whole.entity(2), geometry);
  if (loops.length === 0 && loneVertices.length === 0)
    loops = naturalLoops(face, sheet, geometry, wires).map((loop) => (whole.flag(3) ? loop : reverseLoop(loop)));
  const { surface, isReversed } = sheet.under(() => [
    ...outlineOf(loops, wires),
    ...loneVertices.map((vertex) => wires.vertices[vertex]),
  ]);
  const shape = { surface, isReversed: isReversed === whole.flag(3), loops };
  return loneVertices.length > 0 ? { ...shape, loneVertices } : shape;
}

/** Nothing for an endless surface, such as a datum plane. */
export function readBoundedSurface(entity: Entity, geometry: Geometry, wires: Wires): FaceShape | undefined {
  const sheet = readSurface(entity, geometry);
  const boundaries =
    entity.type === 'CURVE_BOUNDED_SURFACE'
      ? entity.entities(2).filter(({ type }) => type !== 'DEGENERATE_PCURVE')
      : [];
  const hasOwnOutline = boundaries.length > 0 && entity.values[3] !== true;
  const loops = hasOwnOutline ? [] : naturalLoops(entity, sheet, geometry, wires);
  for (const boundary of boundaries) {
    const loop = wires.closed(
      piecesOf(boundary, geometry).flatMap((piece) => wires.useOf(piece)),
      boundary,
    );
    if (loop.length > 0) loops.push(loop);
  }
  const sided = sheet.under(() => outlineOf(loops, wires));
  return loops.length > 0 || /sphere|torus|revolution/.test(sided.surface.type) ? { ...sided, loops } : undefined;
}
