<!-- A dialog whose main button starts a job. Closing it cancels the job. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Attempt } from '../app/attempt.svelte.ts';
  import Modal from './Modal.svelte';
  import Working from './Working.svelte';

  interface Props {
    title: string;
    action: string;
    attempt: Attempt;
    work: (signal: AbortSignal) => Promise<unknown>;
    isReady: boolean;
    /** The dialog shows what came of the job, and can only be closed. */
    isDone?: boolean;
    close: () => void;
    children: Snippet;
  }

  let { title, action, attempt, work, isReady, isDone, close, children }: Props = $props();

  function cancel(): void {
    attempt.cancel();
    close();
  }
</script>

<Modal {title} width={590} close={cancel} submit={() => (isDone ? close() : attempt.run(work))}>
  <div class="stack">{@render children()}</div>
  {#if attempt.error}<p class="message bad" role="alert">{attempt.error}</p>{/if}
  {#snippet buttons()}
    {#if attempt.isRunning}<Working progress={attempt.progress} />{/if}
    {#if !isDone}<button type="button" onclick={cancel}>Cancel</button>{/if}
    <button class="primary" disabled={!isReady || attempt.isRunning}>{isDone ? 'Done' : action}</button>
  {/snippet}
</Modal>

<style>
  div {
    gap: inherit;
    overflow-wrap: anywhere;
  }
</style>
