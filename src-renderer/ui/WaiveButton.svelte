<script lang="ts">
  import { violationJson } from '../../src-main/db/violation.ts';
  import type { Violation } from '../../src-main/db/violation.ts';
  import { app } from '../app/app.svelte.ts';
  import type { LibraryState } from '../app/library.svelte.ts';
  import WaiveDialog from './WaiveDialog.svelte';

  let { library, violation }: { library: LibraryState; violation: Violation } = $props();
</script>

<button onclick={() => app.openDialog(WaiveDialog, { library, violation: violationJson(violation) })}>Waive…</button>
