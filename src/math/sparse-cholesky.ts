// Cholesky's factorisation of a sparse matrix, a dense panel of columns at a time.
import { counted, PatchloomError } from '../errors.js';
import type { Steps } from '../steps.js';
import type { SparseMatrix } from './sparse-matrix.js';
import { factorPattern, type FactorPattern, type Panel } from './sparse-pattern.js';

/** Turns a right-hand side into the solution, in place. */
export type Solve = (right: Float64Array) => Float64Array;

/** 2 GiB, which is as much as browsers give one array. */
const MOST_ENTRIES = 2 ** 28 - 2 ** 20;
const WORK_PER_PAUSE = 4e7;

const workOf = ({ rows, width }: Panel): number => rows.length * (rows.length + 100) * width;

/**
 * Factors a symmetric matrix, in an order that keeps the factor sparse. It gives nothing if the matrix is not positive
 * definite.
 */
export function* sparseCholesky(matrix: SparseMatrix): Steps<Solve | undefined> {
  const pattern = yield* factorPattern(matrix);
  if (pattern.entries > MOST_ENTRIES)
    throw new PatchloomError('limit', `solving for ${counted(matrix.size, 'unknown')} would take more than 2 GiB`);
  const lower = laidOut(matrix, pattern);
  const places = new Int32Array(matrix.size);
  const total = pattern.panels.reduce((sum, panel) => sum + workOf(panel), 0);
  let [work, pause] = [0, WORK_PER_PAUSE];
  for (const panel of pattern.panels) {
    if (!factorPanel(lower, panel)) return undefined;
    for (let from = panel.width; from < panel.rows.length;)
      from = updatePanel(lower, panel, from, pattern.panels[pattern.panelOf[panel.rows[from]]], places);
    if ((work += workOf(panel)) < pause) continue;
    pause = work + WORK_PER_PAUSE;
    yield { done: work / total, step: 'solving equations' };
  }
  return (right) => substitute(lower, pattern, right);
}

function laidOut({ size, start, columns, values }: SparseMatrix, pattern: FactorPattern): Float64Array {
  const { order, rank } = pattern;
  const [lower, placeOf] = [new Float64Array(pattern.entries), new Uint32Array(size)];
  for (const { first, width, rows, at } of pattern.panels) {
    for (let i = 0; i < rows.length; i++) placeOf[rows[i]] = at + i * width;
    for (let j = 0; j < width; j++)
      for (let k = start[order[first + j]]; k < start[order[first + j] + 1]; k++)
        if (rank[columns[k]] >= first + j) lower[placeOf[rank[columns[k]]] + j] = values[k];
  }
  return lower;
}

function factorPanel(lower: Float64Array, { width, rows, at }: Panel): boolean {
  for (let i = 0, row = at; i < rows.length; i++, row += width) {
    for (let j = 0, other = at; j <= i && j < width; j++, other += width) {
      let rest = lower[row + j];
      for (let k = 0; k < j; k++) rest -= lower[row + k] * lower[other + k];
      if (j === i && !(rest > 0)) return false;
      lower[row + j] = j === i ? Math.sqrt(rest) : rest / lower[other + j];
    }
  }
  return true;
}

/** Takes a finished panel's share off a later one, whose columns its rows meet at `from`. Returns where they leave them. */
function updatePanel(lower: Float64Array, panel: Panel, from: number, target: Panel, places: Int32Array): number {
  const { rows, width, at } = panel;
  let to = from;
  while (to < rows.length && rows[to] < target.first + target.width) to++;
  for (let i = from, k = 0; i < rows.length; i++) {
    while (target.rows[k] !== rows[i]) k++;
    places[i] = target.at + k * target.width - target.first;
  }
  let i = from;
  // Four rows by two columns at once: six reads feed eight products. What lands above the diagonal is never read.
  for (; i + 4 <= rows.length; i += 4) {
    for (let j = from; j < to; j += 2) {
      const isPair = j + 1 < to;
      const gap = isPair ? width : 0;
      // prettier-ignore
      let s0 = 0, s1 = 0, s2 = 0, s3 = 0, t0 = 0, t1 = 0, t2 = 0, t3 = 0;
      for (let a = at + i * width, b = at + j * width, end = b + width; b < end; a++, b++) {
        // prettier-ignore
        const s = lower[b], t = lower[b + gap],
          a0 = lower[a], a1 = lower[a + width], a2 = lower[a + 2 * width], a3 = lower[a + 3 * width];
        s0 += a0 * s;
        s1 += a1 * s;
        s2 += a2 * s;
        s3 += a3 * s;
        t0 += a0 * t;
        t1 += a1 * t;
        t2 += a2 * t;
        t3 += a3 * t;
      }
      lower[places[i] + rows[j]] -= s0;
      lower[places[i + 1] + rows[j]] -= s1;
      lower[places[i + 2] + rows[j]] -= s2;
      lower[places[i + 3] + rows[j]] -= s3;
      if (!isPair) break;
      lower[places[i] + rows[j + 1]] -= t0;
      lower[places[i + 1] + rows[j + 1]] -= t1;
      lower[places[i + 2] + rows[j + 1]] -= t2;
      lower[places[i + 3] + rows[j + 1]] -= t3;
    }
  }
  for (; i < rows.length; i++) {
    for (let j = from; j < to; j++) {
      let sum = 0;
      for (let k = 0; k < width; k++) sum += lower[at + i * width + k] * lower[at + j * width + k];
      lower[places[i] + rows[j]] -= sum;
    }
  }
  return to;
}

function substitute(lower: Float64Array, { order, panels }: FactorPattern, right: Float64Array): Float64Array {
  const x = new Float64Array(order.length);
  for (let i = 0; i < x.length; i++) x[i] = right[order[i]];
  for (const { first, width, rows, at } of panels) {
    for (let i = 0, row = at; i < rows.length; i++, row += width) {
      let rest = x[rows[i]];
      for (let k = 0, end = Math.min(i, width); k < end; k++) rest -= lower[row + k] * x[first + k];
      x[rows[i]] = i < width ? rest / lower[row + i] : rest;
    }
  }
  for (let p = panels.length - 1; p >= 0; p--) {
    const { first, width, rows, at } = panels[p];
    for (let i = rows.length - 1, row = at + i * width; i >= 0; i--, row -= width) {
      const value = i < width ? (x[rows[i]] /= lower[row + i]) : x[rows[i]];
      for (let k = 0, end = Math.min(i, width); k < end; k++) x[first + k] -= lower[row + k] * value;
    }
  }
  for (let i = 0; i < x.length; i++) right[order[i]] = x[i];
  return right;
}
