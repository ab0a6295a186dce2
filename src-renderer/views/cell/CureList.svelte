<!-- The cures of one conflict. The canvas previews the one that the pointer is on. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { listOf, plural } from '../../../src-main/base/text.ts';
  import { editBoxes } from '../../../src-main/db/edit.ts';
  import type { Rect } from '../../../src-main/geometry/rect.ts';
  import { costText, CURE_TITLES } from '../../../src-main/tools/repair/model.ts';
  import type { OfferedCure } from '../../../src-main/tools/repair/model.ts';
  import { commands } from '../../app/commands.svelte.ts';
  import { LatestResult } from '../../app/latest.svelte.ts';
  import type { Editor } from './editor.svelte.ts';
  import type { Results } from './results.svelte.ts';

  /** `around` has a rectangle of each feature that forces the conflict. */
  let { editor, results, around }: { editor: Editor; results: Results; around: Rect[] } = $props();

  const VERBS = { spread: 'Spread a wire in', cut: 'Merge and cut in', stitch: 'Stitch in', reroute: 'Redraw' };
  const found = new LatestResult<OfferedCure[]>();
  const key = $derived(JSON.stringify([editor.library.rules, editor.key, around]));
  const offered = $derived(found.answers(key) ? (found.outcome ?? { error: found.failure! }) : undefined);

  const preview = (cure?: OfferedCure) => (results.previewedCure = cure?.edit);

  $effect(() => {
    const args = untrack(() => ({ cell: editor.name, edit: editor.edit, around }));
    if (results.isColoringFresh) found.want(key, () => editor.library.ask('cures', args));
    return () => preview();
  });
</script>

<div class="cures" role="group" aria-label="Cures" aria-busy={!offered}>
  {#each offered?.value ?? [] as cure (cure)}
    <button
      class="line"
      title="Apply this cure. It frees the cell's locked masks."
      onpointerenter={() => preview(cure)}
      onpointerleave={() => preview()}
      onfocus={() => preview(cure)}
      onblur={() => preview()}
      onclick={() => editor.commit(VERBS[cure.kind], editBoxes(editor.boxes, cure.edit), [])}
    >
      <span class="grow">
        <span class="row">
          <b class="grow">{CURE_TITLES[cure.kind]}</b>
          {#if cure.cured > 1}<span class="tag accent">cures {cure.cured}</span>{/if}
        </span>
        <span class="soft">{listOf(cure.features)}: {costText(cure)}</span>
        {#if cure.maskErrors}<span class="warn errors">Leaves {plural(cure.maskErrors, 'SADP mask error')}</span>{/if}
      </span>
    </button>
  {:else}
    <p class="soft">
      {offered ? (offered.error ?? 'No spread, cut or stitch was found that cures it.') : 'Looking for cures…'}
    </p>
  {/each}
  <button class="line" disabled={!editor.imported.layout} onclick={() => commands.run('redraw')}>
    <span class="grow">
      <span class="row"><b>{CURE_TITLES.reroute}…</b></span>
      <span class="soft">
        {editor.imported.layout
          ? 'Search for new contacts and metal, for all conflicts of the cell'
          : "This cure needs the cell's GDSII"}
      </span>
    </span>
  </button>
  {#if editor.contacts?.length === 0}
    <p class="soft">No wire is spread, since no GDSII shows the contacts that it may cover.</p>
  {/if}
</div>

<style>
  .cures {
    margin: 2px 0 6px 10px;
    padding-left: 4px;
    border-left: 2px solid var(--accent);
  }
  .errors {
    display: block;
  }
  p {
    padding: 3px 6px;
  }
</style>
