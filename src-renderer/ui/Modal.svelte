<script lang="ts">
  import type { Snippet } from 'svelte';
  import { app } from '../app/app.svelte.ts';

  interface Props {
    title: string;
    width: number;
    /** It brings its own heading and margins. */
    bare?: boolean;
    close?: () => void;
    submit?: () => void;
    children: Snippet;
    buttons?: Snippet;
  }

  let { title, width, bare, close = app.closeDialog, submit, children, buttons }: Props = $props();

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    submit?.();
  }

  /** An Enter that is held down must not answer the question that follows. */
  function onkeydown(event: KeyboardEvent): void {
    if (event.key === 'Enter' && event.repeat) event.preventDefault();
  }
</script>

<!-- The close event comes a frame late, and a key that is pressed meanwhile would be lost. -->
<dialog
  aria-label={title}
  class={{ bare }}
  style:width="{width}px"
  closedby={bare ? 'any' : 'closerequest'}
  oncancel={close}
  onclose={close}
  {onkeydown}
  {@attach (dialog) => dialog.showModal()}
>
  <form class="stack" {onsubmit}>
    {#if !bare}<h2>{title}</h2>{/if}
    {@render children()}
    {#if buttons}<footer class="row">{@render buttons()}</footer>{/if}
  </form>
</dialog>

<style>
  dialog {
    max-width: calc(100vw - 40px);
    max-height: 84vh;
    margin-top: 9vh;
    padding: 18px 20px;
    border: 1px solid var(--line);
    border-radius: 12px;
    background: var(--panel);
    box-shadow: var(--shadow);
    color: inherit;
  }
  dialog::backdrop {
    background: #0a0e1466;
  }
  form {
    gap: 12px;
  }
  .bare,
  .bare form {
    gap: 0;
    padding: 0;
  }
  h2 {
    font-size: 15px;
    overflow-wrap: anywhere;
  }
  footer {
    justify-content: flex-end;
    margin-top: 4px;
  }
  footer :global(button) {
    min-width: 76px;
    min-height: 30px;
  }
</style>
