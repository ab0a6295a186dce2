<script lang="ts">
  import { at, count, plural, signedPercent } from '../../../src-main/base/text.ts';
  import type { Markers } from '../../../src-main/check/placement/markers.ts';
  import { LEGALIZE_METHODS } from '../../../src-main/db/legalization.ts';
  import { isRewired } from '../../../src-main/db/routes.ts';
  import { maskCount, masksUpTo } from '../../../src-main/db/rules.ts';
  import { judgePlacement } from '../../../src-main/report/design/verdict.ts';
  import { maskStyle } from '../../../src-main/report/library/scenes.ts';
  import type { Style } from '../../../src-main/report/palette.ts';
  import { inMicrons } from '../../app/text.ts';
  import Action from '../../ui/Action.svelte';
  import Figure from '../../ui/Figure.svelte';
  import Section from '../../ui/Section.svelte';
  import Stepper from '../../ui/Stepper.svelte';
  import Swatch from '../../ui/Swatch.svelte';
  import Verdict from '../../ui/Verdict.svelte';
  import type { PlacementEditor } from './editor.svelte.ts';

  let { editor }: { editor: PlacementEditor } = $props();

  const { placement, markers, selection, showsBefore, library } = $derived(editor);

  const tally = (of: Markers | undefined, kind: 'conflict' | 'violation'): number | undefined =>
    of && of.listed.filter((marker) => marker.kind === kind).length + of.unlisted[kind];
  const [conflicts, violations] = $derived([tally(markers, 'conflict'), tally(markers, 'violation')]);
  const isPartial = $derived(placement.isPartial && !showsBefore);
  const judged = $derived(
    markers && !isPartial
      ? judgePlacement({ ...markers, ...markers.masters, conflicts: conflicts!, violations: violations! })
      : undefined,
  );
  const before = $derived(tally(placement.originalMarkers, 'conflict'));
  const wirelength = $derived(showsBefore ? placement.originalWirelength : placement.wirelength);
  const changed = $derived(showsBefore ? 0 : placement.changedCount);

  const key: [Style, string][] = $derived([
    ['conflict', 'Conflict'],
    ['violation', 'Illegal'],
    ['moved', 'Changed'],
    ['fixed', 'Fixed or locked'],
    ...masksUpTo(maskCount(placement.library.rules.pins)).map((mask): [Style, string] => [
      maskStyle('mask', mask),
      `Mask ${mask}`,
    ]),
  ]);
</script>

<Section title={showsBefore ? 'As it came' : 'As it stands'} aside={plural(placement.layout.poses.length, 'instance')}>
  {#if judged}
    <Verdict verdict={judged.verdict} grounds={judged.grounds} unchecked={markers!.unchecked} />
  {:else if markers && !placement.checking.error}
    <p class="message">No verdict yet: the wiring has not been checked since the last move.</p>
    <Action id="checkDesign" text="Check again" />
  {/if}
  {#if isRewired(placement.routes) && !showsBefore}
    <p class="soft small">The Routing view judges its routes. Moving a cell puts its nets out of date.</p>
  {/if}
  <div class="row">
    <Figure
      label="Conflicts"
      value={conflicts === undefined ? '?' : count(conflicts)}
      tone={conflicts ? 'bad' : judged?.verdict === 'clean' ? 'good' : undefined}
      note={before === undefined ? 'between cells' : `${count(before)} before`}
    />
    <Figure
      label="Wirelength"
      value={signedPercent(wirelength / (placement.originalWirelength || 1) - Number(placement.originalWirelength > 0))}
      note={inMicrons(wirelength)}
    />
  </div>
  {#if placement.checking.error}
    <p class="message warn">{placement.checking.error}</p>
    <Action id="checkDesign" text="Check again" />
  {/if}
  <dl class="facts">
    <dt>Overlaps, shorts and others</dt>
    <dd class={{ bad: violations }}>{violations === undefined ? '?' : count(violations)}</dd>
    <dt>Cells flipped or moved</dt>
    <dd>{count(changed)}</dd>
    <dt title="No placement removes these">Native, inside cells</dt>
    <dd class={{ warn: markers?.nativeConflicts }}>{markers ? count(markers.nativeConflicts) : '?'}</dd>
  </dl>
  {#if markers?.listed.length}
    {#if editor.violation}
      <Stepper of="Violation" text="{count(editor.violationIndex + 1)} of {count(markers.listed.length)}" />
      <p class="message bad">{editor.violation.message}</p>
    {:else}
      <Action id="nextViolation" text="Go to the next conflict" />
    {/if}
  {/if}
</Section>
<Section title="Legalise">
  <div class="row">
    <select aria-label="Method" bind:value={editor.method}>
      {#each LEGALIZE_METHODS as method (method)}<option>{method}</option>{/each}
    </select>
    <label class="row" title="Move the fewest cells instead of seeking the least wire">
      <input type="checkbox" disabled={editor.method !== 'optimal'} bind:checked={editor.minimal} />Fewest moves
    </label>
  </div>
  <div class="row">
    <Action id="legalizeAll" text="Legalise all" class="primary grow" />
    <Action id="legalizeSelection" text="The selection" class="grow" />
  </div>
</Section>
{#if selection.length > 0}
  <Section title="Selection" aside={selection.length > 1 ? plural(selection.length, 'cell') : undefined}>
    {#if selection.length === 1}
      {const { name, master, x, y, orientation, fixed } = $derived(editor.poseOf(selection[0]))}
      <dl class="facts">
        <dt>Instance</dt>
        <dd>{name}</dd>
        <dt>Master</dt>
        <dd>{library.view.cells[master].name}</dd>
        <dt>Place</dt>
        <dd>{at([x, y])} {orientation}{fixed ? ', FIXED' : ''}</dd>
      </dl>
    {/if}
    <div class="row">
      <Action id="flip" text="Flip" class="grow" />
      <Action id="lock" text="Lock" class="grow" />
      <Action id="editMaster" text="Edit master" />
    </div>
  </Section>
{/if}
<Section title="Key">
  <ul class="soft">
    {#each key as [style, text] (style)}<li class="row"><Swatch {style} />{text}</li>{/each}
  </ul>
  <p class="row soft small heat">
    {#each [1, 2, 3, 4] as const as shade (shade)}<Swatch style="heat{shade}" />{/each}&ensp;From afar: few to many
    violations
  </p>
  {#each placement.notes as note, i (i)}<p class="message warn">{note}</p>{/each}
</Section>

<style>
  ul {
    display: grid;
    grid-template-columns: 1fr 1.2fr;
    gap: 3px;
  }
  .heat {
    gap: 0;
  }
</style>
