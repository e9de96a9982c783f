// The units and the uncertainty of a representation's context.
import { DEGREE } from '../../math/vec3.js';
import type { Entity } from './entity.js';

export interface Units {
  /** Millimetres and radians in one unit of the file. */
  length: number;
  angle: number;
  /** In millimetres. */
  tolerance: number;
}

export const DEFAULT_UNITS: Units = { length: 1, angle: 1, tolerance: 1e-6 };
/** Some files claim more digits than they have. */
const LEAST_TOLERANCE = 1e-7;

const PREFIXES = new Map(
  Object.entries({
    MEGA: 6,
    KILO: 3,
    HECTO: 2,
    DECA: 1,
    DECI: -1,
    CENTI: -2,
    MILLI: -3,
    MICRO: -6,
    NANO: -9,
    PICO: -12,
  }),
);

interface Amount {
  of: 'length' | 'angle';
  size: number;
}

/** Files round these, and some give them no usable definition. */
const WELL_KNOWN: [RegExp, Amount][] = [
  [/^deg(rees?)?$/i, { of: 'angle', size: DEGREE }],
  [/^inch(es)?$/i, { of: 'length', size: 25.4 }],
];

function amountOfUnit(unit: Entity): Amount | undefined {
  if (unit.is('SI_UNIT')) {
    const [prefix, name] = (unit.parts?.get('SI_UNIT') ?? unit.values).slice(-2);
    const power = PREFIXES.get(String(prefix)) ?? 0;
    if (name === 'METRE' || name === 'METER') return { of: 'length', size: Number(`1e${power + 3}`) };
    return name === 'RADIAN' ? { of: 'angle', size: 10 ** power } : undefined;
  }
  if (!unit.is('CONVERSION_BASED_UNIT')) return undefined;
  const [name, measure] = (unit.parts?.get('CONVERSION_BASED_UNIT') ?? unit.values).slice(-2);
  const known = WELL_KNOWN.find(([pattern]) => pattern.test(String(name)))?.[1];
  if (known || (unit.parts && !unit.is('LENGTH_UNIT') && !unit.is('PLANE_ANGLE_UNIT'))) return known;
  const amount = unit.file.visit(unit, () => amountOfMeasure(unit.asEntity(measure)));
  return !amount || (amount.size > 1e-12 && amount.size < 1e12)
    ? amount
    : unit.fail('bad-number', `its size is ${amount.size}`);
}

function amountOfMeasure(measure: Entity): Amount | undefined {
  const [value, unit] = measure.parts?.get('MEASURE_WITH_UNIT') ?? measure.values;
  const amount = amountOfUnit(measure.asEntity(unit));
  return amount && { of: amount.of, size: amount.size * measure.asNumber(value) };
}

/** Nothing, if the context gives no unit of length. */
export function unitsOf(context: Entity): Units | undefined {
  const listOf = (type: string): Entity[] => {
    const list = context.parts?.get(type)?.[0] ?? (context.type === type ? context.values[2] : []);
    return context.asList(list ?? []).map((value) => context.asEntity(value));
  };
  const sizeOf = (of: Amount['of'], amounts: (Amount | undefined)[]): number | undefined =>
    amounts.find((amount) => amount?.of === of)?.size;
  const units = listOf('GLOBAL_UNIT_ASSIGNED_CONTEXT').map(amountOfUnit);
  const uncertainties = context.file.attempt(
    () => listOf('GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT').map(amountOfMeasure),
    () => 'the default will do',
  );
  const length = sizeOf('length', units);
  const tolerance = Math.max(LEAST_TOLERANCE, sizeOf('length', uncertainties ?? []) ?? DEFAULT_UNITS.tolerance);
  return length === undefined ? undefined : { length, angle: sizeOf('angle', units) ?? 1, tolerance };
}
