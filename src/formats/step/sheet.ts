// Surfaces with the parameters that ISO 10303-42 gives them.
import { mapTrack } from '../../curves/track.js';
import { determinant, inverse, mapPoint, mapVector, type Affine } from '../../math/affine.js';
import { knotSpans } from '../../math/bspline.js';
import { addScaled, cross, pointAt, scale, setPoint, unit, type Vec3 } from '../../math/vec3.js';
import type { BrepSurface, Frame } from '../../model/brep.js';
import type { NurbsSurface } from '../../patches/nurbs.js';

export interface SidedSurface {
  surface: BrepSurface;
  /** Whether the entity's normal is the opposite of that of `surface`. */
  isReversed: boolean;
}

export interface Sheet {
  /** `outline` gives points on the edges of a face, for which an endless profile must be long enough. */
  under(outline: () => Vec3[]): SidedSurface;
  /** At parameters in the file's units. */
  point(u: number, v: number): Vec3;
  /** In u and in v, where it closes. */
  periods: (number | undefined)[];
  /** In u and in v, rising, if it is bounded: its ends, and where it may not be smooth. */
  breaks?: number[][];
}

/** The point at `radius` from a frame's z axis and `height` along it. */
export const aboutAxis = ({ origin, x, y, z }: Frame, angle: number, radius: number, height: number): Vec3 =>
  addScaled(addScaled(addScaled(origin, x, radius * Math.cos(angle)), y, radius * Math.sin(angle)), z, height);

export const breaksOf = ({ degree, knots }: NurbsSurface): number[][] =>
  degree.map((own, axis) =>
    knotSpans(own, knots[axis]).flatMap((span, i) => (i === 0 ? [span.from, span.to] : span.to)),
  );

/** The image under a map that keeps angles. Its normal is that of its parameters, which a mirror turns over. */
export function mapSheet(map: Affine, sheet: Sheet): Sheet {
  const [back, volume] = [inverse(map), determinant(map)];
  const factor = Math.cbrt(Math.abs(volume));
  const direction = (own: Vec3): Vec3 => unit(mapVector(map, own));
  const image = (surface: BrepSurface): BrepSurface => {
    if (surface.type === 'nurbs') {
      const points = Float64Array.from(surface.points);
      for (let i = 0; i < points.length / 3; i++) setPoint(points, i, mapPoint(map, pointAt(points, i)));
      return { ...surface, points };
    }
    if (surface.type === 'extrusion')
      return { ...surface, direction: direction(surface.direction), profile: mapTrack(map, surface.profile) };
    if (surface.type === 'revolution') {
      const axis = scale(direction(surface.axis), Math.sign(volume));
      return { ...surface, origin: mapPoint(map, surface.origin), axis, profile: mapTrack(map, surface.profile) };
    }
    const [x, z] = [direction(surface.frame.x), direction(surface.frame.z)];
    const frame = { origin: mapPoint(map, surface.frame.origin), x, y: cross(z, x), z };
    if (surface.type === 'plane') return { ...surface, frame };
    if (surface.type === 'torus')
      return { ...surface, frame, major: factor * surface.major, minor: factor * surface.minor };
    return { ...surface, frame, radius: factor * surface.radius };
  };
  return {
    ...sheet,
    point: (u, v) => mapPoint(map, sheet.point(u, v)),
    under(outline) {
      const { surface, isReversed } = sheet.under(() => outline().map((point) => mapPoint(back, point)));
      return { surface: image(surface), isReversed: isReversed !== ('frame' in surface && volume < 0) };
    },
  };
}
