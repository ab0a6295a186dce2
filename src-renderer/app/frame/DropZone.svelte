<script lang="ts">
  import { receiveDrop } from '../files.ts';
  import { notices } from '../notices.svelte.ts';

  let isOver = $state(false);

  function ondragover(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    isOver = true;
  }

  function ondrop(event: DragEvent): void {
    event.preventDefault();
    isOver = false;
    receiveDrop([...(event.dataTransfer?.files ?? [])]).catch(notices.fail);
  }
</script>

<svelte:window {ondragover} {ondrop} ondragleave={({ relatedTarget }) => (isOver &&= relatedTarget !== null)} />

{#if isOver}<div>Drop LEF, GDSII, DEF, a rule deck or a library</div>{/if}

<style>
  div {
    position: fixed;
    z-index: 20;
    inset: 10px;
    display: grid;
    place-items: center;
    border: 2px dashed var(--accent);
    border-radius: 14px;
    background: color-mix(in srgb, var(--accent-wash) 88%, transparent);
    color: var(--accent);
    font-size: 20px;
    font-weight: 600;
    pointer-events: none;
  }
</style>
