// Coons-Gregory patches within a loop of edges: one for a quad, and otherwise one for each corner.
import { hermiteCurve, type Handle } from '../../curves/local-basis.js';
import type { Polynomial } from '../../math/bernstein.js';
import { average } from '../../math/lists.js';
import {
  addScaled,
  angle,
  areaVector,
  clamp,
  combine,
  distance,
  dot,
  length,
  mean,
  negate,
  perpendicular,
  reject,
  scale,
  sub,
  unit,
  type Vec3,
} from '../../math/vec3.js';
import { coonsGregoryPatch, reverseSide, type CoonsSide } from '../../patches/coons-gregory.js';
import type { Patch } from '../../patches/kind.js';
import { fitBend, onBend, type Bend } from './bend.js';
import { endOf, handleOf, middleOf, partOfRibbon, ribbonOf, sideOnRibbon, type Ribbon } from './ribbon.js';

/** An edge of a face, counter-clockwise: its curve, the surface at its two ends, and its knot interval. */
export interface Rim {
  curve: Polynomial;
  bends: readonly Bend[];
  interval: number;
  /** Between two vertices of a grid, the side that an augmented patch has there. */
  side?: CoonsSide;
}

/** The least sine of the angle between a spoke and its edge, which may bulge past the centre. */
const LEAST_INWARD = 0.3;

function quadPatch(ribbons: Ribbon[], order: number, rims?: readonly Rim[]): Patch {
  const degree = Math.max(...ribbons.map(({ curve }) => curve.length - 1));
  const [bottom, right, top, left] = ribbons.map((ribbon, i) => {
    const [before, after] = [(i + 3) % 4, (i + 1) % 4];
    const neighbours = [handleOf(ribbons[before].curve, 1), handleOf(ribbons[after].curve, 0)];
    const intervals = [before, after].map((k) => rims?.[k].interval ?? 1);
    return rims?.[i].side ?? sideOnRibbon(ribbon, neighbours, intervals, order, degree);
  });
  return coonsGregoryPatch(order, [bottom, reverseSide(top), reverseSide(left), right]);
}

/** The middle of a face, where circular arcs from the middles of its edges would level out. */
function centreOf(corners: Vec3[], middles: { point: Vec3; bend: Bend }[]): { point: Vec3; normal: Vec3 } {
  const points = middles.map(({ point }) => point);
  const outline = unit(areaVector(corners.flatMap((corner, i) => [corner, points[i]])));
  const normal = unit(addScaled(outline, mean(middles.map(({ bend }) => bend.normal)), 0.5), middles[0].bend.normal);
  const flat = mean(points);
  const heights = middles.map(({ point, bend }) => {
    const inward = reject(sub(flat, point), normal);
    const slope = Math.atan2(-dot(bend.normal, unit(inward)), dot(bend.normal, normal));
    return length(inward) * Math.tan(clamp(slope, -Math.PI / 2, Math.PI / 2) / 2);
  });
  return { point: addScaled(flat, normal, average(heights)), normal };
}

function starPatches(ribbons: Ribbon[], order: number): Patch[] {
  const middles = ribbons.map(middleOf);
  const centre = centreOf(
    ribbons.map(({ curve }) => endOf(curve, 0)),
    middles,
  );
  const handles = middles.map(({ point, bend }): Handle[] => {
    const chord = sub(centre.point, point);
    const heading = unit(reject(chord, bend.normal), bend.y);
    const inward = Math.max(dot(heading, bend.y), LEAST_INWARD);
    const directions = [
      unit(combine(bend.x, dot(heading, bend.x), bend.y, inward)),
      unit(reject(negate(chord), centre.normal), perpendicular(centre.normal)),
    ];
    const turn = Math.min(angle(directions[0], negate(directions[1])), Math.PI / 2);
    const [leaving, returning] = directions.map((way) =>
      scale(way, distance(centre.point, point) / Math.cos(turn / 3)),
    );
    const cubic = hermiteCurve(point, [leaving, leaving], centre.point, [returning, returning], 1);
    return [handleOf(cubic, 0), handleOf(cubic, 1)];
  });
  const hub = fitBend(
    centre.normal,
    handles.map(([, returning]) => returning),
  );
  const spokes = middles.map(({ point, bend }, i) =>
    hermiteCurve(point, onBend(bend, handles[i][0]), centre.point, onBend(hub, handles[i][1]), order),
  );
  return ribbons.map((ribbon, i) => {
    const before = (i || ribbons.length) - 1;
    const sides = [
      partOfRibbon(ribbon, 0, 0.5),
      ribbonOf(spokes[i], [middles[i].bend, hub], order),
      ribbonOf(spokes[before].toReversed(), [hub, middles[before].bend], order),
      partOfRibbon(ribbons[before], 0.5, 1),
    ];
    return quadPatch(sides, order);
  });
}

export function fillRims(rims: readonly Rim[], order: number): Patch[] {
  const ribbons = rims.map(({ curve, bends }) => ribbonOf(curve, bends, order));
  return rims.length === 4 ? [quadPatch(ribbons, order, rims)] : starPatches(ribbons, order);
}
