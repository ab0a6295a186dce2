<!-- Cells counted into bins. A click on a bar lists its cells. -->
<script lang="ts">
  import { plural } from '../../../src-main/base/text.ts';
  import type { Entry } from '../../app/library.svelte.ts';
  import type { Bin } from './filters.ts';
  import type { Table } from './table.svelte.ts';

  interface Props {
    title: string;
    bins: Bin[];
    entries: Entry[];
    table: Table;
  }

  let { title, bins, entries, table }: Props = $props();

  const counts = $derived(bins.map(({ bars }) => bars.map(({ test }) => entries.filter(test).length)));
  const most = $derived(Math.max(1, ...counts.flat()));
</script>

<div role="group" aria-label={title}>
  <h3 class="soft small">{title}</h3>
  <div class="bins">
    {#each bins as { label, bars }, i (label)}
      <div class="bin">
        <div class="bars">
          {#each bars as bar, j (j)}
            <button
              title="{bar.label}: {plural(counts[i][j], 'cell')}"
              disabled={counts[i][j] === 0}
              onclick={() => (table.shown.value = bar.label)}
            >
              {counts[i][j] || ''}<span class="fill-{bar.fill}" style:height="{Math.ceil((44 * counts[i][j]) / most)}px"
              ></span>
            </button>
          {/each}
        </div>
        <span class="soft">{label}</span>
      </div>
    {/each}
  </div>
</div>

<style>
  h3 {
    font-weight: 500;
  }
  .bins,
  .bars {
    display: flex;
  }
  .bin {
    flex: 1 1 0;
    min-width: 0;
    font-size: 10px;
    text-align: center;
    white-space: nowrap;
  }
  .bars {
    height: 62px;
    padding: 0 2px;
    border-bottom: 1px solid var(--strong-line);
  }
  button {
    flex: 1 1 0;
    flex-direction: column;
    gap: 0;
    justify-content: flex-end;
    min-width: 0;
    padding: 0;
    border: 0;
    border-radius: 3px 3px 0 0;
    background: none;
  }
  button span {
    width: calc(100% - 1px);
    max-width: 30px;
    border-radius: 2px 2px 0 0;
  }
  .fill-alarm {
    background: light-dark(#e2606a, #d4505f);
  }
</style>
