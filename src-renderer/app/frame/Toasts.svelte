<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { marksControls } from '../../ui/marking.ts';
  import { notices } from '../notices.svelte.ts';
</script>

<div class="toasts stack">
  {#each notices.shown as notice (notice)}
    <div class="floating toast row {notice.tone}" role={notice.tone === 'bad' ? 'alert' : 'status'}>
      <p class="grow" {@attach notice.tone === 'bad' && marksControls(notice.text)}>{notice.text}</p>
      <button class="icon" aria-label="Dismiss" onclick={() => notices.dismiss(notice)}><X size={14} /></button>
    </div>
  {/each}
</div>

<style>
  .toasts {
    position: fixed;
    z-index: 10;
    top: 92px;
    left: 50%;
    align-items: center;
    width: max-content;
    max-width: min(560px, 90vw);
    translate: -50%;
    pointer-events: none;
  }
  .toast {
    position: static;
    padding: 5px 5px 5px 12px;
    border-left: 3px solid currentColor;
    box-shadow: var(--shadow);
  }
  .plain {
    color: var(--accent);
  }
  button,
  :is(.bad, .warn) p {
    pointer-events: auto;
  }
  p {
    max-height: 40vh;
    overflow-y: auto;
  }
  p,
  button {
    color: var(--ink);
    white-space: pre-line;
    overflow-wrap: anywhere;
  }
</style>
