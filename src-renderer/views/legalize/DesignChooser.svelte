<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import Action from '../../ui/Action.svelte';

  let { workspace, name }: { workspace: Workspace; name: string } = $props();
</script>

<select aria-label="Design" bind:value={() => name, (chosen) => workspace.openDesign(chosen)}>
  {#each workspace.library.designs as design (design)}<option value={design}>{design}</option>{/each}
</select>
<Action id="openDesign" icon={Plus} />

<style>
  select {
    max-width: 220px;
  }
</style>
