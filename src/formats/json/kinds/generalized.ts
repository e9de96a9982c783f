import { readSpace, writeSpace } from '../../../curves/generalized/definition.js';
import { pointCountOf } from '../../../curves/generalized/space.js';
import { PatchloomError } from '../../../errors.js';
import { generalizedPatch, generalizedSpaces } from '../../../patches/generalized.js';
import { netLinesOf } from '../../../surfacing/generalized/index.js';
import type { Codec } from '../codec.js';
import { asList, asPoints, chunks, field } from '../values.js';

/** Rows of one length, each as packed xyz. */
function readRows(value: unknown): number[][] {
  const [first] = asList(value, (row) => row);
  if (!Array.isArray(first) || !Array.isArray(first[0]))
    throw new PatchloomError('syntax', 'expected a list of rows, each a list of points along u');
  return asList(value, (row) => asPoints(row, first.length), undefined, 'row');
}

export const GENERALIZED_CODECS: Record<string, Codec> = {
  generalized: {
    read(fields) {
      if (fields.weights !== undefined) throw new PatchloomError('unsupported', 'a generalized patch has no weights');
      const rows = field(fields, 'points', readRows);
      const spaces = [
        field(fields, 'u', (value) => readSpace(value, rows[0].length / 3)),
        field(fields, 'v', (value) => readSpace(value, rows.length)),
      ];
      return { patch: generalizedPatch(spaces, rows.flat()), lines: netLinesOf(spaces) };
    },
    write(patch) {
      const [u, v] = generalizedSpaces(patch);
      const points = chunks(patch.points, 3 * pointCountOf(u)).map((row) => chunks(row, 3));
      return { u: writeSpace(u), v: writeSpace(v), points };
    },
  },
};
