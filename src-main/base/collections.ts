export function range(length: number): number[] {
  const values: number[] = [];
  for (let value = 0; value + 1 <= length; value++) values.push(value);
  return values;
}

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

export const unique = <T>(values: Iterable<T>): T[] => [...new Set(values)];

/** For a list whose entries are written as `condition && item`. */
export const compact = <T>(items: readonly (T | false)[]): T[] => items.filter((item): item is T => item !== false);

/** The first item of least cost. */
export function minBy<T>(items: Iterable<T>, cost: (item: T) => number): T | undefined {
  let best: T | undefined;
  let least = Infinity;
  for (const item of items) {
    const value = cost(item);
    if (best === undefined || value < least) [best, least] = [item, value];
  }
  return best;
}

/** The greatest value, and at least 0. Unlike a spread into `Math.max`, it takes a list of any length. */
export const maxOf = <T>(items: readonly T[], valueOf: (item: T) => number): number =>
  items.reduce((most, item) => Math.max(most, valueOf(item)), 0);

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The first item with each key. */
export const uniqueBy = <T>(items: Iterable<T>, keyOf: (item: T) => unknown): T[] =>
  [...groupBy(items, keyOf).values()].map(([first]) => first);

/** The most frequent value; of several, the one seen first. */
export function mostCommon<T>(values: Iterable<T>): T | undefined {
  return minBy(
    groupBy(values, (value) => value),
    ([, group]) => -group.length,
  )?.[0];
}

/** Each unordered pair once, the earlier item first. */
export function* pairs<T>(items: readonly T[]): Generator<[T, T]> {
  for (let j = 1; j < items.length; j++) for (let i = 0; i < j; i++) yield [items[i], items[j]];
}

/** The map's value for `key`, made on first use. */
export function remember<K, V>(
  map: Pick<Map<K, V>, 'has' | 'get'> & { set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  if (!map.has(key)) map.set(key, make());
  return map.get(key)!;
}

/** A function that makes its value when it is first called. */
export function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}

/** In an ascending list, the index of the first value that is at least `least`. */
export function firstFrom(values: ArrayLike<number>, least: number): number {
  let [lo, hi] = [0, values.length];
  while (lo < hi) {
    const middle = (lo + hi) >> 1;
    if (values[middle] < least) lo = middle + 1;
    else hi = middle;
  }
  return lo;
}

/** In an ascending list, or -1. */
export function indexIn(values: readonly number[], value: number): number {
  const index = firstFrom(values, value);
  return values[index] === value ? index : -1;
}
