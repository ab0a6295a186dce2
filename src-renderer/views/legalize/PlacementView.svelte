<script lang="ts">
  import Grid from '@lucide/svelte/icons/layout-grid';
  import { onMount } from 'svelte';
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import Action from '../../ui/Action.svelte';
  import Empty from '../../ui/Empty.svelte';
  import Unanalysed from '../../ui/Unanalysed.svelte';
  import DesignEditor from './DesignEditor.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  const { library, designs } = $derived(workspace);

  onMount(() => {
    const last = library.designs.at(-1);
    if (last && !designs.bench && !designs.opening && !designs.failure) void designs.open(last);
  });
</script>

{#if designs.opening}
  <Empty icon={Grid} title="Opening {designs.opening}" />
{:else if !designs.bench}
  <Empty
    icon={Grid}
    title={designs.failure ? 'The design did not open' : 'No design is open'}
    text={designs.failure ??
      'Open or drop a placed DEF that uses these cells. The library keeps a copy, with every move that you make.'}
  >
    <Action id="openDesign" text="Open a DEF…" class="primary" />
    {#each library.designs as name (name)}<button onclick={() => designs.open(name)}>{name}</button>{/each}
  </Empty>
{:else if !library.isAnalysed}
  <Unanalysed {library} />
{:else}
  {#key designs.bench}<DesignEditor {workspace} bench={designs.bench} />{/key}
{/if}
