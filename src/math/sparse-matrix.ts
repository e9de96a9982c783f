/** A symmetric matrix. Both halves are kept: row i has the entries from `start[i]` up to `start[i + 1]`, in any order. */
export interface SparseMatrix {
  size: number;
  start: Uint32Array;
  columns: Uint32Array;
  values: Float64Array;
}

/** Collects a symmetric matrix entry by entry. Entries at one place add up. */
export class SparseBuilder {
  private places: Uint32Array;
  private values: Float64Array;
  private count = 0;

  /** `room` is how many entries to expect. */
  constructor(
    readonly size: number,
    room = 1024,
  ) {
    this.values = new Float64Array(Math.max(room, 1));
    this.places = new Uint32Array(2 * this.values.length);
  }

  /** Adds to an entry and so to its mirror image: give each pair once, in either order. */
  add(row: number, column: number, value: number): void {
    if (this.count === this.values.length) this.grow();
    this.places[2 * this.count] = row;
    this.places[2 * this.count + 1] = column;
    this.values[this.count++] = value;
  }

  /** Adds an element's full symmetric matrix at its unknowns, which differ. Negative ones are left out. */
  addBlock(indices: ArrayLike<number>, block: ArrayLike<number>): void {
    for (let i = 0; i < indices.length; i++)
      for (let j = 0; j <= i; j++)
        if (indices[i] >= 0 && indices[j] >= 0) this.add(indices[i], indices[j], block[i * indices.length + j]);
  }

  /** Adds `weight` times the outer product of a sparse vector, whose indices differ. Negative ones are left out. */
  addSquare(indices: ArrayLike<number>, entries: ArrayLike<number>, weight: number): void {
    for (let i = 0; i < indices.length; i++)
      for (let j = 0; j <= i; j++)
        if (indices[i] >= 0 && indices[j] >= 0) this.add(indices[i], indices[j], weight * entries[i] * entries[j]);
  }

  build(): SparseMatrix {
    const { size, places, count } = this;
    const start = new Uint32Array(size + 1);
    for (let k = 0; k < 2 * count; k++) if (k % 2 === 0 || places[k] !== places[k - 1]) start[places[k] + 1]++;
    for (let i = 0; i < size; i++) start[i + 1] += start[i];
    const [columns, values, next] = [new Uint32Array(start[size]), new Float64Array(start[size]), start.slice()];
    for (let k = 0; k < 2 * count; k++) {
      if (k % 2 === 1 && places[k] === places[k - 1]) continue;
      columns[next[places[k]]] = places[k ^ 1];
      values[next[places[k]]++] = this.values[k >> 1];
    }
    return summed({ size, start, columns, values });
  }

  private grow(): void {
    const { places, values } = this;
    (this.places = new Uint32Array(2 * places.length)).set(places);
    (this.values = new Float64Array(2 * values.length)).set(values);
  }
}

/** Adds up the entries that share a place, in place. */
function summed({ size, start, columns, values }: SparseMatrix): SparseMatrix {
  const placeOf = new Int32Array(size).fill(-1);
  let kept = 0;
  for (let row = 0, k = 0; row < size; row++) {
    for (start[row] = kept; k < start[row + 1]; k++) {
      const column = columns[k];
      if (placeOf[column] >= start[row]) values[placeOf[column]] += values[k];
      else {
        columns[kept] = column;
        values[kept] = values[k];
        placeOf[column] = kept++;
      }
    }
  }
  start[size] = kept;
  return { size, start, columns: columns.slice(0, kept), values: values.slice(0, kept) };
}

export function multiplySparse(
  { size, start, columns, values }: SparseMatrix,
  x: Float64Array,
  out: Float64Array = new Float64Array(size),
): Float64Array {
  for (let row = 0; row < size; row++) {
    let sum = 0;
    for (let k = start[row]; k < start[row + 1]; k++) sum += values[k] * x[columns[k]];
    out[row] = sum;
  }
  return out;
}

export function sparseDiagonal({ size, start, columns, values }: SparseMatrix): Float64Array {
  const diagonal = new Float64Array(size);
  for (let row = 0; row < size; row++)
    for (let k = start[row]; k < start[row + 1]; k++) if (columns[k] === row) diagonal[row] = values[k];
  return diagonal;
}
