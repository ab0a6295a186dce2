// LEF lists layers from the bottom up, so the order of the files is that of the stack.
import { minBy, sum } from '../../base/collections.ts';
import { childOf, childrenOf, nameOf, withKeyword, wordsOf } from './syntax.ts';
import type { LefFile, Statement } from './syntax.ts';

/** With more parts than this, their order is not searched for. */
const MOST_PARTS = 4;

const typeOf = (layer: Statement): string => wordsOf(childOf(layer, 'TYPE') ?? layer)[0];

const ordersOf = <T>(items: T[]): T[][] =>
  items.length < 2
    ? [items]
    : items.flatMap((item, i) => ordersOf(items.toSpliced(i, 1)).map((rest) => [item, ...rest]));

/**
 * First come the files that each hold a part of the stack: as given, unless in another order the vias join nearer
 * layers, and routing and cut layers alternate better. The other files follow, those with layers first.
 */
export function inStackOrder(files: readonly LefFile[]): LefFile[] {
  const layers = new Map(files.map((file) => [file, withKeyword(file.statements, 'LAYER')]));
  const bySize = files.toSorted((a, b) => layers.get(b)!.length - layers.get(a)!.length);
  const seen = new Set<string>();
  const isNew = (layer: Statement): boolean => seen.size < seen.add(nameOf(layer)).size;
  const isWired = (layer: Statement): boolean => ['ROUTING', 'CUT'].includes(typeOf(layer));
  const own = new Map(bySize.map((file) => [file, layers.get(file)!.filter(isNew).filter(isWired)]));
  const parts = files.filter((file) => own.get(file)!.length > 0);
  const others = bySize.filter((file) => own.get(file)!.length === 0);
  if (parts.length < 2 || parts.length > MOST_PARTS) return [...parts, ...others];

  const vias = files.flatMap(({ statements }) => withKeyword(statements, 'VIA'));
  const joined = vias.map((via) => childrenOf(via, 'LAYER').map(nameOf));
  const disorder = (order: LefFile[]): number => {
    const stack = order.flatMap((file) => own.get(file)!);
    const heights = new Map(stack.map((layer, i) => [nameOf(layer), i]));
    const spans = joined.map((names) => {
      const reached = names.flatMap((name) => heights.get(name) ?? []).sort((a, b) => a - b);
      return reached.length > 0 ? reached.at(-1)! - reached[0] : 0;
    });
    return sum(spans) + stack.map(typeOf).filter((type, i, all) => type === all[i - 1]).length;
  };
  return [...minBy(ordersOf(parts), disorder)!, ...others];
}
