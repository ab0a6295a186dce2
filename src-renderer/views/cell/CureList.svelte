<script lang="ts">
  import { listOf } from '../../../src-main/base/text.ts';
  import { costText, CURE_TITLES } from '../../../src-main/tools/repair/model.ts';
  import type { Cures } from './cures.svelte.ts';

  let { cures, hasContacts }: { cures: Cures; hasContacts: boolean } = $props();

  const { offered } = $derived(cures);
</script>

<div class="cures" role="group" aria-label="Cures" aria-busy={!offered}>
  {#each offered?.value ?? [] as cure (cure)}
    <button
      class="line"
      title="Apply this cure. It frees the cell's locked masks."
      onpointerenter={() => (cures.pointed = cure)}
      onpointerleave={() => (cures.pointed = undefined)}
      onfocus={() => (cures.pointed = cure)}
      onblur={() => (cures.pointed = undefined)}
      onclick={() => cures.apply(cure)}
    >
      <span class="grow">
        <span class="row">
          <b class="grow">{CURE_TITLES[cure.kind]}</b>
          {#if cure.cured > 1}<span class="tag accent">cures {cure.cured}</span>{/if}
        </span>
        <span class="soft">{listOf(cure.features)}: {costText(cure)}</span>
      </span>
    </button>
  {:else}
    <p class="soft">
      {offered ? (offered.error ?? 'No spread, cut or stitch was found that cures it.') : 'Looking for cures…'}
    </p>
  {/each}
  {#if !hasContacts}<p class="soft">No wire is spread, since no GDSII shows the contacts that it may cover.</p>{/if}
</div>

<style>
  .cures {
    margin: 2px 0 6px 10px;
    padding-left: 4px;
    border-left: 2px solid var(--accent);
  }
  p {
    padding: 3px 6px;
  }
</style>
