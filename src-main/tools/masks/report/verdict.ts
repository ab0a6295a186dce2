// The one verdict on a layer's masks, for the run that makes them and for the check of its masks.gds.
import { toNm } from '../../../base/units.ts';
import type { Spot, Target } from '../../../db/masks.ts';
import { verdictOf } from '../../../db/verdict.ts';
import type { Judgement } from '../../../db/verdict.ts';
import type { Waivers } from '../../../formats/waivers.ts';

export interface SpotJson {
  sheet: string;
  kind: string;
  /** The name that a waiver gives it. */
  rule: string;
  /** In nm, in the sheet's own coordinates. */
  where: number[];
  message: string;
}

export const spotJson = (sheet: string, { kind, rule = kind, where, message }: Spot): SpotJson => ({
  sheet,
  kind,
  rule,
  where: where.map(toNm),
  message,
});

/** What is found in one sheet. The first two make its masks unfit for use. */
type Found = Partial<Record<'violations' | 'problems' | 'leftOut', Spot[]>>;

/** All that no waiver excuses. */
export interface JudgedMasks extends Record<keyof Found, SpotJson[]> {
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
  const counts = (cell: string, { kind, rule = kind, where, message }: Spot): boolean =>
    !waivers.excuses({ rule, layer, cell, where, message });
  const [violations, problems, leftOut] = (['violations', 'problems', 'leftOut'] as const).map((list) =>
    sheets.flatMap(({ name }, i) =>
      (found[i][list] ?? []).flatMap((spot) => (counts(name, spot) ? spotJson(name, spot) : [])),
    ),
  );
  const skipped = all
    .filter(({ name, reason, bounds }) => counts(name, { kind: 'skipped', where: bounds, message: reason }))
    .map(({ name, reason }) => ({ name, reason }));
  const verdict = verdictOf(violations.length + problems.length, leftOut.length + skipped.length);
  const judgement = waivers.judgement(verdict, [...(source === 'cells' ? [ALONE] : []), ...unchecked]);
  return { judgement, violations, problems, leftOut, skipped };
}
