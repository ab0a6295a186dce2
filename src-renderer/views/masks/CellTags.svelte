<script lang="ts">
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import Count from '../../ui/Count.svelte';
  import { MasksState } from './state.ts';

  let { workspace, name }: { workspace: Workspace; name: string } = $props();
</script>

<Count of="violation" value={workspace.stateOf(MasksState).masks.violationsByCell.get(name)} />
