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
