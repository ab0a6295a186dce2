<script lang="ts">
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import { Migration } from './migration.svelte.ts';

  let { workspace, name }: { workspace: Workspace; name: string } = $props();

  const row = $derived(workspace.stateOf(Migration).rows.get(name));
</script>

{#if row?.migrated === false}<span class="tag bad" title={row.reason}>failed</span>{/if}
{#if row?.fallback}<span class="tag warn">fell back</span>{/if}
