<script lang="ts">
  import PanelLeft from '@lucide/svelte/icons/panel-left';
  import Redo from '@lucide/svelte/icons/redo-2';
  import Search from '@lucide/svelte/icons/search';
  import Undo from '@lucide/svelte/icons/undo-2';
  import Action from '../../ui/Action.svelte';
  import { app } from '../app.svelte.ts';
  import { desktop } from '../backend.ts';
  import { commands, showKeys } from '../commands.svelte.ts';
  import MenuBar from './MenuBar.svelte';

  const { workspace } = $derived(app);
</script>

<header class="row">
  <div class="row side">
    <img src="./icon.svg" alt="Sidewall" width="24" height="24" />
    {#if !desktop}<MenuBar />{:else if workspace}<b class="clip">{workspace.library.name}</b>{/if}
  </div>
  {#if workspace}
    <div class="tabs row" role="tablist" aria-label="Views">
      {#each workspace.views as view (view)}
        <button role="tab" aria-selected={workspace.view === view} onclick={() => workspace.show(view)}>
          {view.name}
        </button>
      {/each}
    </div>
  {/if}
  <div class="row side end">
    <button
      class="find soft"
      aria-label="Find an action or a cell"
      title="Find ({showKeys('Ctrl+K')})"
      onclick={() => commands.run('palette')}
    >
      <Search size={14} /><span>Find</span><kbd>{showKeys('Ctrl+K')}</kbd>
    </button>
    {#if workspace}
      <Action id="list" icon={PanelLeft} />
      <Action id="undo" icon={Undo} />
      <Action id="redo" icon={Redo} />
      <Action id={workspace.state.exportCommand} text="Export" class="primary" />
    {/if}
  </div>
</header>

<style>
  header {
    z-index: 5;
    flex: none;
    height: 42px;
    padding: 0 10px;
    border-bottom: 1px solid var(--line);
    background: var(--bar);
  }
  .side {
    flex: 1 0 0;
    gap: 4px;
  }
  .end {
    justify-content: flex-end;
  }
  b {
    max-width: 220px;
    margin-left: 4px;
  }
  .tabs {
    gap: 2px;
    padding: 2px;
    border-radius: 8px;
    background: light-dark(#e7ebf1, #1c222e);
  }
  [role='tab'] {
    padding: 0 clamp(5px, 2vw - 16px, 14px);
    border: 0;
    background: none;
    color: var(--soft);
  }
  [role='tab'][aria-selected='true'] {
    background: light-dark(#fff, #323c4f);
    box-shadow: 0 1px 2px #0002;
    color: var(--ink);
  }
  .find {
    padding-right: 4px;
    border-color: var(--line);
    font-weight: 400;
  }
  @media (max-width: 1279px) {
    .find span {
      display: none;
    }
  }
  @media (max-width: 1139px) {
    header {
      padding: 0 6px;
    }
    .find {
      padding: 0 6px;
    }
    .find kbd {
      display: none;
    }
  }
</style>
