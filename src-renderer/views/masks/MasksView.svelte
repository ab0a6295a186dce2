<script lang="ts">
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import MasksPanes from './MasksPanes.svelte';
  import { MasksState } from './state.ts';

  let { workspace }: { workspace: Workspace } = $props();
</script>

<MasksPanes masks={workspace.stateOf(MasksState).masks} {workspace} />
