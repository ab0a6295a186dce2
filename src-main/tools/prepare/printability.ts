// Two masks without a conflict do not yet make a cell that SADP can print. This says what its mask step found, and what
// did not go through it.
import { plural } from '../../base/text.ts';
import { exportedConflicts } from '../../db/coloring.ts';
import type { Preparation } from '../../db/preparation.ts';
import { maySadp } from '../../db/rules.ts';
import type { CellViolation } from '../../db/violation.ts';

export function unprintableCells({ cells, deck }: Preparation): CellViolation[] {
  const { layer } = deck.rules.pins;
  return cells.flatMap(({ imported: { name: cell }, coloring: { value } }): CellViolation[] => {
    const where = value?.maskErrors?.[value.chosen] ?? [];
    const message = `It has no conflict, but its SADP masks on ${layer} have ${plural(where.length, 'error')}, which "sidewall decompose" shows.`;
    return where.length > 0 ? [{ cell, rule: 'sadp', layer, message, where }] : [];
  });
}

/** A cell with a conflict is not called clean anyway, and one with a stitch is printed by LELE. */
export function uncheckedMasks({ cells, deck: { rules } }: Preparation): string[] {
  const colorings = cells.flatMap(({ coloring }) => coloring.value ?? []);
  if (!maySadp(rules.pins) || colorings.some(({ close }) => close.some(({ stitch }) => stitch))) return [];
  const left = colorings.filter((own) => !own.maskErrors && exportedConflicts(own).length === 0);
  const text = `Whether SADP can print the ${plural(left.length, 'cell')} without conflicts that did not go through its mask step. "sidewall decompose" tells.`;
  return left.length > 0 ? [text] : [];
}
