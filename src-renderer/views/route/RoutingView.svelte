<script lang="ts">
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import WithDesign from '../legalize/WithDesign.svelte';
  import RoutesEditor from './RoutesEditor.svelte';
  import { Routings } from './routings.svelte.ts';

  let { workspace }: { workspace: Workspace } = $props();
</script>

<WithDesign {workspace}>
  {#snippet children(placing)}
    <RoutesEditor {workspace} {placing} routings={workspace.stateOf(Routings)} />
  {/snippet}
</WithDesign>
