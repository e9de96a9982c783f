import type { Steps } from '../steps.js';
import { minimumDegree } from './minimum-degree.js';
import type { SparseMatrix } from './sparse-matrix.js';

/** Neighbouring columns of a Cholesky factor that have the same rows, and are kept as one dense block, row by row. */
export interface Panel {
  first: number;
  width: number;
  /** In rising order, from its own columns on. */
  rows: Uint32Array;
  /** Where its block starts among the factor's entries. */
  at: number;
}

/** Where a Cholesky factor has entries. Its rows and columns are numbered in the order of elimination. */
export interface FactorPattern {
  order: Uint32Array;
  /** The inverse of `order`. */
  rank: Uint32Array;
  panels: Panel[];
  /** The panel of each column. */
  panelOf: Uint32Array;
  entries: number;
}

/** Four rows of a panel then stay in the fastest cache, and little work falls outside the blocked kernel. */
const WIDEST_PANEL = 48;

/** The pattern serves any matrix with entries in the same places. */
export function* factorPattern(matrix: SparseMatrix): Steps<FactorPattern> {
  const { size, start, columns } = matrix;
  const { order, runs } = yield* minimumDegree(matrix);
  const [rank, panelOf] = [new Uint32Array(size), new Uint32Array(size)];
  order.forEach((unknown, i) => (rank[unknown] = i));
  const panels: Panel[] = [];
  for (let run = 1; run < runs.length; run++) {
    for (let first = runs[run - 1]; first < runs[run]; first += WIDEST_PANEL) {
      const width = Math.min(WIDEST_PANEL, runs[run] - first);
      panelOf.fill(panels.length, first, first + width);
      panels.push({ first, width, rows: order, at: 0 });
    }
  }

  // A panel has the rows of the matrix, and those of each panel whose first row below its own columns falls in it.
  const children: (Panel[] | undefined)[] = new Array(panels.length).fill(undefined);
  const [seenBy, found] = [new Int32Array(size).fill(-1), new Uint32Array(size)];
  let entries = 0;
  panels.forEach((panel, p) => {
    const { first, width } = panel;
    let count = 0;
    const take = (row: number): void => {
      if (row < first || seenBy[row] === p) return;
      seenBy[row] = p;
      found[count++] = row;
    };
    for (let column = first; column < first + width; column++) {
      take(column);
      for (let k = start[order[column]]; k < start[order[column] + 1]; k++) take(rank[columns[k]]);
    }
    for (const child of children[p] ?? []) child.rows.forEach(take);
    panel.rows = found.slice(0, count).sort();
    panel.at = entries;
    entries += count * width;
    if (count > width) (children[panelOf[panel.rows[width]]] ??= []).push(panel);
  });
  return { order, rank, panels, panelOf, entries };
}
