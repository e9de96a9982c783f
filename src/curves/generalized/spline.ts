import { checkRange, checkWhole, PatchloomError, within } from '../../errors.js';
import { finish } from '../../steps.js';
import { solveBasis, spanAt, weightsAt } from './basis.js';
import { numbersOf, readSection, readSpace, SAME_KNOT, writeSpace } from './definition.js';
import { checkDesign } from './design.js';
import type { GeneralizedCurve, GeneralizedDefinition } from './index.js';
import { insertKnots, raiseOrder, type Refinement } from './refine.js';
import { dimensionOf } from './section.js';
import { domainOf, MOST_ORDER, multiplicityAt, wrapped, type SplineSpace } from './space.js';

export function curveOf(definition: GeneralizedDefinition): GeneralizedCurve {
  if (!Array.isArray(definition?.points)) throw new PatchloomError('syntax', 'a curve needs a list of points');
  const { points, ...basis } = definition;
  const checked = Array.from(points, (point, i) => within(`point ${i + 1}`, () => numbersOf(point, 3)));
  const space = readSpace(basis, points.length);
  finish(checkDesign(space));
  return curveIn(space, checked);
}

function curveIn(space: SplineSpace, points: number[][]): GeneralizedCurve {
  const { order, closed, knots } = space;
  const basis = finish(solveBasis(space));
  const [start, end] = domainOf(space);
  const least = SAME_KNOT * (knots[knots.length - 1] - knots[0]);
  const inDomain = (x: number): number => {
    // A sum of steps may pass an end by rounding.
    if (!Number.isFinite(x) || !(closed || (x >= start - least && x <= end + least))) checkRange('x', x, start, end);
    return closed && (x < start || x > end) ? start + wrapped(x - start, end - start) : x;
  };
  const refined = ({ space: larger, apply }: Refinement): GeneralizedCurve => {
    const coordinates = [0, 1, 2].map((k) => apply(points.map((point) => point[k])));
    return curveIn(
      larger,
      coordinates[0].map((_, i) => coordinates.map((values) => values[i])),
    );
  };
  return {
    definition: { ...writeSpace(space), points: points.map((point) => [...point]) },
    domain: [start, end],

    at(given, derivative = 0) {
      checkWhole('the derivative', derivative, 0, MOST_ORDER);
      const x = inDomain(given);
      const span = spanAt(basis, x);
      const [weights, origin] = [weightsAt(span, x, derivative), points[span.points[0]]];
      const coordinate = (k: number): number =>
        weights.reduce((total, weight, i) => total + weight * (points[span.points[i]][k] - origin[k]), 0) +
        (derivative === 0 ? origin[k] : 0);
      return [coordinate(0), coordinate(1), coordinate(2)];
    },

    insertKnot(given) {
      const inside = inDomain(given);
      const near = basis.breaks.find((knot) => Math.abs(knot - inside) <= 2 * least);
      if (!closed && (near === start || near === end))
        throw new PatchloomError('bad-knots', `${given} is an end of the curve, and a new knot must lie between them`);
      const x = near === end ? start : (near ?? inside);
      if (near !== undefined && multiplicityAt(space, spanAt(basis, x).interval) === order - 1)
        throw new PatchloomError('bad-knots', `the knot ${x} is there as often as order ${order} allows`);
      return refined(insertKnots(space, (from, to) => (from <= x && x < to ? [x] : [])));
    },

    raiseOrder(added = 1) {
      if (typeof added !== 'number') {
        const section = readSection(added);
        return refined(raiseOrder(space, dimensionOf(section), section));
      }
      return refined(raiseOrder(space, added));
    },
  };
}
