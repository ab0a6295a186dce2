// What lists of cells have in common.
export interface List {
  names: () => string[];
  current: () => string | undefined;
  select: (name: string) => void;
  open: (name: string) => void;
}

const STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1, PageDown: 12, PageUp: -12 };

export const listKeys =
  (list: List) =>
  (event: KeyboardEvent): void => {
    const names = list.names();
    const at = names.indexOf(list.current()!);
    const isOwn = event.target === event.currentTarget;
    if (names.length === 0) return;
    if (event.key === 'Enter' && isOwn) list.open(names[Math.max(0, at)]);
    else if (event.key in STEPS) list.select(names[Math.max(0, Math.min(names.length - 1, at + STEPS[event.key]))]);
    else return;
    event.preventDefault();
  };

export const keepInView = (element: Element): void => element.scrollIntoView({ block: 'nearest' });

/** The next name that suits, going round at the end. */
export function following(
  names: readonly string[],
  from: string | undefined,
  way: number,
  suits: (name: string) => boolean = () => true,
): string | undefined {
  const order = way > 0 ? names : names.toReversed();
  const start = order.findIndex((name) => name === from) + 1;
  return [...order.slice(start), ...order.slice(0, start)].find(suits);
}
