import type { Vec2 } from '../../math/vec2.js';
import { cross, dot, type Vec3 } from '../../math/vec3.js';
import { netJet } from './net.js';
import type { Fit } from './refine.js';

const GRID = 40;

function normalAt({ breaks, points }: Fit, place: Vec2): Vec3 {
  const [, du, dv] = netJet(breaks, points, place);
  return cross(du, dv);
}

/** The normals on a grid over the rectangle, in rows along u. There are none outside the loop. */
function innerNormals(fit: Fit): (Vec3 | undefined)[][] {
  const { places } = fit.layout;
  const steps = Array.from({ length: GRID }, (_, i) => (i + 0.5) / GRID);
  return steps.map((v) => {
    const crossings = places.flatMap((a, i) => {
      const b = places.at(i - 1)!;
      return a[1] < v === b[1] < v ? [] : a[0] + ((v - a[1]) / (b[1] - a[1])) * (b[0] - a[0]);
    });
    return steps.map((u) => (crossings.filter((at) => at < u).length % 2 ? normalAt(fit, [u, v]) : undefined));
  });
}

/** Whether the normal turns over: against one that it should follow, or from one point to the next. */
export function hasFold(fit: Fit): boolean {
  const { places, stations, laid } = fit.layout;
  const onRim = places.map((place) => normalAt(fit, place));
  if (onRim.some((own, i) => !(dot(own, laid[i].slopes ? stations[i].normal : onRim.at(i - 1)!) > 0))) return true;
  return innerNormals(fit).some((row, j, rows) =>
    row.some((own, i) => own && [row[i - 1], rows[j - 1]?.[i]].some((other) => other && dot(own, other) <= 0)),
  );
}
