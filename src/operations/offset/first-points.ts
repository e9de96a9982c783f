// The points that a net is first fitted to, before there is one whose feet could be found.
import { add, addScaled, combine, dot, lerp, setPoint, sub, ZERO, type Vec3 } from '../../math/vec3.js';
import type { Axis } from './axis.js';
import { sideSpot } from './layout.js';
import { normalAt, pointOf, type Spot } from './place.js';
import type { Targets } from './targets.js';

/** The offset at the source's own parameters, stretched so that it ends where the neighbours do. */
export function firstPoints(targets: Targets, cell: number, axes: readonly Axis[]): Float64Array {
  const { layout, vertices } = targets;
  const [us, vs] = axes.map(({ fitted }) => fitted.ts);
  const sides = [0, 1, 2, 3].map((k) => 4 * cell + k);
  const corners = sides.map((side) =>
    sub(vertices.list[vertices.ofCorner[side]].point, exactPoint(targets, sideSpot(layout, side, 0))),
  );
  const bows = sides.map((side) => {
    const [start, end] = [shiftToSeam(targets, side, 0), shiftToSeam(targets, side, 1)];
    return (side & 1 ? vs : us).map((at) => {
      const t = side & 2 ? 1 - at : at;
      return sub(shiftToSeam(targets, side, t), lerp(start, end, t));
    });
  });
  const points = new Float64Array(3 * us.length * vs.length);
  vs.forEach((t, j) =>
    us.forEach((s, i) => {
      const flat = lerp(lerp(corners[0], corners[1], s), lerp(corners[3], corners[2], s), t);
      const bow = add(lerp(bows[0][i], bows[2][i], t), lerp(bows[3][j], bows[1][j], s));
      setPoint(points, j * us.length + i, add(exactPoint(targets, layout.cells[cell].spotAt(s, t)), add(flat, bow)));
    }),
  );
  return points;
}

function exactPoint({ source: { model }, distance }: Targets, spot: Spot): Vec3 {
  return addScaled(pointOf(model, spot), normalAt(model, spot), distance);
}

/** From a side's own offset to the curve that it shares. */
function shiftToSeam({ source, layout, distance }: Targets, side: number, t: number): Vec3 {
  if (layout.twins[side] < 0) return ZERO;
  const spots = [sideSpot(layout, side, t), sideSpot(layout, layout.twins[side], 1 - t)];
  const [a, b] = spots.map((spot) => pointOf(source.model, spot));
  const [m, n] = spots.map((spot) => normalAt(source.model, spot));
  return addScaled(combine(sub(b, a), 0.5, add(m, n), distance / Math.max(1 + dot(m, n), 0.1)), m, -distance);
}
