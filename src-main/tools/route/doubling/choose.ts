// The insertion model: at most one configuration for each via, no two that clash, and the greatest worth in all.
import { groupBy, range, remember } from '../../../base/collections.ts';
import { leastAtOnce } from '../../../solve/network/by-components.ts';
import { costOf } from '../../../solve/network/network.ts';
import type { Factor } from '../../../solve/network/network.ts';

/** A second cut is worth 1, less 0.4 for each stitch. These are five times that, so that sums are exact. */
const WORTH = 5;
const STITCH = 2;

export interface Configuration {
  /** Those of one via have the same. */
  single: unknown;
  stitches: number;
}

/** The configurations of other vias that each one clashes with. */
export type Rivals<T> = ReadonlyMap<T, ReadonlySet<T>>;

export function choose<T extends Configuration>(
  all: readonly T[],
  rivals: Rivals<T>,
): { chosen: T[]; isOptimal: boolean } {
  const left = undominated(all, rivals);
  const vias = [...groupBy(left, ({ single }) => single).values()];
  const indexOf = new Map(vias.map(([{ single }], i) => [single, i]));
  const rivalsOf = (own: T): T[] => [...(rivals.get(own) ?? [])].filter((other) => left.has(other));
  // A via's last value is to stay single.
  const factors = vias.flatMap((own, a): Factor[] => {
    const losses = [...own.map(({ stitches }) => STITCH * stitches), WORTH];
    const neighbours = new Set(own.flatMap(rivalsOf).map(({ single }) => indexOf.get(single)!));
    const apart = (b: number): Factor => ({
      scope: [a, b],
      cost: (values) => (rivals.get(own[values[a]])?.has(vias[b][values[b]]) ? Infinity : 0),
    });
    return [{ scope: [a], cost: (values) => losses[values[a]] }, ...[...neighbours].filter((b) => b > a).map(apart)];
  });

  const taken = new Set<T>();
  const values = Int32Array.from(vias, (own) => {
    const free = own.findIndex((one) => !rivalsOf(one).some((other) => taken.has(other)));
    if (free >= 0) taken.add(own[free]);
    return free < 0 ? own.length : free;
  });
  const bound = leastAtOnce({ sizes: vias.map((own) => own.length + 1), factors }, values);
  return {
    chosen: range(vias.length).flatMap((i) => vias[i][values[i]] ?? []),
    isOptimal: bound === costOf(factors, values),
  };
}

/**
 * Without each that another of its via can always replace: one with no more stitches and no other rivals. Most vias are
 * left with one that has no rival, so the components are small. Those with the fewest stitches come first.
 */
function undominated<T extends Configuration>(all: readonly T[], rivals: Rivals<T>): Set<T> {
  const left = new Set(all.toSorted((a, b) => a.stitches - b.stitches));
  const byVia = groupBy(left, ({ single }) => single);
  const lists = new Map<T, T[]>();
  const rivalsOf = (own: T): T[] => remember(lists, own, () => [...(rivals.get(own) ?? [])]);
  const replaces = (a: T, b: T): boolean =>
    a !== b &&
    left.has(a) &&
    a.stitches <= b.stitches &&
    rivalsOf(a).every((other) => !left.has(other) || rivals.get(b)?.has(other));
  const queue = new Set(byVia.keys());
  for (const single of queue) {
    queue.delete(single);
    const own = byVia.get(single)!;
    for (const one of own.toReversed()) {
      if (!left.has(one) || !own.some((other) => replaces(other, one))) continue;
      left.delete(one);
      for (const other of rivalsOf(one)) if (left.has(other)) queue.add(other.single);
    }
  }
  return left;
}
