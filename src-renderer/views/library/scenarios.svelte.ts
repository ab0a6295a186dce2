// What each number of masks would leave of the library's conflicts, with and without cures.
import { SvelteMap } from 'svelte/reactivity';
import { plural } from '../../../src-main/base/text.ts';
import { editKey } from '../../../src-main/db/edit.ts';
import { MASK_RANGE, masksUpTo } from '../../../src-main/db/rules.ts';
import type { Scenario, ScenarioResult } from '../../../src-main/tools/prepare/workbench/repairs.ts';
import { LELE_CURES, SADP_CURES } from '../../../src-main/tools/repair/model.ts';
import type { CureKind } from '../../../src-main/tools/repair/model.ts';
import { Job } from '../../app/jobs.svelte.ts';
import type { LibraryState } from '../../app/library.svelte.ts';
import { notices } from '../../app/notices.svelte.ts';

const keyOf = ({ masks, kinds }: Scenario): string => `${masks} ${kinds.join()}`;

export class Scenarios {
  readonly job = new Job();
  /** The row that is being computed. */
  current = $state.raw<Scenario>();
  private readonly library: LibraryState;
  private readonly results = new SvelteMap<string, { basis: string; result: ScenarioResult }>();

  /** Without GDSII no metal can move, which leaves cuts and stitches. */
  readonly rows: Scenario[] = $derived.by(() =>
    masksUpTo(MASK_RANGE[1])
      .filter((masks) => masks >= MASK_RANGE[0])
      .flatMap((masks) => {
        const local = masks > 2 ? LELE_CURES : SADP_CURES;
        const kinds: CureKind[] = this.library.hasGds
          ? [...local, 'reroute']
          : local.filter((kind) => kind !== 'spread');
        return [
          { masks, kinds: [] },
          { masks, kinds },
        ];
      }),
  );

  /** All that the rows depend on, which the library's own number of masks is not. */
  private readonly basis: string = $derived.by(() => {
    const { rules, entries } = this.library;
    return JSON.stringify([
      { ...rules, pins: { ...rules.pins, masks: undefined, process: rules.pins.process === 'lele' } },
      entries.map(({ edit }) => editKey(edit)),
    ]);
  });

  /** The quickest first: without cures, and with more masks. */
  readonly lacking: Scenario[] = $derived(
    this.rows.filter((row) => !this.resultOf(row)).sort((a, b) => a.kinds.length - b.kinds.length || b.masks - a.masks),
  );

  constructor(library: LibraryState) {
    this.library = library;
  }

  resultOf(row: Scenario): ScenarioResult | undefined {
    const known = this.results.get(keyOf(row));
    return known?.basis === this.basis ? known.result : undefined;
  }

  isCurrent(row: Scenario): boolean {
    return this.job.isRunning && !!this.current && keyOf(this.current) === keyOf(row);
  }

  /** An edit that overtakes a row has it computed again, which is quick for the cells that stay as they were. */
  compute(): Promise<void> {
    const { library } = this;
    return this.job.run(async (signal) => {
      await library.saved();
      while ((this.current = this.lacking.at(0))) {
        const { current: row, basis } = this;
        const title = `${row.masks} masks, ${row.kinds.length > 0 ? 'with' : 'without'} cures`;
        const result = await library.job(title, 'tryScenario', row, signal);
        await library.saved();
        if (basis === this.basis) this.results.set(keyOf(row), { basis, result });
      }
    });
  }

  async adopt(row: Scenario): Promise<void> {
    const { library } = this;
    this.job.cancel();
    const update = await library.command(() => library.job('Adopting', 'adoptScenario', row));
    const cured = update?.cells ? `, and cures in ${plural(update.cells.length, 'more cell')}` : '';
    if (update) notices.tell(`The library has ${row.masks} masks${cured}.`);
  }
}
