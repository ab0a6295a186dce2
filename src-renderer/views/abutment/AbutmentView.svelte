<script lang="ts">
  import Columns from '@lucide/svelte/icons/columns-2';
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import Empty from '../../ui/Empty.svelte';
  import Unanalysed from '../../ui/Unanalysed.svelte';
  import EdgeMatrix from './EdgeMatrix.svelte';
  import { Pair } from './pair.svelte.ts';
  import PairCanvas from './PairCanvas.svelte';
  import PairPanel from './PairPanel.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  const { library } = $derived(workspace);
  const pair = $derived(workspace.stateOf(Pair));
</script>

{#if !library.isAnalysed}
  <Unanalysed {library} />
{:else if pair.entries.length === 0}
  <Empty icon={Columns} title="No cell could be coloured" text="The Library view gives the reason for each." />
{:else}
  <div class="stage">
    <PairCanvas {pair} />
    <EdgeMatrix {pair} />
  </div>
  <aside class="inspector"><PairPanel {workspace} {pair} /></aside>
{/if}
