/** Items 0..n-1 grouped by a whole-number key: bucket k is `items[start[k]..start[k + 1]]`, in rising order. */
export interface Buckets {
  start: Uint32Array;
  items: Uint32Array;
}

/** A stable counting sort. */
export function bucketsOf(count: number, keyCount: number, keyOf: (item: number) => number): Buckets {
  const keys = new Uint32Array(count);
  for (let i = 0; i < count; i++) keys[i] = keyOf(i);
  return bucketsBy(keys, keyCount);
}

function bucketsBy(keys: Uint32Array, keyCount: number): Buckets {
  const start = new Uint32Array(keyCount + 1);
  for (let i = 0; i < keys.length; i++) start[keys[i] + 1]++;
  for (let k = 0; k < keyCount; k++) start[k + 1] += start[k];
  const next = start.slice();
  const items = new Uint32Array(keys.length);
  for (let i = 0; i < keys.length; i++) items[next[keys[i]]++] = i;
  return { start, items };
}

/** For each pair of whole numbers below `keyCount`, the first pair that has the same two, in either order. */
export function firstEqualPairs(pairs: Uint32Array, keyCount: number): Uint32Array {
  const lows = new Uint32Array(pairs.length / 2);
  for (let pair = 0; pair < lows.length; pair++) lows[pair] = Math.min(pairs[2 * pair], pairs[2 * pair + 1]);
  const { items } = bucketsBy(lows, keyCount);
  const first = new Uint32Array(lows.length);
  const lastWithHigh = new Int32Array(keyCount).fill(-1);
  for (let at = 0; at < items.length; at++) {
    const pair = items[at];
    const high = Math.max(pairs[2 * pair], pairs[2 * pair + 1]);
    if (lastWithHigh[high] < 0 || lows[lastWithHigh[high]] !== lows[pair]) lastWithHigh[high] = pair;
    first[pair] = lastWithHigh[high];
  }
  return first;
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
