// The Library view's table: its order, its filters and its selection.
import { z } from 'zod';
import { unique } from '../../../src-main/base/collections.ts';
import { ACCESS_ENGINES, ACCESS_METHODS, validShare } from '../../../src-main/db/access.ts';
import type { Entry, LibraryState } from '../../app/library.svelte.ts';
import { compareNames } from '../../app/text.ts';
import { ViewState } from '../../app/workspace.svelte.ts';
import { matcher } from '../../ui/list.ts';
import { binsOf, plainFilters, ruleFilter, ruleIn } from './filters.ts';
import type { Filter } from './filters.ts';
import { Scenarios } from './scenarios.svelte.ts';

/** Each puts the worst first. A cell without the figure comes last either way. */
const ORDERS = {
  name: ({ name }: Entry) => name,
  violations: ({ name }: Entry, { violations }: LibraryState) => -(violations.get(name)?.length ?? 0),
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

const order = z.object({ column: z.enum(Object.keys(ORDERS) as Column[]), reversed: z.boolean() });

const TICKED = 'Ticked';

export class Table extends ViewState {
  readonly text = this.library.kept('library.text', z.string(), '');
  /** The label of the filter in use. */
  readonly shown = this.library.kept('library.filter', z.string(), '');
  readonly order = this.library.kept('library.order', order, { column: 'name', reversed: false });
  readonly method = this.library.kept('library.method', z.enum(ACCESS_METHODS), 'joint');
  readonly engine = this.library.kept('library.engine', z.enum(ACCESS_ENGINES), 'native');
  private readonly ticks = this.library.kept('library.ticks', z.array(z.string()), []);
  /** In pixels. */
  scrolled = $state(0);
  readonly scenarios = new Scenarios(this.library);
  readonly bins = binsOf(this.library);

  readonly ticked: ReadonlySet<string> = $derived(new Set(this.ticks.value));

  /** Those of the list, with one for each rule that some cell breaks. */
  readonly filters: Filter[] = $derived.by(() => {
    const { library } = this;
    const rules = unique([...library.violations.values()].flat().map(({ rule }) => rule)).sort();
    const ticked = { label: TICKED, test: ({ name }: Entry) => this.ticked.has(name) };
    return [...plainFilters(library), ...rules.map((rule) => ruleFilter(library, rule)), ticked];
  });

  readonly filter: Filter = $derived.by(() => {
    const rule = ruleIn(this.shown.value);
    if (rule !== undefined) return ruleFilter(this.library, rule);
    const bars = Object.values(this.bins).flatMap((bins) => bins.flatMap((bin) => bin.bars));
    return [...this.filters, ...bars].find(({ label }) => label === this.shown.value) ?? this.filters[0];
  });

  readonly rows: Entry[] = $derived.by(() => {
    const { column, reversed } = this.order.value;
    const compare = (a: Entry, b: Entry): number => {
      const [p, q] = [a, b].map((entry) => ORDERS[column](entry, this.library));
      if (p === undefined || q === undefined) return Number(p === undefined) - Number(q === undefined);
      return (reversed ? -1 : 1) * (typeof p === 'string' ? compareNames(p, q as string) : p - (q as number));
    };
    return this.library.entries.filter(matcher(this.text.value)).filter(this.filter.test).sort(compare);
  });

  readonly names: string[] = $derived(this.rows.map(({ name }) => name));

  /** The ticked cells that the table lists, in the library's order. No action reaches any other. */
  readonly chosen: Entry[] = $derived.by(() => {
    const listed = new Set(this.names);
    return this.library.entries.filter(({ name }) => this.ticked.has(name) && listed.has(name));
  });

  /** How many more are ticked. */
  readonly hidden: number = $derived(
    this.library.entries.filter(({ name }) => this.ticked.has(name)).length - this.chosen.length,
  );

  override close(): void {
    this.scenarios.job.cancel();
  }

  sortBy(column: Column): void {
    const now = this.order.value;
    this.order.value = { column, reversed: now.column === column && !now.reversed };
  }

  showTicked(): void {
    [this.text.value, this.shown.value] = ['', TICKED];
  }

  untickAll(): void {
    this.ticks.value = [];
  }

  select(names: readonly string[], on: boolean): void {
    const changed = new Set(names);
    this.ticks.value = [...this.ticks.value.filter((name) => !changed.has(name)), ...(on ? changed : [])];
  }
}
