<script lang="ts">
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import type { Snippet } from 'svelte';

  /** `aside` lies to the right of the title. */
  let { title, aside, children }: { title: string; aside?: Snippet | string; children: Snippet } = $props();

  let isOpen = $state(true);
</script>

<section aria-label={title}>
  <header class="row">
    <button class="quiet" aria-expanded={isOpen} onclick={() => (isOpen = !isOpen)}>
      <ChevronRight size={13} />{title}
    </button>
    <span class="grow"></span>
    {#if typeof aside === 'string'}<span class="soft number clip">{aside}</span>{:else}{@render aside?.()}{/if}
  </header>
  <!-- It stays in the page, so that an error can find a control in it. -->
  <div class="stack" style:display={isOpen ? undefined : 'none'}>{@render children()}</div>
</section>

<style>
  section {
    border-bottom: 1px solid var(--line);
  }
  header {
    padding: 5px 12px 5px 5px;
  }
  button {
    gap: 3px;
    padding: 0 6px 0 3px;
    font-weight: 650;
  }
  button :global(svg) {
    color: var(--soft);
  }
  [aria-expanded='true'] :global(svg) {
    rotate: 90deg;
  }
  div {
    padding: 0 12px 12px;
  }
</style>
