<script lang="ts">
  import ChevronLeft from '@lucide/svelte/icons/chevron-left';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import Action from './Action.svelte';
  import CellName from './CellName.svelte';

  /** With `steps`, it has the buttons of the commands "previousCell" and "nextCell". */
  let { title, isEdited, steps }: { title: string; isEdited?: boolean; steps?: boolean } = $props();
</script>

<header class="row">
  <h2 class="grow clip"><CellName name={title} /></h2>
  {#if isEdited}<span class="tag accent">edited</span>{/if}
  {#if steps}<Action id="previousCell" icon={ChevronLeft} /><Action id="nextCell" icon={ChevronRight} />{/if}
</header>

<style>
  header {
    gap: 2px;
    height: 40px;
    padding: 0 8px 0 12px;
    border-bottom: 1px solid var(--line);
  }
  h2 {
    font-size: 13px;
    user-select: text;
  }
</style>
