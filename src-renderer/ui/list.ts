// What lists of cells have in common.
import { isTyping } from '../app/commands.svelte.ts';
import type { Hint } from '../app/hints.svelte.ts';
import type { Workspace } from '../app/workspace.svelte.ts';

const STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1, PageDown: 12, PageUp: -12 };
const ENDS: Record<string, number> = { Home: 0, End: Infinity };

export const LIST_HINTS: Hint[] = [
  ['Choose a cell', 'Up, Down, Home, End, or click'],
  ['Open it', 'Enter, or double-click'],
];

/** The arrow and page keys choose the current cell, and Enter opens it. They work from the list's filter too. */
export function moveInList(event: KeyboardEvent, cells: readonly { name: string }[], workspace: Workspace): void {
  if (cells.length === 0 || event.ctrlKey || event.metaKey) return;
  const at = cells.findIndex(({ name }) => name === workspace.current);
  const nameAt = (index: number): string => cells[Math.max(0, Math.min(cells.length - 1, index))].name;
  if (event.key === 'Enter' && event.target === event.currentTarget) workspace.openCell(nameAt(at));
  else if (event.key in STEPS) workspace.current = nameAt(at + STEPS[event.key]);
  else if (event.key in ENDS && !isTyping(event)) workspace.current = nameAt(ENDS[event.key]);
  else return;
  event.preventDefault();
}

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

/** Whether a name has every word that is typed, in any case. A star stands for anything. */
export function matcher(typed: string): (item: { name: string }) => boolean {
  const words = typed
    .toLowerCase()
    .split(/\s+/)
    .map((word) => word.split('*'));
  return ({ name }) =>
    words.every((segments) => {
      let from = 0;
      return segments.every(
        (segment) => (from = name.toLowerCase().indexOf(segment, from) + segment.length) >= segment.length,
      );
    });
}
