import { isPolynomial, project, recutSpline, reverseSpline } from '../../curves/spline.js';
import { elevate } from '../../math/bernstein.js';
import {
  add,
  addScaled,
  combine,
  cross,
  distance,
  length,
  lerp,
  pointAt,
  scale,
  sub,
  unit,
  ZERO,
  type Vec3,
} from '../../math/vec3.js';
import { gregoryPatch } from '../../patches/gregory.js';
import type { Patch } from '../../patches/kind.js';
import { FILL_POINTS, FILL_SIZE, fillQuad } from '../gregory/fill.js';
import type { Side } from '../gregory/sides.js';
import type { Piece, Region } from './region.js';

/** Whether a Gregory patch can have this piece as a side: one polynomial span, of degree 3 at most. */
export const isCubic = ({ curve }: Piece): boolean =>
  curve.spans.length === 1 && curve.spans[0].length <= 4 && isPolynomial(curve);

const controlsOf = ({ curve }: Piece): Vec3[] => elevate(curve.spans[0], 3).map(project);

export function fillGregory(region: Region, origin: Vec3): Patch {
  const sides = region.map((piece): Side => {
    const [[a, b, c, d], field] = [controlsOf(piece), piece.field.spans[0].map((value) => pointAt(value, 0))];
    return {
      curve: [a, b, c, d],
      field: [field[0], field[field.length - 1]],
      middle: field.length === 3 ? field[1] : undefined,
    };
  });
  const fill = new Float64Array(FILL_SIZE);
  fillQuad(sides, [ZERO, ZERO, ZERO, ZERO], fill, 0);
  return gregoryPatch(fill.slice(0, FILL_POINTS).map((x, at) => x + origin[at % 3]));
}

/** Where two pieces meet on the one cubic that they are parts of, if they are, and not too near its ends. */
export function cubicJoint(first: Piece, second: Piece): number | undefined {
  if (!isCubic(first) || !isCubic(second)) return undefined;
  const [a, b] = [controlsOf(first), controlsOf(second)];
  const t = distance(a[2], a[3]) / (distance(a[2], a[3]) + distance(b[0], b[1]));
  if (!(t > 0.1 && t < 0.9)) return undefined;
  const { curve } = joinAtStem(first, second, t);
  const parts = [
    [0, t],
    [t, 1],
  ].flatMap((stops) => recutSpline(curve, stops).spans[0].map(project));
  return [...a, ...b].every((point, i) => distance(point, parts[i]) < 1e-9 * distance(a[0], b[3])) ? t : undefined;
}

/** The two pieces beside a T-node as one, whose quadratic field has the node's tangent plane (Chiyokura and Kimura 1983). */
export function joinAtStem(first: Piece, second: Piece, t: number): Piece {
  const [a, b] = [controlsOf(first), controlsOf(second)];
  const points = [a[0], addScaled(a[0], sub(a[1], a[0]), 1 / t), addScaled(b[3], sub(b[2], b[3]), 1 / (1 - t)), b[3]];
  const [start, atNode, end] = [first.field.spans[0][0], second.field.spans[0][0], second.field.spans[0].at(-1)!].map(
    (value) => pointAt(value, 0),
  );
  const along = unit(sub(b[1], b[0]));
  const wanted = scale(unit(cross(cross(along, atNode), along)), length(lerp(start, end, t)));
  const middle = scale(add(wanted, combine(start, -((1 - t) ** 2), end, -t * t)), 1 / (2 * t * (1 - t)));
  return {
    curve: { breaks: [0, 1], spans: [points.map((point) => [...point, 1])] },
    field: { breaks: [0, 1], spans: [[start, middle, end]] },
  };
}

/** The field that the face across a part of a joined piece must use. */
export function fieldAcross({ field }: Piece, from: number, to: number): Piece['field'] {
  const { breaks, spans } = reverseSpline(recutSpline(field, [from, to]));
  return { breaks, spans: spans.map((span) => span.map((value) => value.map((x) => -x))) };
}
