// The fixed columns of IGES 5.3.
import { PatchloomError } from '../../errors.js';
import { realText } from '../real-text.js';

/** The number of an entity's first line in the directory. */
export type Pointer = number;
/** A whole number, or the text of any other value. */
export type Parameter = number | string;

/** Blanked or not, how it depends on others, what it is for, and whose attributes count. */
export const STATUS = {
  free: '00000000',
  part: '00010000',
  parametric: '00010500',
  definition: '00000200',
  member: '00020000',
  subfigure: '00020201',
};

export interface Entry {
  status?: string;
  form?: number;
  transform?: Pointer;
  color?: Pointer;
  /** It is given by a name property. */
  name?: string;
}

export const reals = (values: ArrayLike<number>): string[] => Array.from(values, realText);

/** The format has only printable ASCII, so any other character is spelt as in JSON. */
export function hollerith(text: string): string {
  const plain = text.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return plain ? `${plain.length}H${plain}` : '';
}

/** Only a string that is longer than a line is broken. */
function wrapped(parameters: readonly Parameter[], width: number): string[] {
  const lines = [''];
  parameters.forEach((parameter, i) => {
    let text = `${parameter}${i + 1 < parameters.length ? ',' : ';'}`;
    if (lines[lines.length - 1].length + text.length > width) lines.push('');
    for (; text.length > width; text = text.slice(width)) lines.splice(-1, 0, text.slice(0, width));
    lines[lines.length - 1] += text;
  });
  return lines.filter(Boolean);
}

const MOST_LINES = 9_999_999;
const columns = (...fields: Parameter[]): string => fields.map((field) => String(field).padStart(8)).join('');
const counter = (section: string, count: number): string => section + String(count).padStart(7);
const numbered = (section: string, lines: string[]): string[] =>
  lines.map((line, i) => line.padEnd(72) + counter(section, i + 1));

export class Entities {
  private readonly directory: string[] = [];
  private readonly data: string[] = [];

  add(type: number, parameters: readonly Parameter[], entry: Entry = {}): Pointer {
    const { status = STATUS.part, form = 0, transform = 0, color = 0, name } = entry;
    const properties = name ? [0, 1, this.add(406, [1, hollerith(name)], { form: 15 })] : [];
    const [pointer, lines] = [this.directory.length + 1, wrapped([type, ...parameters, ...properties], 64)];
    this.directory.push(
      columns(type, this.data.length + 1, 0, 0, 0, 0, transform, 0, status),
      columns(type, 0, -color, lines.length, form, '', '', '', 0),
    );
    for (const line of lines) this.data.push(line.padEnd(64) + columns(pointer));
    if (Math.max(this.data.length, pointer) >= MOST_LINES)
      throw new PatchloomError('limit', 'an IGES file cannot number so many lines; give a larger accuracy');
    return pointer;
  }

  lines(start: string, globals: readonly Parameter[]): string[] {
    const sections = Object.entries({ S: [start], G: wrapped(globals, 72), D: this.directory, P: this.data });
    const totals = sections.map(([section, lines]) => counter(section, lines.length)).join('');
    return [...sections, ['T', [totals]] as [string, string[]]].flatMap(([section, lines]) => numbered(section, lines));
  }
}
