<script lang="ts">
  import { at, nm, plural } from '../../../src-main/base/text.ts';
  import { causeOf, exportedConflicts } from '../../../src-main/db/coloring.ts';
  import { isMark, MARK_LAYERS } from '../../../src-main/db/edit.ts';
  import { centreOf } from '../../../src-main/geometry/rect.ts';
  import { causeText } from '../../../src-main/report/library/scenes.ts';
  import Action from '../../ui/Action.svelte';
  import Figure from '../../ui/Figure.svelte';
  import Section from '../../ui/Section.svelte';
  import Stepper from '../../ui/Stepper.svelte';
  import CureList from './CureList.svelte';
  import type { Editor } from './editor.svelte.ts';
  import { layers } from './layers.svelte.ts';
  import type { Results } from './results.svelte.ts';

  let { editor, results }: { editor: Editor; results: Results } = $props();

  const { coloring, colored } = $derived(results);
  const imported = $derived(results.isComparing ? results.importedColoring.outcome?.value : undefined);
  const isLocked = $derived(coloring?.features.some(({ given, rail }) => given && !rail));

  function toggle(index: number): void {
    results.choices.set({ conflict: results.conflict === index ? undefined : index });
    layers.show('conflicts', true);
  }
</script>

<Section title="Colouring">
  {#if colored?.error}
    <p class="message warn">
      Not coloured: {colored.error.replace('--recolor replaces the masks', 'free them to go on')}.
    </p>
    <Action id="freeColoring" text="Free every mask" />
  {/if}
  {#if coloring}
    {const { features, candidates, chosen, nativeConflicts, pgType, left, right } = $derived(coloring)}
    {const conflicts = $derived(exportedConflicts(coloring))}
    <div class={['stack', { stale: !results.isColoringFresh }]}>
      <div class="row">
        <Figure
          label="Conflicts"
          value={String(conflicts.length)}
          tone={conflicts.length > 0 ? 'bad' : editor.hasViolations ? undefined : 'good'}
          note="{nativeConflicts} native"
        />
        <Figure label="PG and Abut" value={pgType} note="{left} · {right}" />
      </div>
      {#if imported}<p class="message">As imported: {plural(imported.nativeConflicts, 'native conflict')}.</p>{/if}
      <div class="row">
        <Stepper
          of="Coloring"
          text="{chosen + 1} of {candidates.length}{chosen === colored?.value?.chosen ? ', as exported' : ''}"
        />
        <Action id="keepColoring" text="Lock" />
        {#if isLocked}<Action id="freeColoring" text="Free" />{/if}
      </div>
      {#if conflicts.length > 0}
        <ul class="lines" aria-label="Conflicts">
          {#each conflicts as conflict, i (i)}
            {const { a, b, distance, native } = $derived(conflict)}
            <li>
              <button class="line" aria-pressed={results.conflict === i} onclick={() => toggle(i)}>
                <span class="grow">
                  <span class="row">
                    <b class="grow clip">{features[a].name} and {features[b].name}</b>
                    <span class="number">{nm(distance)}</span>
                  </span>
                  <span class="soft">
                    {native ? causeText(coloring, conflict) : 'Caused by a locked mask'}
                  </span>
                </span>
              </button>
              {#if native && results.conflict === i}
                <CureList {editor} {results} around={causeOf(conflict).map((index) => features[index].rects[0])} />
              {/if}
            </li>
          {/each}
        </ul>
      {/if}
    </div>
  {/if}
  {#each editor.boxes.filter(isMark) as mark (mark)}
    {const kind = $derived(mark.layer === MARK_LAYERS.cut ? 'cut' : 'stitch')}
    <div class="row">
      <span class="grow">
        {kind === 'cut' ? 'Trim cut' : 'Stitch (LELE)'} <span class="soft">at {at(centreOf(mark.rect))}</span>
      </span>
      <button aria-label="Remove the {kind}" onclick={() => editor.remove(`Remove a ${kind} in`, [mark])}>
        Remove
      </button>
    </div>
  {/each}
</Section>
