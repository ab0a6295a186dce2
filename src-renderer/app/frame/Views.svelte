<script lang="ts">
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { MediaQuery } from 'svelte/reactivity';
  import Empty from '../../ui/Empty.svelte';
  import AbutmentView from '../../views/abutment/AbutmentView.svelte';
  import CellView from '../../views/cell/CellView.svelte';
  import LibraryView from '../../views/library/LibraryView.svelte';
  import MasksView from '../../views/masks/MasksView.svelte';
  import MigrationView from '../../views/migrate/MigrationView.svelte';
  import PlacementView from '../../views/legalize/PlacementView.svelte';
  import RulesView from '../../views/rules/RulesView.svelte';
  import { app } from '../app.svelte.ts';
  import { messageOf } from '../backend.ts';
  import { commands } from '../commands.svelte.ts';
  import type { Workspace } from '../workspace.svelte.ts';
  import CellList from './CellList.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  const COMPONENTS = {
    Library: LibraryView,
    Cell: CellView,
    Abutment: AbutmentView,
    Placement: PlacementView,
    Migration: MigrationView,
    Masks: MasksView,
    Rules: RulesView,
  };
  const View = $derived(COMPONENTS[workspace.view]);

  // In a narrow window, the list gives way to the views that need it least.
  const isWide = new MediaQuery('min-width: 1280px');
  const showsList = $derived(app.showsList ?? (isWide.current || ['Cell', 'Abutment'].includes(workspace.view)));

  commands.provide(() => [
    {
      id: 'list',
      label: 'Cell list',
      place: 'View/views',
      keys: 'Ctrl+B',
      checked: showsList,
      run: () => (app.showsList = !showsList),
    },
  ]);
</script>

{#if showsList}<CellList {workspace} />{/if}
{#key `${workspace.view} ${workspace.opened}`}
  <svelte:boundary>
    <View {workspace} />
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
