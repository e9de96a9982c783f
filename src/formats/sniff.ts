// Which format a file is in: by its extension, or else by how it begins.
import { PatchloomError } from '../errors.js';
import type { LoadOptions } from './load-options.js';

const EXTENSIONS = {
  obj: ['obj'],
  bpt: ['bpt'],
  json: ['json'],
  csv: ['csv', 'tsv', 'xyz'],
  step: ['step', 'stp', 'p21'],
  iges: ['iges', 'igs'],
};

export type Format = keyof typeof EXTENSIONS;

export function formatOf({ name = '', surface }: LoadOptions, text: string): Format {
  const extension = /\.([a-z][a-z0-9]*)$/i.exec(name)?.[1].toLowerCase();
  if (!extension || extension === 'txt') return sniff(text.trimStart().slice(0, 65536), surface === 'terrain');
  const format = (Object.keys(EXTENSIONS) as Format[]).find((own) => EXTENSIONS[own].includes(extension));
  if (format) return format;
  throw new PatchloomError(
    'unsupported',
    `.${extension} files cannot be read; .obj, .step, .iges, .bpt, .csv and .json can`,
  );
}

function sniff(head: string, isTerrain: boolean): Format {
  if (/^(\/\*[^]{0,4000}?\*\/\s*)?ISO-10303-21/i.test(head)) return 'step';
  if (/^.{0,72}S[ \t0]{1,6}1/i.test(head) && /G[ \t0]{1,6}1/i.test(head)) return 'iges';
  if (/^[{[]/.test(head)) return 'json';
  if (/^[ \t]*v[ \t]+[-+.\d]/im.test(head)) return 'obj';
  const first = /^[ \t]*[^#\s].*/m.exec(head)?.[0] ?? '';
  if (!isTerrain && /^\s*\d+(\s+\d+\s+\d+\s.*|(\s+\d+){0,2}\s*(#.*)?)$/.test(first)) return 'bpt';
  const hasRows = /\d["\s]{0,9}[,;|\t]["\s]{0,9}[-+]?\d|^[ \t]*[-+]?\d/m.test(head.replace(/#.*/g, ''));
  return isTerrain || hasRows ? 'csv' : 'obj';
}
