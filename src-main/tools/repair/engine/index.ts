// The cures of a cell's native conflicts: all of them for one conflict, or one after another for the whole cell.
import { minBy, range, unique, uniqueBy } from '../../../base/collections.ts';
import type { ClosePair } from '../../../db/coloring.ts';
import { editBetween, isMark } from '../../../db/edit.ts';
import type { Box } from '../../../db/edit.ts';
import { isLele } from '../../../db/rules.ts';
import { meets } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import type { CellPrinter } from '../../coloring/index.ts';
import { LELE_CURES, SADP_CURES } from '../model.ts';
import type { CellRepair, Cure, CureKind, OfferedCure, RepairInput } from '../model.ts';
import { CellUnderRepair } from './cell-under-repair.ts';
import type { Proposal, RepairState } from './cell-under-repair.ts';
import { cutProposals } from './cut.ts';
import { spreadForMasks } from './mask-errors.ts';
import type { Cured } from './mask-errors.ts';
import { spreadProposals } from './spread.ts';
import { causesIn, stitchProposals, stitchSetProposals } from './stitch.ts';

const MAX_OFFERS = 3;
/** Under SADP, so many of the cheapest cuts are compared by their masks. */
const CUTS_COMPARED = 6;

interface Step {
  cure: Cure;
  state: RepairState;
}

/** For each kind, the cheapest cures among the features that meet `around`: those that force a conflict. */
export function curesFor(input: RepairInput, around: readonly Rect[]): OfferedCure[] {
  const underRepair = new CellUnderRepair(input);
  const { start, given, printer } = underRepair;
  const errorsAfter = ({ cure, state }: Step): number | undefined =>
    state.conflicts === 0 && cure.kind !== 'stitch' ? printer?.errorCount(state) : undefined;
  const isIn = (feature: number): boolean => meets(start.features[feature].rects, around);
  return (isLele(input.rules.pins) ? LELE_CURES : [...SADP_CURES, 'stitch' as const]).flatMap((kind) =>
    uniqueBy(
      targetsOf(underRepair, start, kind)
        .filter((target) => target.features.every(isIn))
        .flatMap((target) => firstCure(underRepair, start, target) ?? []),
      ({ cure }) => `${cure.features.join()} ${cure.where.join()}`,
    )
      .sort((a, b) => b.cure.cured - a.cure.cured || a.cure.cost - b.cure.cost)
      .slice(0, MAX_OFFERS)
      .map((step) => ({ ...step.cure, edit: editBetween(given, step.state.boxes), maskErrors: errorsAfter(step) }))
      .sort((a, b) => b.cured - a.cured || (a.maskErrors ?? 0) - (b.maskErrors ?? 0)),
  );
}

export function repairCell(input: RepairInput, kinds: readonly CureKind[]): CellRepair {
  const underRepair = new CellUnderRepair(input);
  const { start, given, printer } = underRepair;
  const plain = withFewestConflicts(underRepair, kinds);
  const isPrinted = printer && plain.state.conflicts === 0;
  const { state, cures } = isPrinted ? withFewerMaskErrors(underRepair, printer, plain, kinds) : plain;
  return {
    before: start.conflicts,
    after: state.conflicts,
    cures,
    edit: editBetween(given, cures.length > 0 ? state.boxes : given),
    ...(isPrinted && { maskErrors: [printer.errorCount(start), printer.errorCount(state)] }),
  };
}

/** Under LELE a stitch leaves the drawn metal as it is, so other cures are made only where they leave fewer conflicts. */
function withFewestConflicts(underRepair: CellUnderRepair, kinds: readonly CureKind[]): Cured {
  if (!isLele(underRepair.input.rules.pins) || !kinds.includes('stitch') || kinds.length === 1)
    return repairInTurn(underRepair, kinds);
  const stitched = repairInTurn(underRepair, ['stitch']);
  if (stitched.state.conflicts === 0) return stitched;
  return minBy([stitched, repairInTurn(underRepair, kinds)], ({ state }) => state.conflicts)!;
}

/** The cuts are chosen again for their masks, and then metal moves at the errors that are left. */
function withFewerMaskErrors(
  underRepair: CellUnderRepair,
  printer: CellPrinter,
  plain: Cured,
  kinds: readonly CureKind[],
): Cured {
  const ways = [plain];
  if (kinds.includes('cut') && plain.cures.length > 0 && printer.errorCount(plain.state) > 0) {
    const weightOf = ({ state }: Step): number => printer.estimate(state).weight;
    // A cut may print better than the spread that came before it.
    const orders = uniqueBy([unique(['cut' as const, ...kinds]), kinds], String);
    ways.push(...orders.map((order) => repairInTurn(new CellUnderRepair(underRepair.input), order, weightOf)));
  }
  const cured = ways.filter(({ state }) => state.conflicts === 0);
  const best = minBy(cured, ({ state }) => printer.errorCount(state))!;
  const { contacts } = underRepair.input;
  if (!kinds.includes('spread') || !contacts) return best;
  const spread = spreadForMasks(underRepair, printer, best, { contacts, isHarmless: underRepair.harmlessTest() });
  // New timing data for a cell that had no conflict is worth it only if the cell then prints.
  return best.cures.length > 0 || printer.errorCount(spread.state) === 0 ? spread : best;
}

/** Greedy: kind after kind, it takes the cheapest cure for as long as there is one, or the cut of least `weightOf`. */
function repairInTurn(
  underRepair: CellUnderRepair,
  kinds: readonly CureKind[],
  weightOf?: (cut: Step) => number,
): Cured {
  let state = underRepair.start;
  const cures: Cure[] = [];
  for (const kind of kinds) {
    const tried = new Set<string>();
    while (state.conflicts > 0) {
      const steps = nextCures(underRepair, state, kind, tried, kind === 'cut' && weightOf ? CUTS_COMPARED : 1);
      const step = steps.length > 1 ? minBy(steps, weightOf!) : steps.at(0);
      if (!step) break;
      cures.push(step.cure);
      state = step.state;
    }
  }
  // A later cure can leave an earlier cut with nothing to separate.
  for (const cure of cures.filter(({ kind }) => kind === 'cut' && cures.at(-1)!.kind !== 'cut')) {
    const isOwn = (box: Box): boolean => isMark(box) && cure.where.includes(box.rect);
    const without = underRepair.stateOf(state.boxes.filter((box) => !isOwn(box)));
    if (without.conflicts > state.conflicts) continue;
    state = without;
    cures.splice(cures.indexOf(cure), 1);
    cures.at(-1)!.cured += cure.cured;
  }
  return { state, cures };
}

/** A close pair to separate, or a feature to split. */
interface Target {
  features: number[];
  /** A guess at the cost, to order the targets by. */
  rank: number;
  proposals: () => Proposal[];
}

function targetsOf(underRepair: CellUnderRepair, state: RepairState, kind: CureKind): Target[] {
  if (kind === 'stitch') {
    const single = range(state.features.length).map((index) => ({
      features: [index],
      rank: 0,
      proposals: () => stitchProposals(underRepair, state, index),
    }));
    const causes = isLele(underRepair.input.rules.pins) ? causesIn(underRepair, state) : [];
    const sets = causes.map((cause) => ({
      features: cause,
      rank: 1,
      proposals: () => stitchSetProposals(underRepair, state, cause),
    }));
    return [...single, ...sets];
  }
  const target = (pair: ClosePair): Target => {
    const cuts = kind === 'cut' ? cutProposals(underRepair, state, pair) : undefined;
    const mayHelp = (): boolean => cuts?.length !== 0 && underRepair.isCritical(state, pair);
    return {
      features: [pair.a, pair.b],
      rank: cuts?.at(0)?.cost ?? -pair.distance,
      proposals: () => (mayHelp() ? (cuts ?? spreadProposals(underRepair, state, pair)) : []),
    };
  };
  return state.close.filter(({ stitch }) => !stitch).map(target);
}

/** A target that gave no cure is not tried again while its features stay as they are. */
function nextCures(
  underRepair: CellUnderRepair,
  state: RepairState,
  kind: CureKind,
  tried: Set<string>,
  most: number,
): Step[] {
  const steps: Step[] = [];
  for (const target of targetsOf(underRepair, state, kind).sort((a, b) => a.rank - b.rank)) {
    const key = target.features.map((index) => state.features[index].rects.join()).join('|');
    const step = tried.has(key) ? undefined : firstCure(underRepair, state, target);
    if (!step) tried.add(key);
    else if (steps.push(step) === most) break;
  }
  return steps;
}

function firstCure(underRepair: CellUnderRepair, before: RepairState, target: Target): Step | undefined {
  for (const proposal of target.proposals().sort((a, b) => a.cost - b.cost)) {
    const state = underRepair.attempt(before, proposal);
    const { kind, features, cost, where } = proposal;
    if (state) return { state, cure: { kind, features, cost, where, cured: before.conflicts - state.conflicts } };
  }
  return undefined;
}
