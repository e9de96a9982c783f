import { checkPositive, checkWhole, PatchloomError } from '../errors.js';
import { MOST_SEGMENTS } from './bands.js';

/** At least `rate` segments along each cage edge, curve or knot span. */
export interface UniformDetail {
  rate: number;
}

/** No point of the mesh lies further than `tolerance`, in model units, from the true surface, nor the other way round. */
export interface ToleranceDetail {
  tolerance: number;
}

/** What is in view lies within `pixels` of where the true surface would be drawn. */
export interface ViewDetail {
  pixels: number;
  /** Model to clip space, column-major, with depth from 0 to 1. */
  viewProjection: ArrayLike<number>;
  /** Width and height in pixels. */
  viewport: ArrayLike<number>;
  /** Whether tiles outside the view are left out. If not they are drawn coarsely, and a closed model stays closed. Default: true. */
  cull?: boolean;
}

export type Detail = UniformDetail | ToleranceDetail | ViewDetail;

export const isUniform = (detail: Detail): detail is UniformDetail => (detail as UniformDetail).rate !== undefined;
export const isView = (detail: Detail): detail is ViewDetail => (detail as ViewDetail).pixels !== undefined;

/** The share of a tolerance that the rates may use. The rest covers the rounding of the lattice and of the bounds. */
export const USABLE = 0.99;

/** What is left of a tolerance for the rates, where the patches themselves are only within `accuracy` of the true surface. */
export const usableTolerance = (tolerance: number, accuracy = 0): number =>
  USABLE * (tolerance - Math.min(accuracy, tolerance / 2));

export function checkDetail(detail: Detail, mostRate = MOST_SEGMENTS): void {
  const given = ['rate', 'tolerance', 'pixels'].filter((key) => detail?.[key as keyof Detail] !== undefined);
  if (given.length !== 1) {
    throw new PatchloomError(
      'bad-option',
      `give one of rate, tolerance and pixels${given.length > 0 ? `, not ${given.join(' and ')}` : ''}`,
    );
  }
  if (isUniform(detail)) return checkWhole('rate', detail.rate, 1, mostRate);
  if (!isView(detail)) return checkPositive('tolerance', detail.tolerance);
  checkPositive('pixels', detail.pixels);
  checkPositive('the width of the viewport', detail.viewport?.[0]);
  checkPositive('the height of the viewport', detail.viewport[1]);
  if (detail.viewProjection?.length !== 16 || !Array.from(detail.viewProjection).every(Number.isFinite)) {
    throw new PatchloomError('bad-option', 'viewProjection must be 16 finite numbers');
  }
}
