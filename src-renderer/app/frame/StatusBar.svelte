<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { count, plural } from '../../../src-main/base/text.ts';
  import { toNm } from '../../../src-main/base/units.ts';
  import { originOfDeck } from '../../../src-main/db/rules.ts';
  import { deckTitle } from '../../../src-main/formats/rules/describe.ts';
  import { canvases } from '../../canvas/canvases.svelte.ts';
  import { app } from '../app.svelte.ts';
  import { jobs } from '../jobs.svelte.ts';
  import { capital } from '../text.ts';

  const STANDINGS = {
    saving: 'Saving…',
    saved: 'Saved',
    refused: 'The last change failed',
    unanswered: 'The last change is not confirmed',
    behind: 'Changed elsewhere',
  };

  const library = $derived(app.workspace?.library);
</script>

<footer class="row soft small fixed">
  {#if library}
    {const { deck, cells, path } = $derived(library.view)}
    <span class="clip" title={path}>{library.name} · {plural(cells.length, 'cell')}</span>
    <span class="clip">
      {originOfDeck(deck) ? `${capital(deckTitle(deck))} (illustrative)` : `Rules: ${deck.name}`}
    </span>
    {#if app.workspace?.unapplied}
      <button class="quiet warn fixed" onclick={() => app.workspace?.showUnapplied()}>
        {app.workspace.unapplied.summary}
      </button>
    {/if}
    {const standing = $derived(library.isSaving ? 'saving' : library.behind ? 'behind' : library.lastCommand)}
    <span class={['fixed', { bad: standing !== 'saved' && standing !== 'saving' }]}>{STANDINGS[standing]}</span>
  {:else if app.root}
    <span class="clip">Serving {app.root}</span>
  {/if}
  <span class="grow"></span>
  {#each jobs.running as job (job)}
    {const { stage, done, total } = $derived(job.progress ?? { stage: '', done: 0, total: 0 })}
    {const doing = $derived(stage && stage !== job.title ? `: ${stage.toLowerCase()}` : '')}
    <span class="row job" role="status">
      <span class="clip number">{job.title}{doing}{total > 1 ? ` ${count(done)} of ${count(total)}` : ''}</span>
      <progress class="fixed" aria-label={job.title} {...total > 1 && { value: done, max: total }}></progress>
      <button class="quiet" onclick={() => job.stop.abort()}><X size={12} />Cancel</button>
    </span>
  {/each}
  {#if canvases.cursor}
    <span class="number fixed cursor" aria-label="Cursor">
      x {count(toNm(canvases.cursor[0]))} &ensp;y {count(toNm(canvases.cursor[1]))} nm
    </span>
  {/if}
</footer>

<style>
  footer {
    gap: 18px;
    height: 26px;
    padding: 0 12px;
    border-top: 1px solid var(--line);
    background: var(--bar);
  }
  .cursor {
    min-width: 110px;
    text-align: right;
  }
  .job {
    min-width: 0;
    color: var(--ink);
    /* A job that is over at once never shows. */
    animation: appear 0.1s 0.2s backwards;
  }
  @keyframes appear {
    from {
      opacity: 0;
    }
  }
  progress {
    width: 110px;
    accent-color: var(--accent-fill);
  }
  button {
    gap: 3px;
    min-height: 20px;
    padding: 0 5px;
  }
</style>
