/** Items 0..n-1 grouped by a whole-number key: bucket k is `items[start[k]..start[k + 1]]`, in rising order. */
export interface Buckets {
  start: Uint32Array;
  items: Uint32Array;
}

/** A stable counting sort. */
export function bucketsOf(count: number, keyCount: number, keyOf: (item: number) => number): Buckets {
  const start = new Uint32Array(keyCount + 1);
  for (let i = 0; i < count; i++) start[keyOf(i) + 1]++;
  for (let k = 0; k < keyCount; k++) start[k + 1] += start[k];
  const next = start.slice();
  const items = new Uint32Array(count);
  for (let i = 0; i < count; i++) items[next[keyOf(i)]++] = i;
  return { start, items };
}

export const bucket = ({ start, items }: Buckets, key: number): Uint32Array =>
  items.subarray(start[key], start[key + 1]);

/** The interval of rising `breaks` that holds `x`; the first or last one if `x` lies outside them. */
export function intervalOf(breaks: ArrayLike<number>, x: number): number {
  let [low, high] = [0, breaks.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (breaks[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}

/** The values in rising order, less any within `gap` of the one before. The least and the greatest stay. */
export function distinctValues(values: readonly number[], gap: number): number[] {
  const sorted = [...values].sort((a, b) => a - b);
  const kept = [sorted[0]];
  for (const value of sorted) if (value - kept[kept.length - 1] > gap) kept.push(value);
  kept[kept.length - 1] = sorted[sorted.length - 1];
  return kept;
}
