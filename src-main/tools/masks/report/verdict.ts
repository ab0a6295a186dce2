// The one verdict on a layer's masks, for the run that makes them and for the check of its masks.gds.
import type { Target } from '../../../db/masks.ts';
import { verdictOf } from '../../../db/verdict.ts';
import type { Judgement } from '../../../db/verdict.ts';
import { sheetViolationJson } from '../../../db/violation.ts';
import type { SheetViolationJson, Violation } from '../../../db/violation.ts';
import type { Waivers } from '../../../formats/waivers.ts';

/** What is found in one sheet. The first two make its masks unfit for use. */
type Found = Partial<Record<'violations' | 'marked' | 'leftOut', Violation[]>>;

/** All that no waiver excuses. */
export interface JudgedMasks extends Record<keyof Found, SheetViolationJson[]> {
  judgement: Judgement;
  skipped: { name: string; reason: string }[];
}

const ALONE = "Each cell's masks are judged alone. For those between neighbours, make the masks of the placed design.";

export function judgeMasks(
  { name: layer, source, sheets, skipped: all = [] }: Target,
  found: readonly Found[],
  waivers: Waivers,
  unchecked: readonly string[] = [],
): JudgedMasks {
  const counts = (cell: string, { rule, where, message }: Violation): boolean =>
    !waivers.excuses({ rule, layer, cell, where, message });
  const [violations, marked, leftOut] = (['violations', 'marked', 'leftOut'] as const).map((list) =>
    sheets.flatMap(({ name }, i) =>
      (found[i][list] ?? []).flatMap((violation) =>
        counts(name, violation) ? sheetViolationJson(name, violation) : [],
      ),
    ),
  );
  const skipped = all
    .filter(({ name, reason, bounds }) => counts(name, { rule: 'skipped', where: [bounds], message: reason }))
    .map(({ name, reason }) => ({ name, reason }));
  const verdict = verdictOf(violations.length + marked.length, leftOut.length + skipped.length);
  const judgement = waivers.judgement(verdict, [...(source === 'cells' ? [ALONE] : []), ...unchecked]);
  return { judgement, violations, marked, leftOut, skipped };
}
