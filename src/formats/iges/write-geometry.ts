// Curves, nets and matrices as IGES entities.
import type { Track } from '../../curves/track.js';
import type { Affine } from '../../math/affine.js';
import { distance, type Vec3 } from '../../math/vec3.js';
import { ellipseOf, lineOf, nurbsOf, type Ellipse } from '../../operations/brep/plain-curve.js';
import { countsOf, type NurbsSurface } from '../../patches/nurbs.js';
import { reals, STATUS, type Entities, type Entry, type Pointer } from './write-entities.js';

export const writeMatrix = (out: Entities, map: Affine): Pointer =>
  out.add(124, reals([0, 1, 2].flatMap((row) => [0, 3, 6, 9].map((column) => map[column + row]))), {
    status: STATUS.free,
  });

export const writeLine = (out: Entities, [start, end]: readonly Vec3[], entry?: Entry): Pointer =>
  out.add(110, reals([...start, ...end]), entry);

export function writeCurve(out: Entities, track: Track): Pointer {
  const [line, ellipse] = [lineOf(track), ellipseOf(track)];
  if (line) return writeLine(out, line);
  return ellipse && ellipse.radii[0] === ellipse.radii[1] ? writeArc(out, ellipse) : writeSpline(out, track);
}

/** It starts on its own x axis, so that its parameter starts at 0. */
function writeArc(out: Entities, { frame, radii: [radius], angles: [from, to] }: Ellipse): Pointer {
  const axisAt = (angle: number): number[] => frame.x.map((x, k) => x * Math.cos(angle) + frame.y[k] * Math.sin(angle));
  const transform = writeMatrix(out, [...axisAt(from), ...axisAt(from + Math.PI / 2), ...frame.z, ...frame.origin]);
  const angle = to - from > 2 * Math.PI - 1e-9 ? 0 : to - from;
  return out.add(100, reals([0, 0, 0, radius, 0, radius * Math.cos(angle), radius * Math.sin(angle)]), { transform });
}

export function writeSpline(out: Entities, track: Track): Pointer {
  const { degree, knots, points, weights } = nurbsOf(track);
  const flags = [0, +(distance(points[0], points.at(-1)!) === 0), +!weights, 0];
  const numbers = [...knots, ...(weights ?? points.map(() => 1)), ...points.flat(), knots[0], knots.at(-1)!, 0, 0, 0];
  return out.add(126, [points.length - 1, degree, ...flags, ...reals(numbers)]);
}

/** The surface must be clamped. */
export function writeNet(out: Entities, surface: NurbsSurface): Pointer {
  const counts = countsOf(surface);
  const { degree, knots, points, weights = new Float64Array(counts[0] * counts[1]).fill(1) } = surface;
  const isPolynomial = Array.from(weights).every((weight) => weight === weights[0]);
  const ranges = knots.flatMap((own) => [own[0], own[own.length - 1]]);
  const numbers = [...knots, weights, points, ranges].flatMap(reals);
  return out.add(128, [...counts.map((count) => count - 1), ...degree, 0, 0, +isPolynomial, 0, 0, ...numbers]);
}
