<script lang="ts">
  import { onMount, untrack } from 'svelte';
  import { count } from '../../../src-main/base/text.ts';
  import { shareOf } from '../../../src-main/report/library/access-text.ts';
  import { hints } from '../../app/hints.svelte.ts';
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import CellName from '../../ui/CellName.svelte';
  import { LIST_HINTS, moveInList } from '../../ui/list.ts';
  import ShareBar from '../../ui/ShareBar.svelte';
  import Thumbnail from '../../ui/Thumbnail.svelte';
  import ViolationTag from '../../ui/ViolationTag.svelte';
  import { WITH_VIOLATIONS } from './filters.ts';
  import type { Column, Table } from './table.svelte.ts';

  let { workspace, table }: { workspace: Workspace; table: Table } = $props();

  const { library, names } = $derived(table);

  const COLUMNS: [Column, heading: string, meaning: string, width?: number][] = [
    ['name', 'Cell', 'Its masks, and its name'],
    ['violations', 'Violations', 'What the check of the library finds in it, but for native conflicts', 92],
    ['combinations', 'Combinations', 'The ways to pick a hit point and a direction for every pin', 108],
    ['before', 'Before', 'The share of combinations that are valid with centred vias and no line-end extension', 66],
    ['access', 'Valid access', 'The share that is valid once vias and line ends are optimised'],
    ['weakest', 'Weakest pin', 'The pin with the fewest hit points that work in both directions', 104],
    ['pg', 'PG', 'Whether its rails are best on the same mask, on different ones, or either', 50],
    ['abut', 'Abut', 'Its left and right edge: safe beside any cell, free to take any mask, or unknown', 134],
    ['conflicts', 'Native', 'Conflicts that no colouring avoids', 68],
  ];

  // Only the rows in view are made. Their height is that of the style below.
  const [ROW_PIXELS, HEADING_PIXELS, SPARE_ROWS] = [46, 31, 6];
  let scroller: HTMLElement;
  let height = $state(0);
  const first = $derived(Math.max(0, Math.min(names.length, Math.floor(table.scrolled / ROW_PIXELS)) - SPARE_ROWS));
  const shown = $derived(table.rows.slice(first, first + Math.ceil(height / ROW_PIXELS) + 2 * SPARE_ROWS));

  hints.provide('In a list of cells', [
    ...LIST_HINTS,
    ['Tick it in the table', 'Space, or Ctrl and click'],
    ['Tick a range', 'Shift and click'],
  ]);

  onMount(() => void (scroller.scrollTop = table.scrolled));
  $effect(() => {
    const { current } = workspace;
    const top = ROW_PIXELS * untrack(() => names.indexOf(current!));
    const lowest = top + ROW_PIXELS + HEADING_PIXELS - scroller.clientHeight;
    if (top >= 0) scroller.scrollTop = Math.min(top, Math.max(lowest, scroller.scrollTop));
  });

  function sortBy(column: Column): void {
    table.sortBy(column);
    scroller.scrollTop = 0;
  }

  function onkeydown(event: KeyboardEvent): void {
    const { current } = workspace;
    if (event.key !== ' ' || event.target !== event.currentTarget || !current)
      return moveInList(event, table.rows, workspace);
    event.preventDefault();
    table.select([current], !table.ticked.has(current));
  }

  function click(name: string, { shiftKey, ctrlKey, metaKey }: MouseEvent): void {
    const ends = [names.indexOf(name), Math.max(0, names.indexOf(workspace.current!))];
    if (shiftKey) table.select(names.slice(Math.min(...ends), Math.max(...ends) + 1), true);
    else if (ctrlKey || metaKey) table.select([name], !table.ticked.has(name));
    workspace.current = name;
  }
</script>

<div
  class="scroller"
  bind:this={scroller}
  bind:clientHeight={height}
  onscroll={() => (table.scrolled = scroller.scrollTop)}
>
  <table
    class="sortable"
    role="grid"
    aria-label="Cells of the library"
    aria-rowcount={names.length + 1}
    aria-busy={!library.isAnalysed && !library.halted}
    style:margin-bottom="{(names.length - first - shown.length) * ROW_PIXELS}px"
    tabindex="0"
    {onkeydown}
  >
    <thead>
      <tr>
        <th class="tick">
          <input
            type="checkbox"
            aria-label="Select all"
            checked={names.length > 0 && names.every((name) => table.ticked.has(name))}
            onchange={(event) => table.select(names, event.currentTarget.checked)}
          />
        </th>
        {#each COLUMNS as [column, heading, meaning, width] (column)}
          {const sort = $derived(table.order.value.reversed ? 'descending' : 'ascending')}
          <th
            class={column}
            aria-sort={table.order.value.column === column ? sort : undefined}
            style:width={width && `${width}px`}
          >
            <button class="small" title={meaning} onclick={() => sortBy(column)}>{heading}</button>
          </th>
        {/each}
      </tr>
    </thead>
    <tbody>
      <tr aria-hidden="true" style:height="{first * ROW_PIXELS}px"></tr>
      {#each shown as { name, cell, edit, fresh, access: counted, coloring: colored }, i (name)}
        {const [access, coloring] = $derived([counted?.value, colored?.value])}
        <tr
          aria-selected={workspace.current === name}
          class={{ stale: counted && !fresh }}
          onclick={(event) => click(name, event)}
          ondblclick={() => workspace.openCell(name)}
          aria-rowindex={first + i + 2}
        >
          <td class="tick">
            <input
              type="checkbox"
              aria-label="Select {name}"
              checked={table.ticked.has(name)}
              onchange={(event) => table.select([name], event.currentTarget.checked)}
              ondblclick={(event) => event.stopPropagation()}
            />
          </td>
          <td>
            <div class="row">
              <span class="fixed thumbnail">
                <Thumbnail {cell} coloring={fresh ? coloring : undefined} rules={library.rules} />
              </span>
              <b class="clip"><CellName {name} /></b>
              {#if edit}<span class="tag accent">edited</span>{/if}
              {#if access && (access.method !== 'joint' || access.engine !== 'native')}
                <span class="tag">
                  {access.method}, {access.engine}
                </span>
              {/if}
            </div>
          </td>
          <td class="clip violations">
            {#if library.violations.has(name)}
              <ViolationTag violations={library.violations.get(name)} counts />
            {:else}
              <span class="soft none">{library.judged?.value ? 0 : '…'}</span>
            {/if}
          </td>
          {#if access}
            <td class="combinations soft">{count(access.combinations)}</td>
            <td class="before soft">{shareOf(access.conventional, access)}</td>
            <td>
              <div class="row">
                <span class={['share', { bad: access.valid === 0 }]}>{shareOf(access.valid, access)}</span>
                <ShareBar {access} />
              </div>
            </td>
            <td class={['weakest clip', { warn: access.weakest?.valid === 0 }]}>
              {#if access.weakest}{access.weakest.name}
                <span class="soft">{access.weakest.valid}/{access.weakest.hitPoints}</span>{/if}
            </td>
          {:else}
            <td class="combinations"></td>
            <td class="before"></td>
            <td colspan="2" class="clip soft" title={counted?.error}>
              {counted?.error ?? (library.halted ? 'Not analysed' : '…')}
            </td>
          {/if}
          {#if coloring}
            <td class={{ soft: coloring.pgType === 'free' }}>{coloring.pgType}</td>
            <td class="clip">
              <span class={coloring.left}>{coloring.left}</span> · <span class={coloring.right}>{coloring.right}</span>
            </td>
            <td class="conflicts">
              <span class={coloring.nativeConflicts > 0 ? 'tag bad' : 'soft none'}>{coloring.nativeConflicts}</span>
            </td>
          {:else}
            <td colspan="3" class="clip soft" title={colored?.error}>{colored?.error}</td>
          {/if}
        </tr>
      {/each}
    </tbody>
  </table>
  {#if names.length === 0}
    {const isPending = $derived(table.filter.label.startsWith(WITH_VIOLATIONS) && !library.judged?.value)}
    <p class="soft">{isPending ? 'The library has not been checked yet.' : 'No cell passes the filters above.'}</p>
  {/if}
</div>

<style>
  .scroller {
    flex: 1;
    overflow: auto;
    background: var(--panel);
    container-type: inline-size;
    overflow-anchor: none;
  }
  td {
    height: 46px;
  }
  table:focus-visible tr[aria-selected='true'],
  table:focus-visible:not(:has([aria-selected='true'])) thead {
    outline: 1px solid var(--accent);
    outline-offset: -1px;
  }
  .tick {
    width: 32px;
    padding: 3px 0 0 12px;
  }
  .combinations,
  .before,
  .conflicts,
  .share {
    text-align: right;
  }
  th.access {
    width: 126px;
  }
  td.conflicts {
    padding-right: 10px;
  }
  .weakest {
    padding-left: 8px;
  }
  td.weakest {
    padding-left: 14px;
  }
  .none {
    padding-right: 6px;
  }
  .share {
    flex: none;
    min-width: 46px;
    font-weight: 550;
  }
  .thumbnail {
    width: 72px;
    height: 40px;
    margin-right: 4px;
  }
  .safe {
    color: var(--good);
  }
  .unknown {
    color: var(--soft);
  }
  p {
    padding: 32px;
    text-align: center;
  }
  @container (max-width: 1070px) {
    .combinations {
      display: none;
    }
  }
  @container (max-width: 890px) {
    .before {
      display: none;
    }
    .thumbnail {
      width: 44px;
    }
    th.access {
      width: 96px;
    }
  }
</style>
