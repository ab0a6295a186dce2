// What the page and the summary both say of a change.
import { count } from '../../../base/text.ts';
import type { Pair } from '../model.ts';
import type { CellFigures } from './json.ts';

export const fromTo = (old: number, now: number): string =>
  old === now ? count(now) : `${count(old)} → ${count(now)}`;

/** The valid combinations among all, before and after. */
export function accessChange({ old, new: now }: Partial<Pair<CellFigures>>): string | undefined {
  const text = ({ access }: CellFigures): string =>
    access ? `${access.exact ? '' : '≈ '}${count(access.valid)} of ${count(access.combinations)}` : 'unknown';
  return old && now && (old.access ?? now.access) ? `${text(old)} → ${text(now)}` : undefined;
}
