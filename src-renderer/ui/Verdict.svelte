<!-- The verdict that a view leads with, and what could not be checked. -->
<script lang="ts">
  import { VERDICT_TITLES, VERDICT_TONES } from '../../src-main/db/verdict.ts';
  import type { Verdict } from '../../src-main/db/verdict.ts';

  interface Props {
    verdict: Verdict;
    /** Why, in a few words. */
    grounds: string;
    unchecked?: readonly string[];
  }

  let { verdict, grounds, unchecked = [] }: Props = $props();
</script>

<div class={['message', VERDICT_TONES[verdict]]} role="group" aria-label="Verdict" data-verdict={verdict}>
  <b>{VERDICT_TITLES[verdict]}:</b>
  {grounds}
  {#if unchecked.length > 0}
    <details class="note">
      <summary>Not checked ({unchecked.length})</summary>
      {#each unchecked as sentence, i (i)}<p>{sentence}</p>{/each}
    </details>
  {/if}
</div>

<style>
  details {
    margin-top: 2px;
  }
  summary {
    cursor: pointer;
  }
  p {
    margin: 3px 0 0;
  }
</style>
