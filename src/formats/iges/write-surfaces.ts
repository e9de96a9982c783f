// The surfaces of CAD faces as IGES entities.
import { mapTrack, reverseTrack, trackPoint, trackSteps, type Track } from '../../curves/track.js';
import { IDENTITY } from '../../math/affine.js';
import { add, addScaled, DEGREE, dot, scale, sub, unit, type Vec3 } from '../../math/vec3.js';
import type { BrepFace, BrepPart } from '../../model/brep.js';
import { borderPoints } from '../../operations/brep/shells.js';
import { reals, type Entities, type Pointer } from './write-entities.js';
import { writeCurve, writeLine, writeNet, writeSpline } from './write-geometry.js';

const PARAMETRISED = { form: 1 };
/** The room at each end of an extrusion, as a share of its face's height. */
const MARGIN = 0.1;

/** The entity has the normal of the face's surface. */
export function writeSurface(out: Entities, part: BrepPart, face: BrepFace): Pointer {
  const { surface } = face;
  if (surface.type === 'nurbs') return writeNet(out, surface);
  if (surface.type === 'extrusion')
    return writeExtrusion(out, surface.profile, unit(surface.direction), borderPoints(part, face));
  if (surface.type === 'revolution') {
    const axis = writeLine(out, [surface.origin, add(surface.origin, surface.axis)]);
    // Here the profile is the first parameter, which would turn the normal over.
    return out.add(120, [axis, writeCurve(out, reverseTrack(surface.profile)), ...reals([0, 2 * Math.PI])]);
  }
  const origin = out.add(116, [...reals(surface.frame.origin), 0]);
  const [axis, x] = [surface.frame.z, surface.frame.x].map((direction) => out.add(123, reals(direction)));
  switch (surface.type) {
    case 'plane':
      return out.add(190, [origin, axis, x], PARAMETRISED);
    case 'cylinder':
      return out.add(192, [origin, axis, ...reals([surface.radius]), x], PARAMETRISED);
    case 'cone':
      return out.add(194, [origin, axis, ...reals([surface.radius, surface.angle / DEGREE]), x], PARAMETRISED);
    case 'sphere':
      return out.add(196, [origin, ...reals([surface.radius]), axis, x], PARAMETRISED);
    case 'torus':
      return out.add(198, [origin, axis, ...reals([surface.major, surface.minor]), x], PARAMETRISED);
  }
}

/** This one has ends, which must lie beyond the face. */
function writeExtrusion(out: Entities, profile: Track, direction: Vec3, border: Vec3[]): Pointer {
  const samples = trackSteps(profile, 8).map((t) => trackPoint(profile, t));
  const [[low, high], [back, ahead]] = [border, samples].map((points) => {
    const heights = points.map((point) => dot(sub(point, samples[0]), direction));
    return [heights.reduce((a, b) => Math.min(a, b), Infinity), heights.reduce((a, b) => Math.max(a, b), -Infinity)];
  });
  const margin = MARGIN * (high - low + ahead - back);
  const moved = mapTrack([...IDENTITY.slice(0, 9), ...scale(direction, low - ahead - margin)], profile);
  return out.add(122, [writeSpline(out, moved), ...reals(addScaled(samples[0], direction, high - back + margin))]);
}
