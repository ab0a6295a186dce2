<!-- What it would take to leave the library no conflict: more masks, or cures. -->
<script lang="ts">
  import { compact } from '../../../src-main/base/collections.ts';
  import { count, listOf, plural } from '../../../src-main/base/text.ts';
  import { maskCount } from '../../../src-main/db/rules.ts';
  import type { Scenario, ScenarioResult } from '../../../src-main/tools/prepare/workbench/repairs.ts';
  import type { LibraryState } from '../../app/library.svelte.ts';
  import Action from '../../ui/Action.svelte';
  import Section from '../../ui/Section.svelte';
  import Working from '../../ui/Working.svelte';
  import type { Scenarios } from './scenarios.svelte.ts';

  let { library, scenarios }: { library: LibraryState; scenarios: Scenarios } = $props();

  const { rows, job, lacking } = $derived(scenarios);
  const uncolored = $derived(Math.max(...rows.map((row) => scenarios.resultOf(row)?.uncolored ?? 0)));

  const cures = ({ kinds }: Scenario): string => (kinds.length > 0 ? listOf(kinds) : 'no cures');
  const isInForce = ({ masks }: Scenario, { changed, marked }: ScenarioResult): boolean =>
    masks === maskCount(library.rules.pins) && changed + marked === 0;

  const effect = ({ masks }: Scenario, { changed, marked }: ScenarioResult): string =>
    compact([
      `Use ${masks} masks`,
      changed > 0 && `change the metal of ${plural(changed, 'cell')}`,
      marked > 0 && `only ${masks > 2 ? 'stitch' : 'cut'} ${plural(marked, 'cell')}`,
    ]).join(', ') + (changed + marked > 0 ? '. That frees their locked masks.' : '.');
</script>

<Section title="What would it take">
  {#snippet aside()}
    {#if !job.isRunning && lacking.length > 0}
      <Action id="scenarios" text={lacking.length < rows.length ? 'Go on' : 'Compute'} />
    {/if}
  {/snippet}
  <table class="number" aria-label="Masks and cures">
    <thead class="soft note">
      <tr>
        <th>Masks</th>
        <th>Cures</th>
        <th title="Native conflicts">Conflicts left</th>
        <th title="Cells whose metal changes. A cut or a stitch changes none.">Cells changed</th>
        <td></td>
      </tr>
    </thead>
    <tbody>
      {#each rows as row (row)}
        {const result = $derived(scenarios.resultOf(row))}
        <tr aria-label="{row.masks} masks, {cures(row)}">
          <th>{row.masks}</th>
          <td title={cures(row)}>{row.kinds.length > 1 ? 'all' : (row.kinds[0] ?? 'none')}</td>
          {#if result}
            <td
              class={{ warn: result.conflicts > 0 || !!result.unprintable }}
              title="In {plural(result.conflictingCells, 'cell')}"
            >
              <b>{count(result.conflicts)}</b>{result.uncolored > 0 ? '*' : ''}
            </td>
            <td title={effect(row, result)}>{count(result.changed)}</td>
            <td>
              {#if isInForce(row, result)}
                <span class="tag">as now</span>
              {:else}
                <button title={effect(row, result)} disabled={library.isSaving} onclick={() => scenarios.adopt(row)}>
                  Adopt
                </button>
              {/if}
            </td>
          {:else}
            <td class="soft">{scenarios.isCurrent(row) ? '…' : '–'}</td>
            <td class="soft">{scenarios.isCurrent(row) ? '…' : '–'}</td>
            <td></td>
          {/if}
        </tr>
      {/each}
    </tbody>
  </table>
  {#if job.isRunning}<div class="row"><Working {job} cancels /></div>{/if}
  {#if job.error}<p class="message bad" role="alert">{job.error}</p>{/if}
  {#each rows as row (row)}
    {const unprintable = $derived(scenarios.resultOf(row)?.unprintable)}
    {#if unprintable}
      <p class="warn">
        On {row.masks} masks with {row.kinds.length > 0 ? 'cures' : 'no cures'}, SADP cannot print
        {plural(unprintable, 'cell')} that {unprintable === 1 ? 'has' : 'have'} no conflict.
      </p>
    {/if}
  {/each}
  {#if uncolored > 0}<p class="warn">* Without up to {plural(uncolored, 'cell')} that cannot be coloured.</p>{/if}
  <p class="soft">
    {library.hasGds
      ? 'All: spread, cut or stitch, and redraw. That can take minutes, and is not proved the best.'
      : 'Spreading and redrawing need the GDSII of the cells.'}
  </p>
</Section>

<style>
  table {
    width: 100%;
    border-collapse: collapse;
  }
  th,
  td {
    padding: 0 3px;
    font-weight: inherit;
    text-align: right;
  }
  tr > :nth-child(-n + 2) {
    text-align: left;
  }
  tr > :last-child {
    width: 60px;
    padding-right: 0;
  }
  tbody tr {
    height: 27px;
  }
  tbody tr:nth-child(odd) {
    border-top: 1px solid var(--line);
  }
  tbody button {
    min-height: 22px;
  }
</style>
