<script lang="ts">
  import { exportedConflicts } from '../../../src-main/db/coloring.ts';
  import CellName from '../../ui/CellName.svelte';
  import Count from '../../ui/Count.svelte';
  import { keepInView, LIST_HINTS, matcher, moveInList } from '../../ui/list.ts';
  import ViolationTag from '../../ui/ViolationTag.svelte';
  import { hints } from '../hints.svelte.ts';
  import { keepJudged } from '../judging.svelte.ts';
  import type { Entry } from '../library.svelte.ts';
  import type { Workspace } from '../workspace.svelte.ts';

  let { workspace }: { workspace: Workspace } = $props();

  const id = $props.id();
  let filter = $state('');
  const shown = $derived(workspace.library.entries.filter(matcher(filter)));

  const conflicts = ({ coloring }: Entry): number => (coloring?.value ? exportedConflicts(coloring.value).length : 0);

  const onkeydown = (event: KeyboardEvent): void => moveInList(event, shown, workspace);

  // The first view checks the library itself. Elsewhere the check waits, so that it does not slow a run of edits.
  keepJudged(() => !workspace.view.cellTags && workspace.view !== workspace.views[0] && workspace.library, 3000);

  hints.provide('In a list of cells', LIST_HINTS);
</script>

<nav class="column fixed" aria-label="Cells">
  <div class="toolbar">
    <input
      class="grow"
      type="search"
      placeholder="Filter cells"
      aria-label="Filter the cell list"
      bind:value={filter}
      {onkeydown}
    />
  </div>
  <div class="list" role="listbox" aria-label="Cells" aria-activedescendant={id} tabindex="0" {onkeydown}>
    {#each shown as entry (entry.name)}
      {const { name, edit, access } = $derived(entry)}
      <!-- svelte-ignore a11y_click_events_have_key_events, a11y_interactive_supports_focus -->
      <div
        class={['row', { open: workspace.view.cell === 'opened' && workspace.opened === name }]}
        role="option"
        id={workspace.current === name ? id : undefined}
        title={name}
        aria-selected={workspace.current === name}
        onclick={() => (workspace.current = name)}
        ondblclick={() => workspace.openCell(name)}
        {@attach workspace.current === name && keepInView}
      >
        <CellName {name} class="grow" />
        {#if edit}<span class="dot" title="Edited"></span>{/if}
        {#if workspace.view.cellTags}
          <workspace.view.cellTags {workspace} {name} />
        {:else}
          <ViolationTag violations={workspace.library.violations.get(name)?.filter(({ rule }) => rule !== 'access')} />
          {#if access?.value?.valid === 0}
            <span class="tag bad">
              {access.value.exact ? 'blocked' : 'no access found'}
            </span>
          {/if}
          <Count of="conflict" value={conflicts(entry)} />
        {/if}
      </div>
    {:else}
      <p class="placeholder">No cell has this in its name.</p>
    {/each}
  </div>
</nav>

<style>
  nav {
    width: clamp(168px, 15vw, 240px);
    border-right: 1px solid var(--line);
    background: var(--panel);
  }
  .toolbar {
    padding: 5px 8px;
  }
  input {
    width: 0;
  }
  .list {
    flex: 1;
    padding: 4px;
    overflow-y: auto;
    contain: strict;
  }
  [role='option'] {
    height: 24px;
    content-visibility: auto;
    padding: 0 7px;
    border-radius: 5px;
    font-size: 12px;
  }
  [role='option']:hover {
    background: var(--wash);
  }
  [role='option'][aria-selected='true'] {
    background: var(--accent-wash);
  }
  .open {
    color: var(--accent);
    font-weight: 600;
  }
  .dot {
    width: 7px;
    height: 7px;
    border-radius: 50%;
    background: var(--accent);
  }
</style>
