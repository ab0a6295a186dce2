<!-- The instances that have changed. Choosing one shows it. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { untrack } from 'svelte';
  import { count } from '../../../src-main/base/text.ts';
  import { changeText } from '../../../src-main/tools/legalize/report/moves.ts';
  import { capital } from '../../app/text.ts';
  import type { PlacementEditor } from './editor.svelte.ts';
  import { causeWord } from './moved-cells.svelte.ts';
  import type { MoveColumn } from './moved-cells.svelte.ts';

  let { editor }: { editor: PlacementEditor } = $props();

  const COLUMNS: [MoveColumn, heading: string, width?: string][] = [
    ['instance', 'Instance'],
    ['distance', 'Moved, nm', '84px'],
    ['cause', 'Why', '74px'],
  ];
  const STEPS: Record<string, number> = {
    ArrowDown: 1,
    ArrowUp: -1,
    PageDown: 12,
    PageUp: -12,
    End: Infinity,
    Home: -Infinity,
  };
  // Only the rows in view are made. Their height, and the heading's, is that of the style below.
  const [ROW_PIXELS, SPARE_ROWS] = [24, 6];

  const { moved, selection } = $derived(editor);
  const { rows } = $derived(moved);
  let scroller: HTMLElement;
  let [scrolled, height] = $state([0, 0]);
  const first = $derived(Math.max(0, Math.min(rows.length, Math.floor(scrolled / ROW_PIXELS)) - SPARE_ROWS));
  const shown = $derived(rows.slice(first, first + Math.ceil(height / ROW_PIXELS) + 2 * SPARE_ROWS));
  const chosen = $derived(selection.length === 1 ? selection[0] : undefined);

  $effect(() => {
    const wanted = chosen;
    const top = ROW_PIXELS * untrack(() => rows.findIndex(({ index }) => index === wanted));
    const lowest = top + 2 * ROW_PIXELS - scroller.clientHeight;
    if (top >= 0) scroller.scrollTop = Math.min(top, Math.max(lowest, scroller.scrollTop));
  });

  function sortBy(column: MoveColumn): void {
    moved.sortBy(column);
    scroller.scrollTop = 0;
  }

  function onkeydown(event: KeyboardEvent): void {
    if (!(event.key in STEPS) || rows.length === 0) return;
    event.preventDefault();
    const next = rows.findIndex(({ index }) => index === chosen) + STEPS[event.key];
    editor.showInstances([rows[Math.max(0, Math.min(rows.length - 1, next))].index]);
  }
</script>

<section class="column fixed" aria-label="Moved cells">
  <div class="toolbar">
    <h2>Moved cells</h2>
    <span class="soft number grow">{count(rows.length)}</span>
    <button class="icon" aria-label="Close the list" onclick={() => (moved.isShown.value = false)}>
      <X size={15} />
    </button>
  </div>
  <div
    class="scroller"
    bind:this={scroller}
    bind:clientHeight={height}
    onscroll={() => (scrolled = scroller.scrollTop)}
  >
    <table
      class="sortable"
      role="grid"
      aria-label="Moved cells"
      aria-rowcount={rows.length + 1}
      style:margin-bottom="{(rows.length - first - shown.length) * ROW_PIXELS}px"
      tabindex="0"
      {onkeydown}
    >
      <thead>
        <tr>
          {#each COLUMNS as [column, heading, width] (column)}
            {const sort = $derived(moved.order.value.reversed ? 'descending' : 'ascending')}
            <th class={column} aria-sort={moved.order.value.column === column ? sort : undefined} style:width>
              <button class="small" onclick={() => sortBy(column)}>{heading}</button>
            </th>
          {/each}
        </tr>
      </thead>
      <tbody>
        <tr aria-hidden="true" style:height="{first * ROW_PIXELS}px"></tr>
        {#each shown as row, i (row.index)}
          <tr
            aria-selected={row.index === chosen}
            aria-rowindex={first + i + 2}
            title={[`${row.instance}, a ${row.master}`, capital(changeText(row)), row.reason].join('\n')}
            onclick={() => editor.showInstances([row.index])}
          >
            <td class="clip tail"><bdi>{row.instance}</bdi></td>
            <td class="distance">
              {#if row.flipped}<span class="soft" role="img" aria-label="flipped">⇄</span>{/if}
              {row.from ? count(row.distance) : 'placed'}
            </td>
            <td class="clip soft">{causeWord(row)}</td>
          </tr>
        {/each}
      </tbody>
    </table>
    {#if rows.length === 0}<p class="placeholder">Every cell stands as in the design's file.</p>{/if}
  </div>
</section>

<style>
  section {
    width: 270px;
    background: var(--panel);
  }
  .scroller {
    flex: 1;
    overflow: auto;
    overflow-anchor: none;
    contain: strict;
  }
  .sortable th button {
    min-height: 23px;
  }
  td {
    height: 24px;
    font-size: 12px;
  }
  .distance {
    text-align: right;
  }
</style>
