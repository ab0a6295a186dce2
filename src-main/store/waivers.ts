// A library's waivers. They are edits, and so can be undone.
import { plural } from '../base/text.ts';
import { waiverKey, waiverText } from '../db/verdict.ts';
import type { Waiver } from '../db/verdict.ts';
import type { Command, EditLog } from './edit-log.ts';
import type { Change } from './edits.ts';

export const readWaiverEdits = (log: EditLog): Waiver[] => [...log.edits<Waiver>('waivers').values()];

/** A waiver of the same violations as a stored one takes its place. */
export function waiverCommand(log: EditLog, added: readonly Waiver[], removed: readonly Waiver[]): Command {
  const stored = log.edits<Waiver>('waivers');
  const wanted = new Map<string, Waiver | null>([
    ...removed.map((waiver) => [waiverKey(waiver), null] as const),
    ...added.map((waiver) => [waiverKey(waiver), waiver] as const),
  ]);
  const changes = [...wanted]
    .map(([key, after]): Change => [key, stored.get(key) ?? null, after])
    .filter(([, before, after]) => JSON.stringify(before) !== JSON.stringify(after));
  const [action, own] = added.length > 0 ? ['Store', added] : ['Remove', removed];
  const what = own.length === 1 ? `the waiver of ${waiverText(own[0])}` : plural(own.length, 'waiver');
  return { label: `${action} ${what}`, subject: 'waivers', changes };
}
