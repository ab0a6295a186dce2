<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { count, plural } from '../../../src-main/base/text.ts';
  import { ACCESS_ENGINES, ACCESS_METHODS } from '../../../src-main/db/access.ts';
  import type { AccessEngine, AccessMethod } from '../../../src-main/db/access.ts';
  import { editBetween } from '../../../src-main/db/edit.ts';
  import type { Box, CellEdit } from '../../../src-main/db/edit.ts';
  import { app } from '../../app/app.svelte.ts';
  import { commands } from '../../app/commands.svelte.ts';
  import type { Entry } from '../../app/library.svelte.ts';
  import { notices } from '../../app/notices.svelte.ts';
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import Action from '../../ui/Action.svelte';
  import CellSummary from './CellSummary.svelte';
  import CellTable from './CellTable.svelte';
  import LibraryVerdict from './LibraryVerdict.svelte';
  import Overview from './Overview.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  const { library, table } = $derived(workspace);
  const chosen = $derived(library.entries.filter(({ name }) => table.selected.has(name)));
  const cells = $derived(chosen.map(({ name }) => name));
  const shown = $derived(library.entry(workspace.current) ?? table.rows.at(0));
  let method = $state<AccessMethod>('joint');
  let engine = $state<AccessEngine>('native');

  async function runAccess(): Promise<void> {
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
    return announce(
      library.command(() => library.ask('edit', { label: `${verb} ${plural(edits.length, 'cell')}`, edits })),
    );
  }

  const unmasked = (_: Entry, boxes: Box[]): Box[] =>
    boxes.map((box) => (box.layer === library.rules.pins.layer ? { ...box, mask: undefined } : box));

  commands.provide(() => {
    const [place, disabled] = ['Library/run', cells.length === 0];
    return [
      {
        id: 'selectAll',
        label: 'Select the listed cells',
        place: 'Edit/select',
        keys: 'Ctrl+A',
        run: () =>
          table.select(
            table.rows.map(({ name }) => name),
            true,
          ),
      },
      {
        id: 'selectNone',
        label: 'Clear the selection',
        place: 'Edit/select',
        keys: 'Escape',
        disabled,
        run: () => table.selected.clear(),
      },
      {
        id: 'worst',
        label: 'Sort by weakest access',
        place: 'Library/sort',
        run: () => (table.order = { column: 'access', reversed: false }),
      },
      { id: 'runAccess', label: 'Count the access of the selected cells', place, disabled, run: runAccess },
      {
        id: 'promoteAll',
        label: 'Promote the best pattern of the selected cells',
        place,
        disabled,
        run: () => announce(library.command(() => library.job('Promoting', 'promote', { cells }))),
      },
      {
        id: 'recolor',
        label: 'Colour the selected cells afresh, freeing locked and imported masks',
        place,
        disabled,
        run: () => editAll('Recolour', unmasked),
      },
      {
        id: 'revertAll',
        label: 'Revert the selected cells',
        place,
        disabled: !chosen.some(({ edit }) => edit),
        run: () => editAll('Revert', ({ imported }) => library.boxes({ imported })),
      },
      {
        id: 'exportSelected',
        label: 'Export, with a report on the selected cells…',
        place,
        disabled,
        run: () => (app.dialog = { kind: 'export', cells }),
      },
    ];
  });
</script>

<div class="stage">
  <div class="toolbar">
    <input type="search" placeholder="Filter by name" aria-label="Filter the table" bind:value={table.text} />
    <select aria-label="Show" bind:value={table.filter}>
      {#each table.filters.includes(table.filter) ? table.filters : [...table.filters, table.filter] as filter (filter)}<option
          value={filter}
        >
          {filter.label}
        </option>{/each}
    </select>
    <span class="soft number">{count(table.rows.length)} of {plural(library.entries.length, 'cell')}</span>
    <span class="grow"></span>
    {#if library.halted}<span class="warn clip" title={library.halted}>{library.halted}</span><Action
        id="analyse"
        text="Analyse"
        class="primary"
      />{/if}
  </div>
  <CellTable {workspace} />
  {#if cells.length > 0}
    <div class="toolbar selection" role="toolbar" aria-label="Selected cells">
      <Action id="selectNone" icon={X} /><b class="number">{cells.length} selected</b>
      <span class="grow"></span>
      <select aria-label="Method" bind:value={method}>
        {#each ACCESS_METHODS as name (name)}<option>{name}</option>{/each}
      </select>
      <select aria-label="Engine" bind:value={engine}>
        {#each ACCESS_ENGINES as name (name)}<option>{name}</option>{/each}
      </select>
      <Action id="runAccess" text="Count access" />
      <hr />
      <Action id="promoteAll" text="Promote" />
      <Action id="recolor" text="Recolour" />
      <Action id="revertAll" text="Revert" />
      <Action id="exportSelected" text="Export…" />
    </div>
  {/if}
</div>
<aside class="inspector">
  <LibraryVerdict {library} />
  {#if shown}<CellSummary
      entry={shown}
      rules={library.rules}
      violations={library.violations.get(shown.name)}
      open={() => workspace.openCell(shown.name)}
    />{/if}
  <Overview {library} {table} />
</aside>

<style>
  .selection {
    border-top: 1px solid var(--line);
    border-bottom: 0;
    background: var(--accent-wash);
  }
  b {
    font-weight: 600;
  }
  .warn {
    max-width: 240px;
  }
</style>
