<script lang="ts">
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import DesignEditor from './DesignEditor.svelte';
  import WithDesign from './WithDesign.svelte';

  let { workspace }: { workspace: Workspace } = $props();
</script>

<WithDesign {workspace}>
  {#snippet children(editor)}<DesignEditor {workspace} {editor} />{/snippet}
</WithDesign>
