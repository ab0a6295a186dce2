<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { count, plural } from '../../../src-main/base/text.ts';
  import { ACCESS_ENGINES, ACCESS_METHODS } from '../../../src-main/db/access.ts';
  import { editBetween } from '../../../src-main/db/edit.ts';
  import type { Box, CellEdit } from '../../../src-main/db/edit.ts';
  import { app } from '../../app/app.svelte.ts';
  import { commands } from '../../app/commands.svelte.ts';
  import ExportDialog from '../../app/frame/ExportDialog.svelte';
  import type { Entry } from '../../app/library.svelte.ts';
  import { notices } from '../../app/notices.svelte.ts';
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import Action from '../../ui/Action.svelte';
  import RedrawDialog from '../cell/RedrawDialog.svelte';
  import CellSummary from './CellSummary.svelte';
  import CellTable from './CellTable.svelte';
  import LibraryVerdict from './LibraryVerdict.svelte';
  import Overview from './Overview.svelte';
  import { Table } from './table.svelte.ts';

  let { workspace }: { workspace: Workspace } = $props();

  const { library } = $derived(workspace);
  const table = $derived(workspace.stateOf(Table));
  const { scenarios, chosen, hidden } = $derived(table);
  const cells = $derived(chosen.map(({ name }) => name));
  const shown = $derived(library.entry(workspace.current) ?? table.rows.at(0));

  async function runAccess(): Promise<void> {
    const [method, engine] = [table.method.value, table.engine.value];
    const done = `Counted the access of ${plural(cells.length, 'cell')}: ${method}, on the ${engine} engine.`;
    await library.job('Pin access', 'run', { cells, method, engine });
    await library.analyse();
    notices.tell(done, 'good');
  }

  async function announce(update: ReturnType<typeof library.command>): Promise<void> {
    const done = await update;
    if (done) notices.tell(done.label ? `Done: ${done.label}` : 'No cell changed.', done.label ? 'good' : 'plain');
  }

  function editAll(verb: string, change: (entry: Entry, boxes: Box[]) => Box[]): Promise<void> {
    const edits = chosen.map((entry): [string, CellEdit] => {
      const boxes = library.boxes(entry);
      return [entry.name, editBetween(boxes, change(entry, boxes))];
    });
    return announce(library.change('edit', { label: `${verb} ${plural(edits.length, 'cell')}`, edits }));
  }

  const unmasked = (_: Entry, boxes: Box[]): Box[] =>
    boxes.map((box) => (box.layer === library.rules.pins.layer ? { ...box, mask: undefined } : box));

  const promote = () => announce(library.command(() => library.job('Promoting', 'promote', { cells })));
  const sortByAccess = () => (table.order.value = { column: 'access', reversed: false });

  commands.provide(() => {
    const disabled = cells.length === 0;
    return {
      'Edit/select': [
        {
          id: 'selectAll',
          label: 'Select the listed cells',
          keys: 'Ctrl+A',
          run: () => table.select(table.names, true),
        },
        {
          id: 'selectNone',
          label: 'Clear the selection',
          keys: 'Escape',
          disabled: disabled && hidden === 0,
          run: () => table.untickAll(),
        },
      ],
      'Library/sort': [{ id: 'worst', label: 'Sort by weakest access', run: sortByAccess }],
      'Library/scenarios': [
        {
          id: 'scenarios',
          label: 'What would it take: compare 2, 3 and 4 masks, with and without cures',
          disabled: scenarios.job.isRunning || scenarios.lacking.length === 0,
          run: () => scenarios.compute(),
        },
      ],
      'Library/run': [
        { id: 'runAccess', label: 'Count the access of the selected cells', disabled, run: runAccess },
        { id: 'promoteAll', label: 'Promote the best access pattern of the selected cells', disabled, run: promote },
        {
          id: 'redrawAll',
          label: 'Redraw the selected cells…',
          disabled,
          run: () => app.openDialog(RedrawDialog, { cells }),
        },
        {
          id: 'recolor',
          label: 'Colour the selected cells afresh, freeing locked and imported masks',
          disabled,
          run: () => editAll('Recolour', unmasked),
        },
        {
          id: 'revertAll',
          label: 'Revert the selected cells',
          disabled: !chosen.some(({ edit }) => edit),
          run: () => editAll('Revert', (entry) => library.original(entry)),
        },
        {
          id: 'exportSelected',
          label: 'Export, with a report on the selected cells…',
          disabled,
          run: () => app.openDialog(ExportDialog, { cells }),
        },
      ],
    };
  });
</script>

<div class="stage">
  <div class="toolbar">
    <input type="search" placeholder="Filter by name" aria-label="Filter the table" bind:value={table.text.value} />
    <select aria-label="Show" bind:value={() => table.filter.label, (label) => (table.shown.value = label)}>
      {#each new Set([...table.filters, table.filter].map(({ label }) => label)) as label (label)}
        <option value={label}>{label}</option>
      {/each}
    </select>
    <span class="soft number">{count(table.rows.length)} of {plural(library.entries.length, 'cell')}</span>
    <span class="grow"></span>
    {#if library.halted}
      <span class="warn clip" title={library.halted}>{library.halted}</span>
      <Action id="analyse" text="Analyse" class="primary" />
    {/if}
  </div>
  <CellTable {workspace} {table} />
  {#if cells.length + hidden > 0}
    <div class="toolbar selection" role="toolbar" aria-label="Selected cells">
      <Action id="selectNone" icon={X} /><b class="number">{cells.length} selected</b>
      {#if hidden > 0}
        <button
          class="quiet warn"
          title="No action reaches them. Click to list all that are ticked."
          onclick={() => table.showTicked()}
        >
          {count(hidden)} more hidden, and left out
        </button>
      {/if}
      <span class="grow"></span>
      <select aria-label="Method" bind:value={table.method.value}>
        {#each ACCESS_METHODS as name (name)}<option>{name}</option>{/each}
      </select>
      <select aria-label="Engine" bind:value={table.engine.value}>
        {#each ACCESS_ENGINES as name (name)}<option>{name}</option>{/each}
      </select>
      <Action id="runAccess" text="Count access" />
      <hr />
      <Action id="promoteAll" text="Promote" />
      <Action id="redrawAll" text="Redraw…" />
      <Action id="recolor" text="Recolour" />
      <Action id="revertAll" text="Revert" />
      <Action id="exportSelected" text="Export…" />
    </div>
  {/if}
</div>
<aside class="inspector">
  <LibraryVerdict {library} />
  {#if shown}<CellSummary {library} entry={shown} open={() => workspace.openCell(shown.name)} />{/if}
  <Overview {library} {table} />
</aside>

<style>
  .selection :global(button:not(.icon)) {
    padding: 0 5px;
  }
  .selection {
    column-gap: 3px;
    border-top: 1px solid var(--line);
    border-bottom: 0;
    background: var(--accent-wash);
  }
  .warn {
    max-width: 240px;
  }
</style>
