// The list of the instances that have changed, in the order that the user has chosen.
import { untrack } from 'svelte';
import { z } from 'zod';
import type { MoveRow } from '../../../src-main/tools/legalize/report/moves.ts';
import type { Kept } from '../../app/kept.svelte.ts';
import { compareNames } from '../../app/text.ts';
import type { Placement } from './placement.svelte.ts';

const order = z.object({ column: z.enum(['instance', 'distance', 'cause']), reversed: z.boolean() });

export type MoveColumn = z.output<typeof order>['column'];

const CAUSE_WORDS = {
  conflict: 'conflict',
  violation: 'illegal',
  pushed: 'pushed',
  neighbor: 'neighbour',
  wirelength: 'wire',
};

/** Why it is where it is, in a word. */
export const causeWord = ({ by, causes }: MoveRow): string =>
  by.at(-1) === 'hand' ? 'by hand' : causes.length > 0 ? CAUSE_WORDS[causes[0].kind] : 'unknown';

const ORDERS: Record<MoveColumn, (a: MoveRow, b: MoveRow) => number> = {
  instance: (a, b) => compareNames(a.instance, b.instance),
  distance: (a, b) => b.distance - a.distance,
  cause: (a, b) => compareNames(causeWord(a), causeWord(b)),
};

export class MovedCells {
  readonly isShown: Kept<boolean>;
  readonly order: Kept<z.output<typeof order>>;
  private readonly placement: Placement;

  /** Plain data: the `moves` of an export's report, each with the index of its instance. */
  readonly rows: (MoveRow & { index: number })[] = $derived.by(() => {
    const { placement } = this;
    const { column, reversed } = this.order.value;
    void placement.storedVersion;
    const rows = untrack(() => placement.changed.map((index) => ({ ...placement.moveOf(index), index })));
    return rows.sort((a, b) => (reversed ? -1 : 1) * ORDERS[column](a, b));
  });

  constructor(placement: Placement) {
    this.placement = placement;
    this.isShown = placement.library.kept('placement.showsMoves', z.boolean(), false);
    this.order = placement.library.kept('placement.order', order, { column: 'distance', reversed: false });
  }

  sortBy(column: MoveColumn): void {
    const now = this.order.value;
    this.order.value = { column, reversed: now.column === column && !now.reversed };
  }
}
