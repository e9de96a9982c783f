import {
  addScaled,
  angle,
  areaVector,
  cross,
  DEGREE,
  dot,
  length,
  negate,
  perpendicular,
  reject,
  scale,
  sum,
  unit,
  ZERO,
  type Vec3,
} from '../../math/vec3.js';
import { directionOf, isCrossing, type Fan } from './fans.js';
import { startOf, type Graph } from './graph.js';
import type { Shape } from './shapes.js';

/** A loop at the start of one of its steps. */
export interface Corner {
  arriving: Vec3;
  leaving: Vec3;
  /** The angle between the two, from 0 to pi. */
  turn: number;
  /** The face's normal at the end of the step before, and at the start of this one. They differ only on a crease. */
  normals: [Vec3, Vec3];
}

export const SHARP_TURN = 35 * DEGREE;

export function loopNormal(loop: readonly number[], shapes: Shape[]): Vec3 {
  return unit(
    areaVector(loop.flatMap((step) => shapes[step].samples.slice(1))),
    perpendicular(directionOf(shapes, loop[0])),
  );
}

/**
 * A face has the plane of its two tangents where it turns, and that of its node where it runs straight past a stem.
 * Elsewhere its normal is blended from the nearest of those. Two faces are G1 along an edge if they agree at its ends.
 */
export function cornersOf(loop: readonly number[], graph: Graph, shapes: Shape[], fans: Fan[]): Corner[] {
  const overall = loopNormal(loop, shapes);
  const corners = loop.map((step, i) => {
    const [arriving, leaving] = [negate(directionOf(shapes, loop.at(i - 1)! ^ 1)), directionOf(shapes, step)];
    return { arriving, leaving, turn: angle(arriving, leaving), plane: cross(arriving, leaving) };
  });
  const normals = corners.map(({ turn, plane }) =>
    turn > SHARP_TURN && length(plane) > 1e-4
      ? scale(unit(plane), dot(unit(plane), overall) < -0.3 ? -1 : 1)
      : undefined,
  );

  const blendAt = (i: number, known: (Vec3 | undefined)[]): Vec3 => {
    const pulls = [1, -1].map((way) => {
      for (let k = 1, far = 0; k < loop.length; k++) {
        const at = (i + way * k + loop.length) % loop.length;
        far += shapes[loop.at(way > 0 ? at - 1 : at)!].length;
        if (known[at]) return scale(known[at], 1 / far);
      }
      return ZERO;
    });
    const along = unit(addScaled(corners[i].arriving, corners[i].leaving, corners[i].turn > Math.PI / 2 ? -1 : 1));
    return unit(reject(addScaled(unit(sum(pulls)), overall, 1e-12), along), perpendicular(along));
  };
  const settled = normals.map((normal, i) => {
    const { axis, isFlat, steps } = fans[startOf(graph, loop[i])];
    // A face turns left at a blunt crossing, even where it wraps too far round for its other corners to tell.
    if (!normal && corners[i].turn > 2 * DEGREE && corners[i].turn <= SHARP_TURN && isCrossing(steps, shapes))
      return unit(corners[i].plane);
    const isJunction = isFlat && steps.length > 2;
    const plane = length(corners[i].plane) > 1e-4 ? unit(corners[i].plane) : isJunction ? axis : ZERO;
    const agreement = normal ? 0 : dot(plane, blendAt(i, normals));
    const facing = scale(plane, Math.sign(agreement));
    // In that plane the face would lie over a stem that leads into it, as a box's floor would over a sloping wall.
    const own = [loop[i], loop.at(i - 1)! ^ 1];
    const isOverStem = steps.some(
      (step) => !own.includes(step) && dot(directionOf(shapes, step), cross(facing, corners[i].leaving)) > 0.5,
    );
    return Math.abs(agreement) > (isJunction ? 0.5 : 0.8) && !isOverStem ? facing : normal;
  });

  return corners.map(({ arriving, leaving, turn }, i) => {
    const normal = settled[i] ?? blendAt(i, settled);
    if (settled[i] || turn > Math.PI / 2) return { arriving, leaving, turn, normals: [normal, normal] };
    const inward = cross(normal, addScaled(arriving, leaving, 1));
    return {
      arriving,
      leaving,
      turn,
      normals: [unit(cross(arriving, inward), normal), unit(cross(leaving, inward), normal)],
    };
  });
}
