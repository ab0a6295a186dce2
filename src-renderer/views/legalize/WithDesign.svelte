<!-- Shows its children once a design is open and the library is analysed, and until then says what is missing. -->
<script lang="ts">
  import Grid from '@lucide/svelte/icons/layout-grid';
  import { onMount } from 'svelte';
  import type { Snippet } from 'svelte';
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import Action from '../../ui/Action.svelte';
  import Empty from '../../ui/Empty.svelte';
  import Unanalysed from '../../ui/Unanalysed.svelte';
  import { Designs } from './designs.svelte.ts';
  import type { PlacementEditor } from './editor.svelte.ts';

  let { workspace, children }: { workspace: Workspace; children: Snippet<[PlacementEditor]> } = $props();

  const designs = $derived(workspace.stateOf(Designs));
  const { library, job } = $derived(designs);

  onMount(() => designs.showInUse());
</script>

{#if job.isRunning}
  <Empty icon={Grid} title="Opening {designs.opening}" />
{:else if !designs.editor}
  <Empty
    icon={Grid}
    title={job.error ? 'The design did not open' : 'No design is open'}
    text={job.error ??
      'Open or drop a placed DEF that uses these cells. The library keeps a copy, with every move and route that you make.'}
  >
    <Action id="openDesign" text="Open a DEF…" class="primary" />
    {#each library.designs as name (name)}<button onclick={() => designs.showDesign(name)}>{name}</button>{/each}
  </Empty>
{:else if !library.isAnalysed}
  <Unanalysed {library} />
{:else}
  {#key designs.editor}{@render children(designs.editor)}{/key}
{/if}
