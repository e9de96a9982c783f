// The syntax of ISO 10303-21.
import { realText } from '../real-text.js';

/** The name of an entity that has been written, such as `#12`. */
export type Reference = string;

export const list = (items: readonly (string | number)[]): string => `(${items.join(',')})`;
export const reals = (values: ArrayLike<number>): string => list(Array.from(values, realText));
export const logical = (value: boolean): string => (value ? '.T.' : '.F.');

/** Users' text as a string of printable ASCII, from which a reader gets every character back. */
export function string(text: string): string {
  const escape = (character: string): string => {
    const bytes = 2 * character.length;
    const digits = character.codePointAt(0)!.toString(16).toUpperCase();
    return `\\X${bytes}\\${digits.padStart(2 * bytes, '0')}\\X0\\`;
  };
  return `'${text.replace(/['\\]/g, '$&$&').replace(/[^ -~]/gu, escape)}'`;
}

export const entity = (type: string, ...fields: (string | number)[]): string => type + list(fields);

/** The data section of a file. */
export class Entities {
  readonly lines: string[] = [];

  add(type: string, ...fields: (string | number)[]): Reference {
    return this.addText(entity(type, ...fields));
  }

  /** An entity whose first field is a name that is left empty. */
  unnamed(type: string, ...fields: (string | number)[]): Reference {
    return this.add(type, "''", ...fields);
  }

  /** An instance of several types, which must be in alphabetical order. */
  complex(...parts: string[]): Reference {
    return this.addText(`(${parts.join(' ')})`);
  }

  private addText(text: string): Reference {
    const reference = `#${this.lines.length + 1}`;
    this.lines.push(`${reference}=${text};`);
    return reference;
  }
}
