<script lang="ts">
  import { count } from '../../../src-main/base/text.ts';
  import { VERDICT_TITLES, VERDICT_TONES } from '../../../src-main/db/verdict.ts';
  import type { RoutesView } from '../../../src-main/tools/route/workbench/model.ts';
  import Action from '../../ui/Action.svelte';
  import Section from '../../ui/Section.svelte';
  import { nameOf, PATTERNINGS } from './form.svelte.ts';
  import type { Routing } from './routing.svelte.ts';

  let { routing }: { routing: Routing } = $props();

  const { form, stored, compared } = $derived(routing);
  const both = $derived([stored.current, compared?.current].map((own) => (own?.judgement ? own : undefined)));

  const ROWS: Record<string, (figures: RoutesView['figures']) => string> = {
    'Not routed': ({ unrouted }) => count(unrouted),
    Violations: ({ violations }) => count(violations),
    Wire: ({ wire }) => wire,
    Vias: ({ vias }) => count(vias),
    Doubled: ({ doubled = 0 }) => count(doubled),
    Stitches: ({ stitches }) => count(stitches),
    Passes: ({ passes }) => count(passes.length),
  };
</script>

<Section title="Compare">
  {#if compared}
    <table class="number">
      <thead>
        <tr>
          <td></td>
          {#each [stored, compared] as { shown }, i (i)}<th scope="col">{shown && nameOf(shown.settings)}</th>{/each}
        </tr>
      </thead>
      <tbody>
        <tr>
          <th scope="row">Verdict</th>
          {#each both as own, i (i)}
            {const verdict = $derived(own?.judgement?.verdict)}
            <td class={verdict && VERDICT_TONES[verdict]} title={own?.judgement?.grounds}>
              {verdict ? VERDICT_TITLES[verdict] : '?'}
            </td>
          {/each}
        </tr>
        {#each Object.entries(ROWS) as [name, text] (name)}
          <tr>
            <th scope="row">{name}</th>
            {#each both as own, i (i)}<td>{own ? text(own.figures) : '?'}</td>{/each}
          </tr>
        {/each}
      </tbody>
    </table>
    {#each both as own, i (i)}
      {#if own?.figures.ofMethod}<p class="soft small"><b>{nameOf(own.settings)}:</b> {own.figures.ofMethod}</p>{/if}
    {/each}
    {#if compared.job.error}<p class="message warn" role="alert">{compared.job.error}</p>{/if}
    <div class="row">
      <Action id="adoptCompared" text="Adopt {compared.shown ? nameOf(compared.shown.settings) : ''}" class="grow" />
      <Action id="endComparison" text="End" />
    </div>
  {/if}
  <div class="row">
    <select class="grow" aria-label="Method to compare with" bind:value={form.rival}>
      {#each PATTERNINGS as patterning (patterning)}<option value={patterning}>{nameOf(patterning)}</option>{/each}
    </select>
    <Action id="compare" text="Side by side" />
  </div>
  {#if !form.settings(form.rival) && form.rival !== form.patterning}
    <p class="message bad">A weight of {nameOf(form.rival)} is no number. Choose that method above, and correct it.</p>
  {/if}
</Section>

<style>
  table {
    width: 100%;
    border-collapse: collapse;
    text-align: right;
  }
  th,
  td {
    padding: 1px 0 1px 6px;
  }
  [scope='col'] {
    font-weight: 600;
  }
  [scope='row'] {
    padding-left: 0;
    color: var(--soft);
    font-weight: 400;
    text-align: left;
  }
</style>
