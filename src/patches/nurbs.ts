import { homogeneous } from '../curves/spline.js';
import { PatchloomError } from '../errors.js';
import { boxOf, diagonal } from '../math/box.js';
import { knotSpans, spanPolynomial, unitBreaks, type KnotSpan } from '../math/bspline.js';
import { identityMatrix } from '../math/dense.js';
import { distance, pointAt, sub } from '../math/vec3.js';
import { addNetStencils, bezier, bezierProgram, bezierRecord, type Control } from './bezier.js';
import { mirrorGrid, type Patch, type PatchKind } from './kind.js';

/** A NURBS surface, with points and weights in rows along u. Its knots' range is mapped to the unit square. */
export interface NurbsSurface {
  degree: readonly number[];
  knots: readonly ArrayLike<number>[];
  points: ArrayLike<number>;
  weights?: ArrayLike<number>;
}

/** `params`: p, q, the two knot counts, the knots in u and in v, the weights. */
export function nurbsPatch({ degree, knots, points, weights }: NurbsSurface): Patch {
  const head = [...degree, knots[0].length, knots[1].length, ...Array.from(knots[0]), ...Array.from(knots[1])];
  const params = new Float64Array(head.length + points.length / 3).fill(1);
  params.set(head);
  if (weights) params.set(weights, head.length);
  return { kind: nurbs, points: Float64Array.from(points), params };
}

export function nurbsSurface({
  points,
  params,
}: Patch): NurbsSurface & { knots: Float64Array[]; weights: Float64Array } {
  const [p, q, countU, countV] = params;
  const knots = [params.subarray(4, 4 + countU), params.subarray(4 + countU, 4 + countU + countV)];
  return { degree: [p, q], knots, points, weights: params.subarray(4 + countU + countV) };
}

/** Refuses a surface that jumps at a knot, which is possible where one is repeated more often than the degree. */
export function checkUntorn(patch: Patch): void {
  const surface = nurbsSurface(patch);
  const [{ degree, knots, points }, counts] = [surface, countsOf(surface)];
  const strides = [1, counts[0]];
  const tolerance = 1e-6 * diagonal(boxOf(points));
  for (const axis of [0, 1]) {
    const spans = knotSpans(degree[axis], knots[axis]);
    for (let s = 1; s < spans.length; s++) {
      const [last, first] = [spans[s - 1].index, spans[s].index - degree[axis]];
      for (let across = 0; last < first && across < counts[1 - axis]; across++) {
        const [a, b] = [last, first].map((i) => pointAt(points, i * strides[axis] + across * strides[1 - axis]));
        if (distance(a, b) <= tolerance) continue;
        throw new PatchloomError(
          'bad-knots',
          `the surface is torn at ${'uv'[axis]} = ${spans[s].from}; save its parts as two patches`,
        );
      }
    }
  }
}

export const nurbs: PatchKind = {
  name: 'nurbs',

  spans(patch) {
    const { degree, knots, points, weights } = nurbsSurface(patch);
    const [p, q] = degree;
    const columns = knots[0].length - p - 1;
    const [spansU, spansV] = [knotSpans(p, knots[0]), knotSpans(q, knots[1])];

    const record = (spanU: KnotSpan, spanV: KnotSpan): Float64Array => {
      const first = (spanV.index - q) * columns + spanU.index - p;
      const origin = pointAt(points, first + (q >> 1) * columns + (p >> 1));
      const control = (at: number): number[] =>
        homogeneous(sub(pointAt(points, at), origin), weights[at] / weights[first]);
      const row = (j: number): number[] => spanPolynomial(p, knots[0], spanU, (i) => control(j * columns + i)).flat();
      const rows = spanPolynomial(q, knots[1], spanV, row);
      return bezierRecord(
        origin,
        rows.map((flat) => Array.from({ length: p + 1 }, (_, i) => flat.slice(4 * i, 4 * i + 4))),
      );
    };
    const creases = (spans: KnotSpan[], degree: number): boolean[] =>
      spans.map((span, s) => s > 0 && span.index - spans[s - 1].index >= degree);

    return {
      breaks: [unitBreaks(spansU), unitBreaks(spansV)],
      creases: [creases(spansU, p), creases(spansV, q)],
      program: bezierProgram(p, q, weights),
      records: spansV.flatMap((spanV) => spansU.map((spanU) => record(spanU, spanV))),
    };
  },

  mirror(patch) {
    const { degree, knots, weights } = nurbsSurface(patch);
    const columns = knots[0].length - degree[0] - 1;
    return nurbsPatch({
      degree,
      knots: [knots[0].map((knot) => 0 - knot).reverse(), knots[1]],
      points: mirrorGrid(patch.points, columns, 3),
      weights: mirrorGrid(weights, columns, 1),
    });
  },

  addStencils(patch, sources, stencils, write) {
    const { degree, knots, weights } = nurbsSurface(patch);
    const columns = knots[0].length - degree[0] - 1;
    const [spansU, spansV] = degree.map((p, axis) =>
      knotSpans(p, knots[axis]).map((span) => {
        const [first, units] = [span.index - p, identityMatrix(p + 1)];
        return { first, shares: spanPolynomial(p, knots[axis], span, (i) => units[i - first]) };
      }),
    );
    spansV.forEach((v, row) =>
      spansU.forEach((u, column) => {
        const first = v.first * columns + u.first;
        const control = (i: number, j: number, at = first + j * columns + i): Control => [
          sources[at],
          weights[at] / weights[first],
        ];
        addNetStencils(stencils, u.shares, v.shares, control, (slot, own) =>
          write(row * spansU.length + column, slot, own),
        );
      }),
    );
  },
};

/** How many control points it has in u and in v. */
export const countsOf = ({ degree, knots }: NurbsSurface): number[] => degree.map((p, i) => knots[i].length - p - 1);

/** The control points along a side of a net, in the order of u or of v. */
export function sideControls([columns, rows]: readonly number[], side: number): number[] {
  const first = [0, columns - 1, (rows - 1) * columns, 0][side];
  return Array.from({ length: side & 1 ? rows : columns }, (_, k) => first + k * (side & 1 ? columns : 1));
}

/** The {@link countsOf} a Bézier or NURBS patch. Other kinds have no such net. */
export function netSizeOf(patch: Patch): number[] | undefined {
  if (patch.kind === bezier) return [patch.params[0] + 1, patch.params[1] + 1];
  return patch.kind === nurbs ? countsOf(nurbsSurface(patch)) : undefined;
}
