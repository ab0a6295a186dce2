// `spread` for a cell without conflicts whose SADP masks have errors: it moves edges where the mask step marks them.
import { minBy, range } from '../../../base/collections.ts';
import type { Box } from '../../../db/edit.ts';
import { grow, meets } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import type { CellPrinter, Estimate } from '../../coloring/index.ts';
import type { Cure } from '../model.ts';
import type { CellUnderRepair, Proposal, RepairState } from './cell-under-repair.ts';
import { reshapeProposals, spreadProposals } from './spread.ts';

const ROUNDS = 6;
/** For the estimates of one cell, in rectangles drawn. */
const WORK = 3000;
/** In the estimate's weight, which is about a number of errors. */
const LEAST_GAIN = 0.3;
/** The estimate misses some errors. Where no more than `errors` are left, so many `moves` go through the mask step itself. */
const LAST = { errors: 2, moves: 8 };

export interface Cured {
  state: RepairState;
  cures: Cure[];
}

interface Move {
  proposal: Proposal;
  state: RepairState;
  estimate: Estimate;
}

/** What a move must not harm. */
export interface Guards {
  contacts: readonly Rect[];
  isHarmless: (boxes: Box[]) => boolean;
}

/** Each round makes the most promising move at each error. The result has fewer errors, or is the start. */
export function spreadForMasks(
  underRepair: CellUnderRepair,
  printer: CellPrinter,
  start: Cured,
  guards: Guards,
): Cured {
  const [first] = printer.best(start.state);
  let { errors } = first;
  let [best, fewest] = [start, errors.length];
  let [now, estimate] = [start, printer.estimate(start.state, first.masks)];
  let limit = printer.work + WORK;

  let trials = LAST.moves;

  /** The most promising first. */
  const movesAt = (place: Rect): Move[] =>
    proposalsAt(underRepair, printer, now.state, place, guards.contacts)
      .flatMap((proposal) => {
        const state = printer.work < limit ? underRepair.withoutNewFaults(now.state, proposal.boxes) : undefined;
        return state ? [{ proposal, state, estimate: printer.estimateAfter(state, estimate) }] : [];
      })
      .sort((a, b) => a.estimate.weight - b.estimate.weight || a.proposal.cost - b.proposal.cost);
  const errorsAfter = (move: Pick<Move, 'state' | 'estimate'>): Rect[] => {
    const spent = printer.work;
    const found = printer.errorsOf(move.state, move.estimate.masks);
    limit += printer.work - spent;
    return found;
  };
  const promises = (move: Move): boolean => move.estimate.weight <= estimate.weight - LEAST_GAIN;
  const proves = (move: Move): boolean => trials-- > 0 && errorsAfter(move).length < errors.length;

  for (let round = 0; round < ROUNDS && fewest > 0; round++) {
    const before = now;
    for (const place of errors) {
      const moves = printer.work < limit ? movesAt(place) : [];
      const isHarmless = ({ state }: Move): boolean => guards.isHarmless(state.boxes);
      const isLast = errors.length <= LAST.errors && now === before;
      const move =
        moves.filter(promises).slice(0, 3).find(isHarmless) ??
        (isLast ? moves.slice(0, LAST.moves / errors.length).find((own) => proves(own) && isHarmless(own)) : undefined);
      if (!move) continue;
      const { kind, features, cost, where } = move.proposal;
      now = { state: move.state, cures: [...now.cures, { kind, features, cost, where, cured: 0 }] };
      ({ estimate } = move);
    }
    if (now === before) break;
    errors = errorsAfter({ state: now.state, estimate });
    if (errors.length < fewest) [best, fewest] = [now, errors.length];
  }
  // The export chooses its colouring afresh, so that choice has the last word.
  return minBy([start, best], ({ state }) => printer.errorCount(state))!;
}

/** The features at a place are reshaped, or taken apart from their neighbours so that both may be mandrels. */
function proposalsAt(
  underRepair: CellUnderRepair,
  { step: { rules } }: CellPrinter,
  state: RepairState,
  place: Rect,
  contacts: readonly Rect[],
): Proposal[] {
  const window = grow(place, rules.overlay + rules.grid);
  const near = range(state.features.length).filter((i) => meets(state.features[i].rects, [window]));
  const pairs = state.close.filter(({ where }) => meets([grow(where, rules.grid)], [window]));
  return [
    ...near.flatMap((feature) => reshapeProposals(underRepair, state, feature, { window, rules, contacts })),
    ...pairs.flatMap((pair) => spreadProposals(underRepair, state, pair, contacts).slice(0, 2)),
  ];
}
