import type { Model } from '../../model/model.js';
import type { Polygons } from '../../model/polygons.js';
import { runSteps } from '../../run-steps.js';
import type { PlateOptions } from './options.js';

export type { PlateOptions };

/** The value of greatest size, with its sign, and where on the flat plate it is. */
export interface PlatePeak {
  value: number;
  position: readonly [number, number, number];
}

/** A plate at one place. x and y are the two axes of its plan. */
export interface PlateSample {
  deflection: number;
  slope: readonly [number, number];
  /** Mxx, Myy and Mxy, for each unit of length. Mxx = -D (w_xx + ν w_yy), and Mxy = -D (1 - ν) w_xy. */
  moments: readonly [number, number, number];
}

/** What {@link bendPlate} finds. */
export interface BentPlate {
  /**
   * A patch for each element, deflected. Its corners are coloured by the size of the greater principal moment: from blue
   * for none, through yellow for half, to red for `greatestMoment`.
   */
  model: Model;
  /** The factor on the deflection in `model`. All other results are true to scale. */
  scale: number;
  strainEnergy: number;
  greatestDeflection: PlatePeak;
  /** A principal moment. Under a point force or at an inward corner, it grows without end as the mesh is refined. */
  greatestMoment: PlatePeak;
  /** How many equations were solved. */
  unknowns: number;
  warnings: readonly string[];
  /** The results at a place in plan. Where elements meet, the moments are their mean. */
  at(x: number, y: number): PlateSample;
}

/**
 * Bends a thin, flat plate under pressure and point forces, by Kirchhoff's linear theory. Its elements are the convex
 * quads of a mesh or of a subdivision surface's cage, or the patches of any other flat Model.
 *
 * @example
 * const steel = { young: 210e9, poisson: 0.3, thickness: 0.01 };
 * const bent = await bendPlate({ points, faces }, { ...steel, support: 'clamped', forces: [[0.5, 0.5, -1000]] });
 * console.log(bent.strainEnergy, bent.greatestDeflection.value, bent.at(0.5, 0).moments);
 */
export async function bendPlate(plate: Model | Polygons, options: PlateOptions): Promise<BentPlate> {
  const { bendInput } = await import('./bend.js');
  const given = { ...options };
  return runSteps(bendInput(plate, given), given);
}
