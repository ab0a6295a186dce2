<!-- A dialog whose main button starts a job. Closing it cancels the job. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Failure } from '../../src-main/runtime/workbench/protocol.ts';
  import { app } from '../app/app.svelte.ts';
  import { questionOf } from '../app/backend.ts';
  import Unapplied from '../app/frame/Unapplied.svelte';
  import { Job } from '../app/jobs.svelte.ts';
  import ErrorMessage from './ErrorMessage.svelte';
  import Modal from './Modal.svelte';
  import Working from './Working.svelte';

  interface Props {
    title: string;
    action: string;
    /** It is run again, with `isConfirmed`, if it ends in a question and the user says yes. */
    work: (signal: AbortSignal, isConfirmed: boolean) => Promise<unknown>;
    isReady: boolean;
    /** The dialog shows what came of the job, and can only be closed. */
    isDone?: boolean;
    /** What the job writes depends on the library's rules, so the dialog tells of any that are not applied. */
    usesRules?: boolean;
    /** For a caller that sets or clears the error itself. */
    job?: Job;
    children: Snippet;
  }

  let { title, action, work, isReady, isDone, usesRules, job = new Job(), children }: Props = $props();

  let asked = $state.raw<Failure['asked']>();

  const unapplied = $derived(usesRules && !isDone ? app.workspace?.unapplied : undefined);

  const withdraw = (): void => (asked = undefined);

  function cancel(): void {
    job.cancel();
    app.closeDialog();
  }

  function start(isConfirmed: boolean): void {
    withdraw();
    void job.run((signal) =>
      work(signal, isConfirmed).catch((error) => {
        asked = questionOf(error);
        if (!asked) throw error;
      }),
    );
  }
</script>

<Modal {title} width={590} close={cancel} submit={() => (isDone ? app.closeDialog() : start(false))}>
  <!-- The question is about the fields as they were, so they are inert during the job, and touching one withdraws it. -->
  <div class="stack" inert={job.isRunning} oninputcapture={withdraw} onclickcapture={withdraw}>
    {@render children()}
  </div>
  {#if unapplied}<Unapplied {unapplied} isBusy={job.isRunning || !!app.workspace?.library.isSaving} />{/if}
  <ErrorMessage text={job.error} />
  {#if asked}<p class="message warn" role="alert">{asked.text}</p>{/if}
  {#snippet buttons()}
    {#if job.isRunning}<Working {job} />{/if}
    {#if !isDone}<button type="button" onclick={cancel}>Cancel</button>{/if}
    {#if asked}
      <!-- It takes the place of the button that was clicked, so the rest of a double click is no answer. -->
      <button type="button" class="primary" onclick={({ detail }) => detail < 2 && start(true)}>{asked.action}</button>
    {:else}
      <button class="primary" disabled={!isReady || job.isRunning}>
        {isDone ? 'Done' : unapplied ? `${action} without them` : action}
      </button>
    {/if}
  {/snippet}
</Modal>

<style>
  div {
    gap: inherit;
    /* A long form scrolls, so that its error and its buttons stay in sight. The margin is for the focus ring. */
    max-height: calc(84vh - 196px);
    margin: -3px;
    padding: 3px;
    overflow-y: auto;
  }
  div > :global(*) {
    flex: none;
  }
  div,
  p {
    overflow-wrap: anywhere;
  }
</style>
