// The Library view's table: its order, its filters and its selection.
import { SvelteSet } from 'svelte/reactivity';
import { validShare } from '../../../src-main/db/access.ts';
import type { Entry } from '../../app/library.svelte.ts';
import { compareNames } from '../../app/text.ts';
import { ViewState } from '../../app/workspace.svelte.ts';
import { matcher } from '../../ui/list.ts';
import { Scenarios } from './scenarios.svelte.ts';

export interface Filter {
  label: string;
  test: (entry: Entry) => boolean;
}

const FILTERS: Filter[] = [
  { label: 'All cells', test: () => true },
  { label: 'Without access', test: ({ access }) => access?.value?.valid === 0 },
  {
    label: 'Reached only by optimisation',
    test: ({ access }) => access?.value?.conventional === 0 && access.value.valid > 0,
  },
  { label: 'With native conflicts', test: ({ coloring }) => (coloring?.value?.nativeConflicts ?? 0) > 0 },
  { label: 'Edited', test: ({ edit }) => edit !== undefined },
  { label: 'Not handled', test: ({ access, coloring }) => (access?.error ?? coloring?.error) !== undefined },
];

/** Each puts the worst first. A cell without the figure comes last either way. */
const ORDERS = {
  name: ({ name }: Entry) => name,
  combinations: ({ access }: Entry) => access?.value && -access.value.combinations,
  before: ({ access }: Entry) => access?.value && access.value.conventional / (access.value.combinations || 1),
  access: ({ access }: Entry) => access?.value && validShare(access.value),
  weakest: ({ access }: Entry) => access?.value?.weakest?.valid,
  pg: ({ coloring }: Entry) => coloring?.value?.pgType,
  abut: ({ coloring: { value } = { error: '' } }: Entry) =>
    value && -[value.left, value.right].reduce((rank, type) => rank + ['safe', 'free', 'unknown'].indexOf(type), 0),
  conflicts: ({ coloring }: Entry) => coloring?.value && -coloring.value.nativeConflicts,
};

export type Column = keyof typeof ORDERS;

export class Table extends ViewState {
  text = $state('');
  /** In pixels. */
  scrolled = $state(0);
  filter = $state.raw(FILTERS[0]);
  order = $state.raw<{ column: Column; reversed: boolean }>({ column: 'name', reversed: false });
  readonly selected = new SvelteSet<string>();
  readonly scenarios = new Scenarios(this.library);
  readonly filters: Filter[] = FILTERS.toSpliced(1, 0, {
    label: 'With violations',
    test: ({ name }) => this.library.violations.has(name),
  });

  readonly rows: Entry[] = $derived.by(() => {
    const { column, reversed } = this.order;
    const compare = (a: Entry, b: Entry): number => {
      const [p, q] = [ORDERS[column](a), ORDERS[column](b)];
      if (p === undefined || q === undefined) return Number(p === undefined) - Number(q === undefined);
      return (reversed ? -1 : 1) * (typeof p === 'string' ? compareNames(p, q as string) : p - (q as number));
    };
    return this.library.entries.filter(matcher(this.text)).filter(this.filter.test).sort(compare);
  });

  readonly names: string[] = $derived(this.rows.map(({ name }) => name));

  override close(): void {
    this.scenarios.job.cancel();
  }

  sortBy(column: Column): void {
    this.order = { column, reversed: this.order.column === column && !this.order.reversed };
  }

  select(names: readonly string[], on: boolean): void {
    for (const name of names) this.selected[on ? 'add' : 'delete'](name);
  }
}
