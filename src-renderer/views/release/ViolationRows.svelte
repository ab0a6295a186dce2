<script lang="ts">
  import { app } from '../../app/app.svelte.ts';
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import WaiveDialog from '../../ui/WaiveDialog.svelte';
  import CellLink from './CellLink.svelte';
  import { KIND_TONES } from './release.svelte.ts';
  import type { ListedViolation } from './release.svelte.ts';
  import Rows from './Rows.svelte';

  let { workspace, label, rows }: { workspace: Workspace; label: string; rows: ListedViolation[] } = $props();
</script>

<Rows {label} headings={['Cell', 'Rule', 'What', '']} {rows}>
  {#snippet cells(violation)}
    <td><CellLink {workspace} name={violation.cell!} /></td>
    <td><span class={['tag', KIND_TONES[violation.kind]]} title={violation.kind}>{violation.rule}</span></td>
    <td class={{ soft: violation.waived }}>
      {violation.message}
      {#if violation.waived}<b>Waived: {violation.waived}</b>{/if}
    </td>
    <td>
      {#if !violation.waived}
        <button onclick={() => app.openDialog(WaiveDialog, { library: workspace.library, violation })}>Waive…</button>
      {/if}
    </td>
  {/snippet}
</Rows>
