import type { Vec3 } from '../../math/vec3.js';
import type { GeneralizedBasis, SpanSpace } from './definition.js';

export type { GeneralizedBasis, SpanSpace };

/** A generalized B-spline curve as plain data. */
export interface GeneralizedDefinition extends GeneralizedBasis {
  points: readonly (readonly number[])[];
}

/** A B-spline whose spans may hold circles, helices and catenaries. It never changes: its methods give another. */
export interface GeneralizedCurve {
  readonly definition: GeneralizedDefinition;
  /** The range of x. A loop repeats beyond it. */
  readonly domain: readonly [number, number];
  /** The point at x, or a derivative by x. At a knot it is that of the span which starts there. */
  at(x: number, derivative?: number): Vec3;
  /** The same curve with one more knot and one more point. */
  insertKnot(x: number): GeneralizedCurve;
  /** The same curve with more functions in each span: so many more powers of x (default: 1), or those of a space. */
  raiseOrder(added?: number | SpanSpace): GeneralizedCurve;
}

/**
 * A curve in trigonometric, hyperbolic or mixed spaces. A space that is unfit for design is refused, with the span at
 * which it fails. The code is fetched on first use.
 *
 * @example
 * const points = [[1, -1, 0], [1, 1, 0], [-1, 1, 0], [-1, -1, 0]];
 * const circle = await generalizedCurve({ order: 3, closed: true, spaces: { trigonometric: Math.PI / 2 }, points });
 */
export async function generalizedCurve(definition: GeneralizedDefinition): Promise<GeneralizedCurve> {
  return (await import('./spline.js')).curveOf(definition);
}
