// The verdict on a library as it is exported, which the commands and the workbench share.
import { compact } from '../../base/collections.ts';
import { plural } from '../../base/text.ts';
import type { LibraryVerdict } from '../../check/library/library.ts';
import { isStandardCell } from '../../db/cell.ts';
import type { Preparation } from '../../db/preparation.ts';
import { verdictOf } from '../../db/verdict.ts';
import type { Judgement } from '../../db/verdict.ts';
import { isLimit, LIMIT_RULES } from '../../db/violation.ts';
import type { CellViolation } from '../../db/violation.ts';
import type { Waivers } from '../../formats/waivers.ts';
import { checkAccess, noAccess, unknownAccess } from '../access/index.ts';
import { uncheckedMasks, unprintableCells } from './printability.ts';

/** The verdict on an export, with what is left of its violations after the waivers. */
export interface ExportJudgement<Listed = CellViolation> extends Judgement {
  /** Why, in a few words. */
  grounds: string;
  /** Those that make it unfit for use. */
  violations: Listed[];
  /** Those that are limits of the input, such as a cell without access. */
  limits: Listed[];
  nativeConflicts: Listed[];
}

/** `verdict` is the checker's, on the whole export, whichever cells were chosen. `sadp` is false if that process is ruled out. */
export function judgeExport(
  preparation: Preparation,
  verdict: LibraryVerdict,
  waivers: Waivers,
  sadp?: boolean,
): ExportJudgement {
  const { cells, deck } = preparation;
  const standard = cells.filter(({ imported }) => isStandardCell(imported));
  const unreached = standard.flatMap(({ imported: { name: cell }, access }): CellViolation[] => {
    if (access?.error !== undefined) return [{ cell, ...unknownAccess(deck.rules, access.error) }];
    return access?.value.valid === 0 ? [{ cell, ...noAccess(deck.rules, access.value.blockedBy ?? []) }] : [];
  });
  // One access pattern is sought for each of the others, so that `--cells` lets no unreachable cell pass.
  const unchosen = standard.filter(({ access }) => !access).map(({ exported }) => exported);
  unreached.push(...checkAccess(unchosen, deck.rules));
  const unpromoted = standard.flatMap(({ imported: { name: cell }, promoted }): CellViolation[] => {
    const message = `It is not promoted: ${promoted?.error}.`;
    return promoted?.error ? [{ cell, rule: 'promotion', layer: deck.rules.access.layer, message, where: [] }] : [];
  });
  const unprintable = unprintableCells(preparation);
  const found = waivers.remaining([...verdict.violations, ...unreached, ...unpromoted, ...unprintable]);
  const [violations, limits] = [found.filter((violation) => !isLimit(violation)), found.filter(isLimit)];
  const native = waivers.remaining(verdict.nativeConflicts);
  const amongVias = native.filter(({ layer }) => layer === deck.rules.via.layer).length;
  const unchecked = [...verdict.unchecked, ...(sadp === false ? [] : uncheckedMasks(preparation))];
  const judgement = waivers.judgement(verdictOf(violations.length, limits.length + native.length), unchecked);
  return {
    ...judgement,
    grounds: groundsOf(violations, limits, [native.length - amongVias, amongVias], judgement.waived.length),
    violations,
    limits,
    nativeConflicts: native,
  };
}

/** All that speaks against using a cell and that no waiver excuses. */
export function unexcused(
  { cells }: Preparation,
  { violations, limits }: ExportJudgement,
  { nativeConflicts }: LibraryVerdict,
  waivers: Waivers,
): CellViolation[] {
  const uncolored = cells.flatMap(({ imported: { name: cell }, coloring: { error } }): CellViolation[] =>
    error === undefined ? [] : [{ cell, rule: 'unchecked', message: `It is not coloured: ${error}.`, where: [] }],
  );
  const more = [...nativeConflicts, ...uncolored];
  // Other labels, other rules or e-beam may yet print a cell whose SADP masks have errors.
  return [...violations, ...limits.filter(({ rule }) => rule !== 'sadp'), ...waivers.remaining(more)];
}

function groundsOf(
  violations: readonly CellViolation[],
  limits: readonly CellViolation[],
  [native, amongVias]: [number, number],
  waived: number,
): string {
  const cellsOf = (list: readonly CellViolation[]): string =>
    plural(new Set(list.map(({ cell }) => cell)).size, 'cell');
  const limited = Object.entries(LIMIT_RULES).map(([rule, text]) => {
    const own = limits.filter((limit) => limit.rule === rule);
    return own.length > 0 && `${cellsOf(own)} ${text}`;
  });
  const grounds = compact([
    violations.length > 0 && `${plural(violations.length, 'violation')} in ${cellsOf(violations)}`,
    ...limited,
    native > 0 && plural(native, 'native conflict'),
    amongVias > 0 && `${plural(amongVias, 'native conflict')} among vias`,
    waived > 0 && `${plural(waived, 'violation')} waived`,
  ]);
  return grounds.join(', ') || 'no violation and no conflict';
}
