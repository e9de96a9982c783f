// Curves and surfaces as the entities of ISO 10303-42.
import type { Track } from '../../curves/track.js';
import { distance, pointAt, sub, unit, type Vec3 } from '../../math/vec3.js';
import type { BrepSurface, Frame } from '../../model/brep.js';
import { ellipseOf, lineOf, nurbsOf } from '../../operations/brep/plain-curve.js';
import { countsOf, type NurbsSurface } from '../../patches/nurbs.js';
import { realText } from '../real-text.js';
import { entity, list, logical, reals, type Entities, type Reference } from './write-entities.js';

export const writePoint = (out: Entities, point: Vec3): Reference => out.unnamed('CARTESIAN_POINT', reals(point));
const writeDirection = (out: Entities, vector: Vec3): Reference => out.unnamed('DIRECTION', reals(vector));
const writeVector = (out: Entities, vector: Vec3, size: number): Reference =>
  out.unnamed('VECTOR', writeDirection(out, unit(vector)), realText(size));

export const writeFrame = (out: Entities, { origin, x, z }: Omit<Frame, 'y'>): Reference =>
  out.unnamed('AXIS2_PLACEMENT_3D', writePoint(out, origin), writeDirection(out, z), writeDirection(out, x));

/** The multiplicities, and the knots without repeats. */
function knotLists(knots: ArrayLike<number>): [string, string] {
  const counts = new Map<number, number>();
  for (const knot of Array.from(knots)) counts.set(knot, (counts.get(knot) ?? 0) + 1);
  return [list([...counts.values()]), reals([...counts.keys()])];
}

/** A curve that holds the track and runs as it does. An edge's vertices say which part is meant. */
export function writeCurve(out: Entities, track: Track): Reference {
  const [line, ellipse] = [lineOf(track), ellipseOf(track)];
  if (line && distance(...line) > 0)
    return out.unnamed('LINE', writePoint(out, line[0]), writeVector(out, sub(line[1], line[0]), 1));
  if (!ellipse) return writeSpline(out, track);
  const [frame, [major, minor]] = [writeFrame(out, ellipse.frame), ellipse.radii.map(realText)];
  return major === minor ? out.unnamed('CIRCLE', frame, major) : out.unnamed('ELLIPSE', frame, major, minor);
}

function writeSpline(out: Entities, track: Track): Reference {
  const { degree, knots, points, weights } = nurbsOf(track);
  const isClosed = distance(points[0], points.at(-1)!) === 0;
  const shape = [
    degree,
    list(points.map((point) => writePoint(out, point))),
    '.UNSPECIFIED.',
    logical(isClosed),
    '.F.',
  ];
  const knotFields = [...knotLists(knots), '.UNSPECIFIED.'];
  if (!weights) return out.unnamed('B_SPLINE_CURVE_WITH_KNOTS', ...shape, ...knotFields);
  return out.complex(
    'BOUNDED_CURVE()',
    entity('B_SPLINE_CURVE', ...shape),
    entity('B_SPLINE_CURVE_WITH_KNOTS', ...knotFields),
    'CURVE() GEOMETRIC_REPRESENTATION_ITEM()',
    entity('RATIONAL_B_SPLINE_CURVE', reals(weights)),
    "REPRESENTATION_ITEM('')",
  );
}

/** A profile has no vertices to bound it, so only a whole ellipse can stay one. */
function writeProfile(out: Entities, track: Track): Reference {
  const [from, to] = ellipseOf(track)?.angles ?? [0, 0];
  return to - from > 2 * Math.PI - 1e-9 ? writeCurve(out, track) : writeSpline(out, track);
}

function writeNet(out: Entities, surface: NurbsSurface): Reference {
  const { degree, knots, points, weights } = surface;
  const [columns, rows] = countsOf(surface);
  const grid = (textOf: (at: number) => string): string =>
    list(
      Array.from({ length: columns }, (_, i) => list(Array.from({ length: rows }, (_, j) => textOf(j * columns + i)))),
    );
  const shape = [...degree, grid((at) => writePoint(out, pointAt(points, at))), '.UNSPECIFIED.', '.U.', '.U.', '.F.'];
  const [inU, inV] = knots.map(knotLists);
  const knotFields = [inU[0], inV[0], inU[1], inV[1], '.UNSPECIFIED.'];
  if (!weights || Array.from(weights).every((weight) => weight === weights[0]))
    return out.unnamed('B_SPLINE_SURFACE_WITH_KNOTS', ...shape, ...knotFields);
  return out.complex(
    'BOUNDED_SURFACE()',
    entity('B_SPLINE_SURFACE', ...shape),
    entity('B_SPLINE_SURFACE_WITH_KNOTS', ...knotFields),
    'GEOMETRIC_REPRESENTATION_ITEM()',
    entity(
      'RATIONAL_B_SPLINE_SURFACE',
      grid((at) => realText(weights[at])),
    ),
    "REPRESENTATION_ITEM('') SURFACE()",
  );
}

/** The surface must be a standard one. */
export function writeSurface(out: Entities, surface: BrepSurface): Reference {
  switch (surface.type) {
    case 'plane':
      return out.unnamed('PLANE', writeFrame(out, surface.frame));
    case 'cylinder':
      return out.unnamed('CYLINDRICAL_SURFACE', writeFrame(out, surface.frame), realText(surface.radius));
    case 'sphere':
      return out.unnamed('SPHERICAL_SURFACE', writeFrame(out, surface.frame), realText(surface.radius));
    case 'cone':
      return out.unnamed(
        'CONICAL_SURFACE',
        writeFrame(out, surface.frame),
        ...[surface.radius, surface.angle].map(realText),
      );
    case 'torus':
      return out.unnamed(
        'TOROIDAL_SURFACE',
        writeFrame(out, surface.frame),
        ...[surface.major, surface.minor].map(realText),
      );
    case 'revolution': {
      const axis = out.unnamed('AXIS1_PLACEMENT', writePoint(out, surface.origin), writeDirection(out, surface.axis));
      return out.unnamed('SURFACE_OF_REVOLUTION', writeProfile(out, surface.profile), axis);
    }
    case 'extrusion': {
      const profile = writeProfile(out, surface.profile);
      return out.unnamed('SURFACE_OF_LINEAR_EXTRUSION', profile, writeVector(out, surface.direction, 1));
    }
    case 'nurbs':
      return writeNet(out, surface);
  }
}
