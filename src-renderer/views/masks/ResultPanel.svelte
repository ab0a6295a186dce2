<script lang="ts">
  import { count, listOf, plural } from '../../../src-main/base/text.ts';
  import { VERDICT_TONES } from '../../../src-main/db/verdict.ts';
  import { proofOf, worstFirst } from '../../../src-main/tools/masks/text.ts';
  import type { MaskSummary } from '../../../src-main/tools/masks/workbench/run.ts';
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import Action from '../../ui/Action.svelte';
  import CellName from '../../ui/CellName.svelte';
  import Section from '../../ui/Section.svelte';
  import Stepper from '../../ui/Stepper.svelte';
  import Verdict from '../../ui/Verdict.svelte';
  import WaiveButton from '../../ui/WaiveButton.svelte';
  import type { Masks } from './masks.svelte.ts';

  let { workspace, masks, summary }: { workspace?: Workspace; masks: Masks; summary: MaskSummary } = $props();

  const LISTS = [
    ['violations', 'violation'],
    ['remarks', 'remark'],
  ] as const;
  const MAX_WORST = 5;

  const { figures, titles, optimal, marks, sheets, skipped, notes } = $derived(summary);
  const notClean = $derived(sheets.filter((sheet) => sheet.verdict !== 'clean').sort(worstFirst));
</script>

<Section title="Result">
  <Verdict {...summary} />
  <dl class="facts">
    {#each Object.entries(figures) as [name, value] (name)}
      <dt>{titles[name] ?? name}</dt>
      <dd data-figure={name}>{count(value)}</dd>
    {/each}
  </dl>
  <p class={optimal ? 'good' : 'soft'}>Search: {proofOf(summary)}.</p>
  {#each LISTS.filter(([list]) => marks[list].total > 0) as [list, one] (list)}
    {const { first, total } = $derived(marks[list])}
    {const chosen = $derived(masks.chosen?.list === list ? masks.chosen : undefined)}
    {const among = $derived(`${total > first.length ? 'the first ' : ''}${plural(first.length, one)}`)}
    <Stepper of={list} text={chosen ? `${count(chosen.index + 1)} of ${among}` : plural(total, one)} />
    {#if chosen}<p class={['message', { bad: list === 'violations' }]} role="note">{masks.mark?.message}</p>{/if}
    {#if chosen && masks.mark && list === 'violations' && workspace && masks.origin.kind !== 'layout'}
      <WaiveButton library={workspace.library} violation={{ ...masks.mark, cell: sheets[masks.mark.sheet].name }} />
    {/if}
  {/each}
  {#each notes as note, i (i)}<p class="soft note">{note}</p>{/each}
  {#if masks.answer?.canStore}<Action id="storeTemplates" text="Store the templates" />{/if}
</Section>
{#if masks.origin.kind === 'cells'}
  <Section title="Cells" aside="{count(notClean.length)} of {count(sheets.length)} not clean">
    {#if notClean.length > 0}
      <div>
        {#each notClean.slice(0, MAX_WORST) as { name, verdict, problems, leftOut } (name)}
          <button class="line" aria-pressed={masks.scene?.name === name} onclick={() => (workspace!.current = name)}>
            <CellName {name} class="grow" /><span class={['number', VERDICT_TONES[verdict]]}>
              {count(problems || leftOut)}
            </span>
          </button>
        {/each}
      </div>
    {/if}
    {#if skipped.length > 0}
      <p class="message warn">Left out: {listOf(skipped.map(({ name }) => name))}. {skipped[0].reason}</p>
    {/if}
  </Section>
{/if}

<style>
  .facts {
    grid-template-columns: minmax(0, 1fr) auto;
  }
  dd {
    font-weight: 600;
  }
  .note {
    overflow-wrap: anywhere;
  }
</style>
