<script lang="ts">
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { MediaQuery } from 'svelte/reactivity';
  import Empty from '../../ui/Empty.svelte';
  import { app } from '../app.svelte.ts';
  import { messageOf } from '../backend.ts';
  import { commands } from '../commands.svelte.ts';
  import type { Workspace } from '../workspace.svelte.ts';
  import CellList from './CellList.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  const { view } = $derived(workspace);

  // In a narrow window, the list gives way to the views that need it least.
  const isWide = new MediaQuery('min-width: 1280px');
  const showsList = $derived(app.showsList ?? (isWide.current || !!view.needsCellList));

  const toggleList = (): boolean => (app.showsList = !showsList);

  commands.provide(() => ({
    'View/views': [{ id: 'list', label: 'Cell list', keys: 'Ctrl+B', checked: showsList, run: toggleList }],
  }));
</script>

{#if showsList}<CellList {workspace} />{/if}
{#key `${view.name} ${workspace.opened}`}
  <svelte:boundary>
    <view.component {workspace} />
    {#snippet failed(error, reset)}
      <Empty
        icon={TriangleAlert}
        title="This view failed, through no fault of yours"
        text="{messageOf(error)}. Every edit is saved."
      >
        <button onclick={reset}>Try again</button>
      </Empty>
    {/snippet}
  </svelte:boundary>
{/key}
