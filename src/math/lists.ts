/** So many whole numbers, from `first` on. */
export const range = (length: number, first = 0): number[] => Array.from({ length }, (_, i) => first + i);

export const average = (values: readonly number[]): number => values.reduce((a, b) => a + b) / values.length;

/** The list that a map has for a key. An empty one is added if it has none. */
export const listAt = <Key, Item>(map: Map<Key, Item[]>, key: Key): Item[] =>
  map.get(key) ?? map.set(key, []).get(key)!;

/** The items that have one key, for each key in the order in which it first comes. */
export function groupsOf<Item>(items: readonly Item[], keyOf: (item: Item, index: number) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  items.forEach((item, index) => listAt(groups, keyOf(item, index)).push(item));
  return [...groups.values()];
}

/** The totals before each value, and then that of all. */
export function runningTotals(values: readonly number[]): number[] {
  let total = 0;
  return [0, ...values.map((value) => (total += value))];
}
