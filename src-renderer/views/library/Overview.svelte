<!-- The library as a whole. -->
<script lang="ts">
  import { count, plural } from '../../../src-main/base/text.ts';
  import { policyOf } from '../../../src-main/db/coloring.ts';
  import { maskCount } from '../../../src-main/db/rules.ts';
  import type { LibraryState } from '../../app/library.svelte.ts';
  import Figure from '../../ui/Figure.svelte';
  import Section from '../../ui/Section.svelte';
  import Histogram from './Histogram.svelte';
  import ScenarioTable from './ScenarioTable.svelte';
  import type { Table } from './table.svelte.ts';

  let { library, table }: { library: LibraryState; table: Table } = $props();

  const { entries, analysis, view } = $derived(library);
  const standard = $derived(entries.filter(({ cell }) => cell.inRows));
  const reached = $derived(entries.filter(({ access }) => access?.value?.valid).length);
  // A short joins two features, and so takes their conflict away.
  const colorable = $derived(
    entries.filter(({ name, coloring }) => coloring?.value?.nativeConflicts === 0 && !library.isUnfit(name)).length,
  );
  const good = $derived(library.judged?.value?.verdict === 'clean' ? 'good' : undefined);
  const estimated = $derived(entries.filter(({ access }) => access?.value?.exact === false).length);
</script>

<ScenarioTable {library} scenarios={table.scenarios} />
{#if analysis}
  <Section title="The whole library">
    {#snippet aside()}{#if !library.isAnalysed}<span class="tag warn">before the last edit</span>{/if}{/snippet}
    <div class={['row', { stale: !library.isAnalysed }]}>
      <Figure
        label="With access"
        value="{count(reached)}/{count(standard.length)}"
        tone={reached === standard.length ? good : 'warn'}
      />
      <Figure
        label="{['Two', 'Three', 'Four'][maskCount(library.rules.pins) - 2]}-colourable"
        value="{count(colorable)}/{count(standard.length)}"
        tone={colorable === standard.length ? good : 'warn'}
      />
    </div>
    <Histogram title="Cells by % valid: before (grey) and after" bins={table.bins.share} {entries} {table} />
    {#if estimated > 0}<p class="warn">The figures of {plural(estimated, 'cell')} are not exact.</p>{/if}
    <Histogram title="Cells by native conflicts" bins={table.bins.conflicts} {entries} {table} />
    <div class="types">
      <Histogram title="PG type" bins={table.bins.pg} {entries} {table} />
      <Histogram title="Abut type, of either edge" bins={table.bins.abut} {entries} {table} />
    </div>
    <p class="soft">
      Power and ground are on {policyOf(analysis.rails) === 'same' ? 'the same mask' : 'different masks'}.
    </p>
  </Section>
{/if}
<Section title="Files">
  <ul>
    {#each view.files as file, i (i)}<li class="clip soft" title={file}>{file}</li>{/each}
  </ul>
  {#each view.notes as note, i (i)}<p class="message warn">{note}</p>{/each}
</Section>

<style>
  .types {
    display: grid;
    grid-template-columns: 2fr 3fr;
    gap: 14px;
  }
</style>
