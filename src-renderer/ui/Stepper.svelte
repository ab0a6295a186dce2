<script lang="ts">
  import ChevronLeft from '@lucide/svelte/icons/chevron-left';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import Action from './Action.svelte';

  /** `of` names the commands: "previous" and "next", followed by it. */
  let { of, text }: { of: string; text: string } = $props();
</script>

<div class="row grow">
  <Action id="previous{of}" icon={ChevronLeft} />
  <span class="grow clip number">{text}</span>
  <Action id="next{of}" icon={ChevronRight} />
</div>

<style>
  div {
    gap: 0;
    border: 1px solid var(--line);
    border-radius: 7px;
    text-align: center;
  }
</style>
