import { checkChoice, checkPositive, checkRange, checkWhole, PatchloomError, within } from '../../errors.js';
import type { RunOptions } from '../../run-steps.js';

export const SUPPORTS = ['free', 'simple', 'clamped'] as const;
export type Support = (typeof SUPPORTS)[number];

export const CORNER_ANGLE = 35;

/** A vertex by its index, or by its two coordinates in plan. */
export type Vertex = number | readonly [number, number];

/** The plate's material, supports and loads, in any consistent units. */
export interface PlateOptions extends RunOptions {
  /** Young's modulus. */
  young: number;
  /** Poisson's ratio, above -1 and at most 0.5. */
  poisson: number;
  thickness: number;
  /** What holds the border, where `edges` does not say. Default: `free`. */
  support?: 'free' | 'simple' | 'clamped';
  /**
   * Supports for the edges between two vertices: on a straight line, inside the plate too, or else the shorter way along
   * a border without corners. A vertex is an index or a place in plan. Of two supports for one edge, the later counts.
   */
  edges?: readonly {
    from: number | readonly [number, number];
    to: number | readonly [number, number];
    support: 'free' | 'simple' | 'clamped';
  }[];
  /** Force on each unit of area. Positive loads push towards +z, or along the axis that the plate faces. Default: 0. */
  pressure?: number;
  /** Point forces. Places in plan are x and y; for a plate that faces y they are x and z, and for x, y and z. */
  forces?: readonly (readonly [x: number, y: number, force: number])[];
  /** Cuts each quad or patch into so many elements each way. Default: 1. */
  divisions?: number;
  /** A line of edges that keeps turning by at most this many degrees a vertex stands for a curve. Default: 35. */
  cornerAngle?: number;
  /** Also joins quads whose vertices coincide: within this distance, or 1e-6 of the size if `true`. Default: false. */
  weld?: boolean | number;
  /** The factor on the deflection in the resulting Model. Default: what makes the greatest a tenth of the plate's size. */
  scale?: number;
}

export const rigidityOf = ({ young, poisson, thickness }: PlateOptions): number =>
  (young * thickness ** 3) / (12 * (1 - poisson ** 2));

const refuse = (message: string): never => {
  throw new PatchloomError('bad-option', message);
};

const isNumbers = (value: unknown, count: number): boolean =>
  (value as number[] | undefined)?.length === count && Array.from(value as number[]).every(Number.isFinite);

export function checkPlateOptions(options: PlateOptions): void {
  const { poisson, support = 'free', edges = [], pressure, forces = [], divisions = 1, weld = false } = options;
  checkPositive('young', options.young);
  checkPositive('thickness', options.thickness);
  if (!(Number.isFinite(poisson) && poisson > -1 && poisson <= 0.5))
    refuse(`poisson must be a number above -1 and at most 0.5, not ${String(poisson)}`);
  checkPositive('the rigidity that young and thickness give', rigidityOf(options));
  checkChoice('support', support, SUPPORTS);
  checkWhole('divisions', divisions, 1, 512);
  checkRange('cornerAngle', options.cornerAngle ?? 0, 0, 89);
  if (typeof weld !== 'boolean') checkRange('weld', weld, 0);
  for (const name of ['pressure', 'scale'] as const)
    if (!Number.isFinite(options[name] ?? 0)) refuse(`${name} must be a number, not ${String(options[name])}`);
  if (!Array.isArray(edges) || !Array.isArray(forces)) refuse('edges and forces must be lists');
  edges.forEach((edge, i) =>
    within(`edges[${i}]`, () => {
      checkChoice('support', edge?.support, SUPPORTS);
      if (![edge.from, edge.to].every((end) => Number.isInteger(end) || isNumbers(end, 2)))
        refuse('from and to must each be the index of a vertex, or its two coordinates');
    }),
  );
  forces.forEach((force, i) => isNumbers(force, 3) || refuse(`forces[${i}] must be three numbers: x, y and the force`));
  if (pressure === undefined && forces.length === 0) refuse('the plate has no load: give a pressure or forces');
}
