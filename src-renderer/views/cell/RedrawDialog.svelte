<!-- Redraws cells, and shows each before and after. Apply stores all of them as one command. -->
<script lang="ts">
  import { onDestroy, untrack } from 'svelte';
  import { compact, sum } from '../../../src-main/base/collections.ts';
  import { count, plural } from '../../../src-main/base/text.ts';
  import { isEmptyEdit } from '../../../src-main/db/edit.ts';
  import type { CellEdit } from '../../../src-main/db/edit.ts';
  import { isLele } from '../../../src-main/db/rules.ts';
  import type { ShownRepair } from '../../../src-main/tools/prepare/workbench/repairs.ts';
  import { CURE_KINDS, CURE_TITLES, LELE_CURES, SADP_CURES } from '../../../src-main/tools/repair/model.ts';
  import type { CureKind } from '../../../src-main/tools/repair/model.ts';
  import { app } from '../../app/app.svelte.ts';
  import { Job } from '../../app/jobs.svelte.ts';
  import { notices } from '../../app/notices.svelte.ts';
  import CellName from '../../ui/CellName.svelte';
  import Modal from '../../ui/Modal.svelte';
  import Working from '../../ui/Working.svelte';
  import RedrawnCell from './RedrawnCell.svelte';

  let { cells }: { cells: string[] } = $props();

  const { library } = untrack(() => app.workspace!);
  const job = new Job('The search was cancelled.');
  // On two masks, far fewer cells can be cured without trim cuts.
  let alsoAllowed = $state<CureKind[]>(isLele(library.rules.pins) ? [] : ['cut']);
  let repairs = $state.raw<ShownRepair[]>();
  let chosen = $state<string>();

  const isChanged = ({ edit }: ShownRepair): boolean => !isEmptyEdit(edit);
  const errorsLeft = ({ maskErrors }: ShownRepair): number => maskErrors?.[1] ?? 0;
  const hasFaults = (repair: ShownRepair): boolean => !!repair.reason || repair.after + errorsLeft(repair) > 0;
  const whyLeft = (repair: ShownRepair): string =>
    repair.reason ??
    `no cure was found${errorsLeft(repair) > 0 ? ` for its ${plural(errorsLeft(repair), 'SADP mask error')}` : ''}`;
  const changed = $derived(repairs?.filter(isChanged) ?? []);
  const resisting = $derived(repairs?.filter((one) => !isChanged(one) && hasFaults(one)) ?? []);
  const listed = $derived([...changed, ...resisting]);
  const shown = $derived(listed.find(({ name }) => name === chosen) ?? listed.at(0));
  const subject = (names: string[]): string => (names.length === 1 ? names[0] : plural(names.length, 'cell'));

  function summary(all: ShownRepair[]): string {
    const [before, after] = (['before', 'after'] as const).map((side) => sum(all.map((repair) => repair[side])));
    const sound = all.length - listed.length;
    const counts = compact([
      `${count(changed.length)} changed`,
      resisting.length > 0 && `${count(resisting.length)} left as drawn`,
      sound > 0 && `${count(sound)} with nothing to cure`,
    ]);
    const unprintable = all.filter((repair) => errorsLeft(repair) > 0).length;
    const masks = unprintable > 0 ? ` SADP mask errors are left in ${plural(unprintable, 'cell')}.` : '';
    return `${plural(before, 'native conflict')} before and ${count(after)} after. Cells: ${counts.join(', ')}.${masks}`;
  }

  // A change of the library outdates what is shown.
  $effect(() => {
    void library.history;
    const kinds = CURE_KINDS.filter((kind) => kind === 'reroute' || alsoAllowed.includes(kind));
    repairs = undefined;
    if (!library.hasGds) return;
    untrack(() =>
      job.run(async (signal) => {
        await library.saved();
        const found = await library.job('Redrawing', 'repairs', { cells, kinds }, signal);
        if (!signal.aborted) repairs = found;
      }),
    );
  });
  onDestroy(() => job.cancel());

  async function apply(): Promise<void> {
    if (changed.length === 0) return;
    const edits = changed.map(({ name, edit }): [string, CellEdit] => [name, edit]);
    const verb = changed.some(({ redraw }) => redraw) ? 'Redraw' : 'Cure';
    const label = `${verb} ${subject(edits.map(([name]) => name))}`.slice(0, 500);
    app.closeDialog();
    if (await library.change('edit', { label, edits })) notices.tell(`Done: ${label}`, 'good');
  }
</script>

<Modal title="Redraw {subject(cells)}" width={library.hasGds ? (cells.length > 1 ? 1120 : 900) : 520} submit={apply}>
  {#if library.hasGds}
    <div class="row wrap">
      <span class="soft grow">New contacts and metal, with the same outline, transistors, rails and pins.</span>
      <span class="soft">Also allow</span>
      {#each isLele(library.rules.pins) ? LELE_CURES : SADP_CURES as kind (kind)}
        <label class="row"><input type="checkbox" value={kind} bind:group={alsoAllowed} />{CURE_TITLES[kind]}</label>
      {/each}
    </div>
  {:else}
    <p class="message warn" role="alert">
      Redrawing moves contacts, so it needs the GDSII of the cells. Add that to the library with Ctrl+I.
    </p>
  {/if}
  {#if job.error}<p class="message bad" role="alert">{job.error}</p>{/if}
  {#if repairs}
    {#if cells.length > 1}<p role="status">{summary(repairs)}</p>{/if}
    <div class="result">
      {#if cells.length > 1 && shown}
        <ul aria-label="Cells">
          {#each listed as repair (repair.name)}
            <li>
              <button type="button" class="line" aria-pressed={repair === shown} onclick={() => (chosen = repair.name)}>
                <span class="grow">
                  <span class="row">
                    <b class="grow clip"><CellName name={repair.name} /></b>
                    <span class={['tag', 'number', { warn: hasFaults(repair) }]}>
                      {isChanged(repair) ? `${repair.before} → ${repair.after}` : 'resists'}
                    </span>
                  </span>
                  {#if repair.reason}<span class="soft reason">{repair.reason}</span>{/if}
                </span>
              </button>
            </li>
          {/each}
        </ul>
      {/if}
      <div class="stack grow">
        {#if !shown}
          <p class="message">Nothing needs redrawing: there is no native conflict, and no cell lacks access.</p>
        {:else if isChanged(shown)}
          {#key shown}<RedrawnCell {library} repair={shown} />{/key}
        {:else}
          <p class="message warn" role="alert">{shown.name} is left as it is: {whyLeft(shown)}.</p>
        {/if}
      </div>
    </div>
    {#if changed.length > 0}
      <p class="soft">A changed cell loses its locked masks, and needs DRC, LVS and new timing data.</p>
    {/if}
  {/if}
  {#snippet buttons()}
    {#if job.isRunning}<Working {job} />{/if}
    <button type="button" onclick={app.closeDialog}>{job.isRunning || changed.length > 0 ? 'Cancel' : 'Close'}</button>
    <button class="primary" disabled={changed.length === 0}>Apply</button>
  {/snippet}
</Modal>

<style>
  .result {
    display: flex;
    gap: 12px;
    align-items: flex-start;
  }
  ul {
    flex: none;
    width: 250px;
    max-height: 48vh;
    overflow-y: auto;
  }
  label {
    margin-left: 6px;
  }
  .reason {
    display: block;
    overflow-wrap: anywhere;
  }
</style>
