// The surfaces of ISO 10303-42.
import { ellipseTrack } from '../../curves/track.js';
import { addScaled, DEGREE, distance, scale } from '../../math/vec3.js';
import type { BrepSurface, Frame } from '../../model/brep.js';
import { nurbsPoint } from '../../surfacing/sewing/nurbs-points.js';
import { sweep } from './carrier.js';
import { readCurve } from './curves.js';
import type { Entity } from './entity.js';
import type { Geometry } from './geometry.js';
import { offsetSheet } from './offset.js';
import { readFrame, readMap, readVector } from './placement.js';
import { aboutAxis, breaksOf, mapSheet, type Sheet } from './sheet.js';
import { readSplineSurface } from './splines.js';
import { extrudedSheet, revolvedSheet } from './swept.js';

const SPLINE = /^(B_SPLINE|BEZIER|UNIFORM|QUASI_UNIFORM|RATIONAL_B_SPLINE)_SURFACE(_WITH_KNOTS)?$/;

export const isSurface = ({ type }: Entity): boolean =>
  /^(PLANE$|SURFACE_(OF|REPLICA))|_SURFACE(_WITH_KNOTS)?$/.test(type) && !/^(FACE|COMPOSITE_CURVE)_/.test(type);

export function readSurface(entity: Entity, geometry: Geometry): Sheet {
  let sheet = geometry.surfaces.get(entity.id);
  if (!sheet) geometry.surfaces.set(entity.id, (sheet = entity.file.visit(entity, () => sheetOf(entity, geometry))));
  return sheet;
}

const fixed = (surface: BrepSurface, periods: Sheet['periods'], point: Sheet['point'], isReversed = false): Sheet => ({
  under: () => ({ surface, isReversed }),
  periods,
  point,
});

function sheetOf(entity: Entity, geometry: Geometry): Sheet {
  const { length, angle } = geometry;
  const fullTurn = (2 * Math.PI) / angle;
  const frameAt = (index: number): Frame => readFrame(entity.entity(index), geometry);
  switch (entity.type) {
    case 'PLANE': {
      const frame = frameAt(1);
      return fixed({ type: 'plane', frame }, [], (u, v) =>
        addScaled(addScaled(frame.origin, frame.x, u * length), frame.y, v * length),
      );
    }
    case 'CYLINDRICAL_SURFACE': {
      const [frame, radius] = [frameAt(1), entity.positive(2) * length];
      return fixed({ type: 'cylinder', frame, radius }, [fullTurn], (u, v) =>
        aboutAxis(frame, u * angle, radius, v * length),
      );
    }
    case 'CONICAL_SURFACE': {
      const [frame, radius, written] = [frameAt(1), entity.number(2) * length, entity.number(3)];
      // No cone opens that far: its file declares radians and writes degrees.
      const half = written * (Math.abs(written * angle) < Math.PI / 2 ? angle : DEGREE);
      if (Math.abs(half) >= Math.PI / 2 || (half === 0 && radius <= 0))
        entity.fail('bad-geometry', `no cone has the half angle ${written}`);
      const surface: BrepSurface =
        half === 0 ? { type: 'cylinder', frame, radius } : { type: 'cone', frame, radius, angle: half };
      return fixed(surface, [fullTurn], (u, v) =>
        aboutAxis(frame, u * angle, radius + v * length * Math.tan(half), v * length),
      );
    }
    case 'SPHERICAL_SURFACE':
      return tubeSheet(frameAt(1), 0, entity.positive(2) * length, true, angle);
    case 'TOROIDAL_SURFACE':
    case 'DEGENERATE_TOROIDAL_SURFACE':
      return tubeSheet(frameAt(1), entity.number(2) * length, entity.positive(3) * length, entity.flag(4), angle);
    case 'SURFACE_OF_LINEAR_EXTRUSION':
      return extrudedSheet(readCurve(entity.entity(1), geometry), readVector(entity.entity(2), geometry));
    case 'SURFACE_OF_REVOLUTION': {
      const { origin, z } = frameAt(2);
      return revolvedSheet(readCurve(entity.entity(1), geometry), origin, z, angle);
    }
    case 'RECTANGULAR_TRIMMED_SURFACE':
      return trimmedSheet(entity, readSurface(entity.entity(1), geometry));
    case 'CURVE_BOUNDED_SURFACE':
      return readSurface(entity.entity(1), geometry);
    case 'OFFSET_SURFACE':
      return offsetSheet(entity, geometry, readSurface(entity.entity(1), geometry));
    case 'SURFACE_REPLICA':
      return mapSheet(readMap(entity.entity(2), geometry), readSurface(entity.entity(1), geometry));
  }
  return SPLINE.test(entity.type) ? splineSheet(entity, geometry) : entity.unread('a surface');
}

/** A circle of radius `minor`, turned about an axis `major` from its centre. */
function tubeSheet(frame: Frame, major: number, minor: number, isOuter: boolean, angleUnit: number): Sheet {
  const point: Sheet['point'] = (u, v) =>
    aboutAxis(frame, u * angleUnit, major + minor * Math.cos(v * angleUnit), minor * Math.sin(v * angleUnit));
  const fullTurn = (2 * Math.PI) / angleUnit;
  if (major === 0) return fixed({ type: 'sphere', frame, radius: minor }, [fullTurn], point);
  const periods = [fullTurn, fullTurn];
  // Some systems ask for the spindle inside a torus that crosses its axis by a negative radius.
  if (Math.abs(major) >= minor || (isOuter && major > 0))
    return fixed({ type: 'torus', frame, major: Math.abs(major), minor }, periods, point, major < 0);
  const { origin, x, z } = frame;
  const reach = Math.acos(Math.abs(major) / minor);
  const profile = ellipseTrack(addScaled(origin, x, -Math.abs(major)), scale(x, minor), scale(z, minor), -reach, reach);
  return fixed({ type: 'revolution', origin, axis: z, profile }, periods, point);
}

function splineSheet(entity: Entity, geometry: Geometry): Sheet {
  const net = readSplineSurface(entity, geometry);
  const surface: BrepSurface = { type: 'nurbs', ...net };
  const breaks = breaksOf(net);
  let periods: Sheet['periods'] | undefined;
  const periodAlong = (axis: number): number | undefined => {
    const [own, other] = [breaks[axis], breaks[1 - axis]];
    const at = (t: number, across: number) => (axis === 0 ? nurbsPoint(net, t, across) : nurbsPoint(net, across, t));
    const [first, last] = [own[0], own[own.length - 1]];
    const closes = (across: number): boolean => distance(at(first, across), at(last, across)) <= geometry.tolerance;
    return [...other, (other[0] + other[1]) / 2].every(closes) ? last - first : undefined;
  };
  const periodsOnce = (): Sheet['periods'] => (periods ??= [0, 1].map(periodAlong));
  const wrapped = (t: number, axis: number): number => {
    const [first, last] = [breaks[axis][0], breaks[axis][breaks[axis].length - 1]];
    if (t >= first && t <= last) return t;
    const period = periodsOnce()[axis];
    return period ? t - period * Math.floor((t - first) / period) : Math.min(last, Math.max(first, t));
  };
  return {
    under: () => ({ surface, isReversed: false }),
    point: (u, v) => nurbsPoint(net, wrapped(u, 0), wrapped(v, 1)),
    breaks,
    get periods() {
      return periodsOnce();
    },
  };
}

/** Its parameters start from 0, and run the way that its senses say. */
function trimmedSheet(entity: Entity, basis: Sheet): Sheet {
  const [u, v] = [0, 1].map((axis) => {
    const [from, to, period] = [entity.number(2 + 2 * axis), entity.number(3 + 2 * axis), basis.periods[axis]];
    if (from === to) entity.fail('bad-geometry', 'it is trimmed to nothing');
    const sign = (period ? entity.flag(6 + axis) : from < to) ? 1 : -1;
    const span = sign * (to - from);
    const width = !period ? span : span > 0 ? Math.min(span, period) : sweep(0, span, period);
    const inner = (basis.breaks?.[axis] ?? [])
      .map((t) => sign * (t - from))
      .filter((t) => t > 1e-9 * width && t < (1 - 1e-9) * width);
    return { from, sign, breaks: [0, ...inner.sort((a, b) => a - b), width] };
  });
  return {
    under(outline) {
      const { surface, isReversed } = basis.under(outline);
      return { surface, isReversed: isReversed !== (u.sign !== v.sign) };
    },
    point: (s, t) => basis.point(u.from + u.sign * s, v.from + v.sign * t),
    periods: basis.periods,
    breaks: [u.breaks, v.breaks],
  };
}
