<!-- A table that shows its rows a batch at a time. -->
<script lang="ts" generics="Row">
  import type { Snippet } from 'svelte';
  import { count } from '../../../src-main/base/text.ts';

  interface Props {
    label: string;
    headings: readonly string[];
    rows: readonly Row[];
    cells: Snippet<[Row]>;
  }

  let { label, headings, rows, cells }: Props = $props();

  const BATCH = 200;
  let shown = $state(BATCH);
</script>

<table aria-label={label}>
  <thead class="soft small">
    <tr>
      {#each headings as heading (heading)}<th>{heading}</th>{/each}
    </tr>
  </thead>
  <tbody>
    {#each rows.slice(0, shown) as row, i (i)}<tr>{@render cells(row)}</tr>{/each}
  </tbody>
</table>
{#if rows.length > shown}
  <p class="placeholder row">
    {count(shown)} of {count(rows.length)}<button onclick={() => (shown += BATCH)}>Show more</button>
  </p>
{/if}

<style>
  table {
    width: 100%;
    border-collapse: collapse;
    font-variant-numeric: tabular-nums;
  }
  th {
    position: sticky;
    top: 0;
    background: var(--panel);
    font-weight: 500;
    text-align: left;
  }
  th,
  tr :global(td) {
    padding: 3px 8px;
    border-bottom: 1px solid var(--line);
  }
  tr :global(td button) {
    max-width: 180px;
    min-height: 22px;
  }
</style>
