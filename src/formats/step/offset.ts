// Offset surfaces: exact where the basis is elementary, and fitted elsewhere.
import { trackPoint, trackRange, trackSteps, type Track } from '../../curves/track.js';
import { within } from '../../errors.js';
import { addScaled, clamp, cross, pointAt, sub, unit, type Vec3 } from '../../math/vec3.js';
import type { BrepSurface } from '../../model/brep.js';
import { nurbsPoint } from '../../surfacing/sewing/nurbs-points.js';
import type { Entity } from './entity.js';
import { fitSurface, fitTrack, tangentOf } from './fit.js';
import { ARC_WORK, fitTolerance, pointsAlong, type Geometry } from './geometry.js';
import { breaksOf, type Sheet } from './sheet.js';

type Evaluate = (u: number, v: number) => Vec3;

/** The normal is taken a little inside the ranges, since a pole has none. */
function offsetPoint(point: Evaluate, ranges: number[][], reach: number, u: number, v: number): Vec3 {
  const [s, t] = [u, v].map((own, axis) => {
    const [from, to] = ranges[axis];
    return clamp(own, from + 1e-6 * (to - from), to - 1e-6 * (to - from));
  });
  const normal = cross(
    tangentOf((own) => point(own, t), s, ranges[0]),
    tangentOf((own) => point(s, own), t, ranges[1]),
  );
  return addScaled(point(u, v), unit(normal), reach);
}

const rangesOf = (breaks: number[][]): number[][] => breaks.map((list) => [list[0], list[list.length - 1]]);

function offsetSurface(entity: Entity, geometry: Geometry, surface: BrepSurface, reach: number): BrepSurface {
  const grown = (radius: number): number =>
    radius + reach > 0 ? radius + reach : entity.fail('bad-geometry', 'it turns its basis inside out');
  const offsetProfile = (profile: Track, normalOf: (point: Vec3, tangent: Vec3) => Vec3): Track => {
    const [path, range] = [(t: number) => trackPoint(profile, t), trackRange(profile)];
    const margin = 1e-6 * (range[1] - range[0]);
    const moved = (t: number): Vec3 => {
      entity.file.spend(ARC_WORK, entity.id);
      const inner = clamp(t, range[0] + margin, range[1] - margin);
      return addScaled(path(t), unit(normalOf(path(inner), tangentOf(path, inner, range))), reach);
    };
    return fitTrack(moved, trackSteps(profile, 0), fitTolerance(geometry, pointsAlong(profile)));
  };
  switch (surface.type) {
    case 'plane':
      return {
        ...surface,
        frame: { ...surface.frame, origin: addScaled(surface.frame.origin, surface.frame.z, reach) },
      };
    case 'cylinder':
    case 'sphere':
      return { ...surface, radius: grown(surface.radius) };
    case 'torus':
      return { ...surface, minor: grown(surface.minor) };
    case 'cone':
      return { ...surface, radius: surface.radius + reach / Math.cos(surface.angle) };
    case 'extrusion':
      return { ...surface, profile: offsetProfile(surface.profile, (_, tangent) => cross(tangent, surface.direction)) };
    case 'revolution': {
      const normalOf = (point: Vec3, tangent: Vec3): Vec3 =>
        cross(cross(surface.axis, sub(point, surface.origin)), tangent);
      return { ...surface, profile: offsetProfile(surface.profile, normalOf) };
    }
    case 'nurbs': {
      const breaks = breaksOf(surface);
      const ranges = rangesOf(breaks);
      const moved: Evaluate = (u, v) => {
        // Charged lightly, since a small net can rightly need a fine fit.
        entity.file.spend(ARC_WORK / 5, entity.id);
        return offsetPoint((s, t) => nurbsPoint(surface, s, t), ranges, reach, u, v);
      };
      const net = Array.from({ length: surface.points.length / 3 }, (_, i) => pointAt(surface.points, i));
      const fit = within(
        () => entity.label,
        () => fitSurface(moved, breaks, fitTolerance(geometry, net)),
      );
      return { type: 'nurbs', ...fit };
    }
  }
}

export function offsetSheet(entity: Entity, geometry: Geometry, basis: Sheet): Sheet {
  const reach = entity.number(2) * geometry.length;
  const offsets = new Map<BrepSurface, BrepSurface>();
  return {
    ...basis,
    point(u, v) {
      entity.file.spend(ARC_WORK, entity.id);
      const ranges = basis.breaks ? rangesOf(basis.breaks) : [u, v].map((own) => [own - 1, own + 1]);
      return offsetPoint(basis.point, ranges, reach, u, v);
    },
    under(outline) {
      const { surface, isReversed } = basis.under(outline);
      const offset = offsets.get(surface) ?? offsetSurface(entity, geometry, surface, isReversed ? -reach : reach);
      offsets.set(surface, offset);
      return { surface: offset, isReversed };
    },
  };
}
