import { add, addScaled, pointAt, scale, setPoint, sub } from '../../math/vec3.js';
import { gregoryPatch } from '../../patches/gregory.js';
import type { Patch } from '../../patches/kind.js';
import { PLACES } from '../gregory/fill.js';
import { innerSlots, type Net } from './net.js';

/**
 * One bicubic Gregory patch for a quad, with the tangent planes that its four triangles have along its sides. A bicubic
 * is G1 with a quartic triangle if their derivatives across the side differ by a constant factor and by a slide along
 * the side. A quad's spoke is the mean of its corner's legs, so that factor is 2 at both ends of every side.
 */
export function quadPatch(net: Net, face: number): Patch {
  const points = new Float64Array(60);
  net.layout.loops[face].forEach((corner, k) => {
    const { start, chord, leg, farLeg } = net.side(corner, 0);
    const end = net.vertex(net.layout.mesh.next[corner]);
    const [near, far] = innerSlots(corner, 0).map((slot) => pointAt(net.inner, slot));
    const own = [
      start,
      add(start, leg),
      add(end, farLeg),
      addScaled(start, sub(scale(near, 4), add(leg, add(chord, farLeg))), 2 / 3),
      addScaled(end, sub(scale(far, 4), add(farLeg, sub(leg, chord))), 2 / 3),
    ];
    own.forEach((point, i) => setPoint(points, PLACES[k][i], point));
  });
  return gregoryPatch(points);
}
