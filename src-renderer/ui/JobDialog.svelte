<!-- A dialog whose main button starts a job. Closing it cancels the job. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Attempt } from '../app/attempt.svelte.ts';
  import { questionOf } from '../app/backend.ts';
  import type { Failure } from '../app/operations.ts';
  import Modal from './Modal.svelte';
  import Working from './Working.svelte';

  interface Props {
    title: string;
    action: string;
    attempt: Attempt;
    /** It is run again, with `insists`, if it ends in a question and the user says yes. */
    work: (signal: AbortSignal, insists: boolean) => Promise<unknown>;
    isReady: boolean;
    /** The dialog shows what came of the job, and can only be closed. */
    isDone?: boolean;
    close: () => void;
    children: Snippet;
  }

  let { title, action, attempt, work, isReady, isDone, close, children }: Props = $props();

  let asked = $state.raw<Failure['asked']>();

  const unask = (): void => (asked = undefined);

  function cancel(): void {
    attempt.cancel();
    close();
  }

  function start(insists: boolean): void {
    unask();
    void attempt.run((signal) =>
      work(signal, insists).catch((error) => {
        asked = questionOf(error);
        if (!asked) throw error;
      }),
    );
  }
</script>

<Modal {title} width={590} close={cancel} submit={() => (isDone ? close() : start(false))}>
  <!-- A yes is to what was asked, so the fields hold still until then, and touching one takes the question back. -->
  <div class="stack" inert={attempt.isRunning} oninputcapture={unask} onclickcapture={unask}>{@render children()}</div>
  {#if attempt.error}<p class="message bad" role="alert">{attempt.error}</p>{/if}
  {#if asked}<p class="message warn" role="alert">{asked.text}</p>{/if}
  {#snippet buttons()}
    {#if attempt.isRunning}<Working progress={attempt.progress} />{/if}
    {#if !isDone}<button type="button" onclick={cancel}>Cancel</button>{/if}
    {#if asked}
      <!-- It takes the place of the button that was clicked, so the rest of a double click is no answer. -->
      <button type="button" class="primary" onclick={({ detail }) => detail < 2 && start(true)}>{asked.action}</button>
    {:else}
      <button class="primary" disabled={!isReady || attempt.isRunning}>{isDone ? 'Done' : action}</button>
    {/if}
  {/snippet}
</Modal>

<style>
  div {
    gap: inherit;
  }
  div,
  p {
    overflow-wrap: anywhere;
  }
</style>
