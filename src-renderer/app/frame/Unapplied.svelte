<!-- In a dialog that writes files: what has been typed in a view, and would have no part in them. -->
<script lang="ts">
  import type { Unapplied } from '../workspace.svelte.ts';

  let { unapplied, isBusy }: { unapplied: Unapplied; isBusy: boolean } = $props();
</script>

<div class="message warn row" role="status" aria-label="Not applied">
  <span class="grow">{unapplied.summary}: {unapplied.details}. The files would follow the rules in force.</span>
  <button type="button" class="fixed" disabled={isBusy} onclick={unapplied.apply}>Apply first</button>
</div>
