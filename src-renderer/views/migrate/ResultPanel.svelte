<script lang="ts">
  import { count, plural } from '../../../src-main/base/text.ts';
  import { fallbackText } from '../../../src-main/tools/migrate/model.ts';
  import type { CellComparison } from '../../../src-main/tools/migrate/workbench.ts';
  import type { Entry } from '../../app/library.svelte.ts';
  import Figure from '../../ui/Figure.svelte';
  import Section from '../../ui/Section.svelte';

  let { comparison, drawn, isStale }: { comparison: CellComparison; drawn: Entry; isStale: boolean } = $props();

  const NETLIST = { equal: 'As in the netlist.', differs: 'Unlike the netlist.', absent: 'Not in the netlist.' };

  const { row, migrated, nativeConflicts } = $derived(comparison);
</script>

{#if migrated}
  {const { transistors, optimal, fallback, area, sites, width, split, cdl } = $derived(row)}
  <div class={{ stale: isStale }}>
    <Section title="Result">
      {#snippet aside()}
        <span class={['tag', { good: optimal }]} title="Among the routes that the exact method lists">
          {optimal ? 'proved optimal' : 'not proved optimal'}
        </span>
      {/snippet}
      <p class="message good" role="status">
        <b>Same circuit.</b>
        {transistors ? `Its ${plural(transistors, 'transistor')} and all nets match` : 'It has no transistors'}, and the
        shapes keep the rules.
      </p>
      {#if cdl}
        <p class={['message', cdl.status === 'equal' ? 'good' : 'bad']}>
          <b>{NETLIST[cdl.status]}</b>
          {cdl.notes.join(' ')}
        </p>
      {/if}
      {#if fallback}<p class="message warn"><b>Fell back</b> on {fallbackText(fallback)}.</p>{/if}
      <table class="number" aria-label="Before and after">
        <thead><tr><td></td><th>Drawn</th><th>Migrated</th></tr></thead>
        <tbody>
          <tr><th>Area, µm²</th><td>{area.before.toFixed(3)}</td><td>{area.after!.toFixed(3)}</td></tr>
          <tr><th>Width, sites</th><td>{sites.before}</td><td>{sites.after}</td></tr>
          <tr><th>Width, nm</th><td>{count(width.before)}</td><td>{count(width.after!)}</td></tr>
          <tr title="Each under its own rules">
            <th>Native conflicts</th>
            {#each [drawn.fresh ? drawn.coloring?.value?.nativeConflicts : undefined, nativeConflicts] as found, side (side)}
              <td class={{ good: found === 0, bad: found }}>{found ?? '–'}</td>
            {/each}
          </tr>
        </tbody>
      </table>
      <div class="row">
        <Figure label="Wirelength" value="{count(row.wirelength!)} nm" note="of M1 and M2" />
        <Figure label="Pin access" value={row.pinAccess!.toFixed(1)} note="more is better" />
      </div>
      <p class="soft">
        Tracks: {split!.p} P, {split!.middle} M, {split!.n} N. {plural(row.dummyColumns!, 'dummy column')}.
      </p>
    </Section>
  </div>
{/if}

<style>
  table {
    border-spacing: 0;
    text-align: right;
    white-space: nowrap;
  }
  th {
    color: var(--soft);
    font-weight: 400;
  }
  tbody th {
    text-align: left;
  }
  tbody :is(th, td) {
    padding: 2px 0;
    border-top: 1px solid var(--line);
  }
  tbody td:last-child {
    font-weight: 600;
  }
</style>
