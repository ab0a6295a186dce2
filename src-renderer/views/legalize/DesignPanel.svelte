<script lang="ts">
  import { count, plural, signedPercent } from '../../../src-main/base/text.ts';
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
  import WaiveButton from '../../ui/WaiveButton.svelte';
  import type { PlacementEditor } from './editor.svelte.ts';
  import InstancePanel from './InstancePanel.svelte';
  import NetFacts from './NetFacts.svelte';

  let { editor }: { editor: PlacementEditor } = $props();

  const { placement, markers, selection, nets, showsBefore } = $derived(editor);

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
  const { moved, flipped, placed } = $derived(showsBefore ? { moved: 0, flipped: 0, placed: 0 } : placement.movement);
  const outOfDate = $derived.by(() => {
    const touched = new Set(nets.length > 0 ? placement.layout.netsOf(placement.changed) : []);
    return nets.filter((net) => touched.has(net) && placement.routedNets.has(net)).length;
  });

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
  {:else if placement.checking.isRunning}
    <p class="message">No verdict yet: the design is being checked.</p>
  {:else if markers && !placement.checking.error}
    <p class="message">No verdict yet: the last moves have been checked only nearby, without wiring or new fillers.</p>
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
    <dt>Cells moved</dt>
    <dd>{count(moved)}</dd>
    <dt>Cells flipped</dt>
    <dd>{count(flipped)}</dd>
    {#if placed > 0}
      <dt>Cells given a place</dt>
      <dd>{count(placed)}</dd>
    {/if}
    <dt title="No placement removes these">Native, inside cells</dt>
    <dd class={{ warn: markers?.nativeConflicts }}>{markers && !isPartial ? count(markers.nativeConflicts) : '?'}</dd>
  </dl>
  {#if markers?.listed.length}
    {#if editor.violation}
      <Stepper of="Violation" text="{count(editor.violationIndex + 1)} of {count(markers.listed.length)}" />
      <p class="message bad">{editor.violation.message}</p>
      {#if !showsBefore}<WaiveButton library={placement.library} violation={editor.violation} />{/if}
    {:else}
      <Action id="nextViolation" text="Go to the next conflict" />
    {/if}
  {/if}
</Section>
<Section title="Legalise">
  {#snippet aside()}<Action id="exportLegalized" text="More…" class="quiet" />{/snippet}
  <div class="row">
    <select aria-label="Method" bind:value={editor.method.value}>
      {#each LEGALIZE_METHODS as method (method)}<option>{method}</option>{/each}
    </select>
    <label class="row" title="Move the fewest cells instead of seeking the least wire">
      <input
        type="checkbox"
        data-flag="minimal"
        disabled={editor.method.value !== 'optimal'}
        bind:checked={editor.minimal.value}
      />Fewest moves
    </label>
  </div>
  <div class="row">
    <Action id="legalizeAll" text="Legalise all" class="primary grow" />
    <Action id="legalizeSelection" text="The selection" class="grow" />
  </div>
</Section>
{#if selection.length > 0}
  <InstancePanel {editor} title="Selection">
    <div class="row wrap">
      <Action id="flip" text="Flip" class="grow" />
      <Action id="lock" text="Lock" class="grow" />
      <Action id="putBack" text="Put back" />
      <Action id="editMaster" text="Master" />
    </div>
  </InstancePanel>
{/if}
{#if nets.length > 0}
  <div {@attach editor.revealing('nets')}>
    <Section title="Net" aside={nets.length > 1 ? plural(nets.length, 'net') : undefined}>
      <NetFacts {editor} />
      {#if isRewired(placement.routes)}
        <p class="soft">The Routing view says what has become of the wiring.</p>
      {:else if outOfDate > 0}
        <p class="message warn">
          {nets.length > 1 ? `The wiring of ${plural(outOfDate, 'net')}` : 'Its wiring'} is out of date, since a cell has
          moved. An export drops it, and the Routing view can mend it.
        </p>
      {/if}
    </Section>
  </div>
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
