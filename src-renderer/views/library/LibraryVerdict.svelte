<!-- The verdict that an export would have now. -->
<script lang="ts">
  import { keepJudged } from '../../app/judging.svelte.ts';
  import type { LibraryState } from '../../app/library.svelte.ts';
  import Verdict from '../../ui/Verdict.svelte';

  let { library }: { library: LibraryState } = $props();

  const { judged } = $derived(library);

  keepJudged(() => library);
</script>

<div class="lead">
  {#if judged?.value}
    <Verdict {...judged.value} />
  {:else if judged}
    <p class="message warn row">
      <span class="grow">No verdict. {judged.error}</span><button onclick={() => library.judge()}>Check again</button>
    </p>
  {:else}
    <p class="message soft">No verdict yet{library.halted ? '' : ': checking the library…'}</p>
  {/if}
</div>

<style>
  .lead {
    padding: 8px 12px 2px;
  }
</style>
