// The global section of an IGES file: delimiters, units and resolution.
import { PatchloomError, quoted } from '../../errors.js';
import { Parameters, type Delimiters } from './parameters.js';

export interface Global {
  delimiters: Delimiters;
  product: string;
  /** The length of one of the file's units, with its model scale. */
  millimetres: number;
  /** In millimetres; 0 if the file gives none. */
  resolution: number;
}

/** The flag, the millimetres and the names of each unit. */
const UNITS: [number, number, ...string[]][] = [
  [1, 25.4, 'IN', 'INCH', 'INCHES'],
  [2, 1, 'MM'],
  [4, 304.8, 'FT'],
  [5, 1609344, 'MI'],
  [6, 1000, 'M'],
  [7, 1e6, 'KM'],
  [8, 0.0254, 'MIL'],
  [9, 0.001, 'UM'],
  [10, 10, 'CM'],
  [11, 0.0000254, 'UIN'],
];

export function readGlobal(section: string): Global {
  const text = `${section.trimStart()}   `;
  const comma = /^1H/i.test(text) ? text[2] : ',';
  const second = text.slice(/^1H/i.test(text) ? 4 : 1).trimStart();
  const delimiters: Delimiters = [comma.charCodeAt(0), (/^1H/i.test(second) ? second[2] : ';').charCodeAt(0)];
  const fields = new Parameters(text, delimiters, true);

  const [flag, name] = [fields.optional(13, 0), fields.text(14).toUpperCase()];
  const isUnit = (index: number): boolean => UNITS.some((unit) => unit.includes(fields.text(index).toUpperCase()));
  if (!name && isUnit(15))
    throw new PatchloomError('syntax', 'the global section has a field too many; the file may have decimal commas');
  const named = UNITS.find((unit) => unit.includes(name));
  const unit = UNITS.find(([own]) => own === flag) ?? named ?? (flag === 0 && !name ? UNITS[0] : undefined);
  if (!unit) throw new PatchloomError('unsupported', `the unit ${quoted(name)}, with flag ${flag}, is not known`);
  const scale = fields.optional(12, 1);
  const millimetres = unit[1] / (scale > 0 ? scale : 1);
  return { delimiters, product: fields.text(2), millimetres, resolution: Math.abs(fields.optional(18)) * millimetres };
}
