import { curvePoint, projectDerivative, splineValue } from '../../curves/spline.js';
import { addScaled, distance, mean, reject, scale, sub, unit, type Vec3 } from '../../math/vec3.js';
import { cornerOn, newRun, partOf, railOn, reversed, type Quad, type Run } from './net.js';
import { cubicRail, ribbonsOf, spotOn } from './rails.js';

/** What is left of a solid's face, cut into a quad at each corner by spokes from the middles of its sides. */
export interface CapFace {
  sides: Run[];
  spokes: Run[];
  quads: Quad[];
}

export function capFaceOf(sides: Run[]): CapFace {
  const hub = {};
  const spokes = sides.map((side) => newRun(cornerOn(side, 0.5), hub));
  const quads = sides.map((side, i) => [
    partOf(side, 0, 0.5),
    spokes[i],
    reversed(spokes.at(i - 1)!),
    partOf(sides.at(i - 1)!, 0.5, 1),
  ]);
  return { sides, spokes, quads };
}

/**
 * The hub is as far from the solid's centre as the sides' middles are on average. Its direction is that of their
 * mean, after each has gone `lead` along its cross derivative.
 */
export function shapeCapFace({ sides, spokes }: CapFace, centre: Vec3, lead: number): void {
  const rails = sides.map(railOn);
  const middles = rails.map((rail) => spotOn(rail, 0.5));
  const leads = ribbonsOf(rails).map(({ curve, cross }) =>
    addScaled(curvePoint(curve, 0.5), projectDerivative(splineValue(curve, 0.5), splineValue(cross, 0.5)), lead),
  );
  const normal = unit(sub(mean(leads), centre));
  const height = middles.reduce((total, { position }) => total + distance(position, centre), 0) / sides.length;
  const hub = { position: addScaled(centre, normal, height), normal };
  middles.forEach((middle, i) => {
    const chord = sub(hub.position, middle.position);
    const leg = (across: Vec3): Vec3 => scale(unit(reject(chord, across)), distance(hub.position, middle.position) / 3);
    spokes[i].edge.rail = cubicRail(middle, leg(middle.normal), leg(normal), hub);
  });
}
