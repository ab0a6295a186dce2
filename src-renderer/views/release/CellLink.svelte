<!-- A cell's name, which opens it if the library has it. -->
<script lang="ts">
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import CellName from '../../ui/CellName.svelte';

  let { workspace, name }: { workspace: Workspace; name: string } = $props();
</script>

<button class="quiet" disabled={!workspace.library.entry(name)} onclick={() => workspace.openCell(name)}>
  <CellName {name} />
</button>
