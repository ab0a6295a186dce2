<script lang="ts">
  import Lock from '@lucide/svelte/icons/lock';
  import Maximize from '@lucide/svelte/icons/maximize';
  import Plus from '@lucide/svelte/icons/plus';
  import Ruler from '@lucide/svelte/icons/ruler';
  import Flip from '@lucide/svelte/icons/triangles-centerline-dashed-vertical';
  import { untrack } from 'svelte';
  import { unique } from '../../../src-main/base/collections.ts';
  import { plural } from '../../../src-main/base/text.ts';
  import { boundsOf, centreOf } from '../../../src-main/geometry/rect.ts';
  import type { Point, Rect } from '../../../src-main/geometry/rect.ts';
  import { area, atLeast } from '../../../src-main/report/scene.ts';
  import type { Item, View } from '../../../src-main/report/scene.ts';
  import { commands } from '../../app/commands.svelte.ts';
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import Canvas from '../../canvas/Canvas.svelte';
  import Action from '../../ui/Action.svelte';
  import Stepper from '../../ui/Stepper.svelte';
  import type { Bench } from './editor.svelte.ts';
  import DesignPanel from './DesignPanel.svelte';
  import { DesignPicture } from './scene.ts';
  import { placementCommands } from './placement-commands.ts';
  import { isComplete } from './placement.svelte.ts';
  import { PlacementTools } from './tools.svelte.ts';

  let props: { workspace: Workspace; bench: Bench } = $props();

  // The editor is made anew for each design.
  const { workspace, bench } = untrack(() => props);
  const { library, placement, die, strip } = bench;
  const picture = new DesignPicture(bench);
  const [onDie, inStrip] = [die, strip].map((camera) => new PlacementTools(bench, camera));
  const levels = unique(placement.floor.rows.map(({ y }) => y));

  const inRow = $derived.by(() => {
    const { markers, row } = bench;
    if (!markers || !row || !isComplete(markers)) return undefined;
    return markers.listed.filter(
      ({ where }) => row.y <= centreOf(boundsOf(where))[1] && centreOf(boundsOf(where))[1] < row.y + row.height,
    ).length;
  });

  commands.provide(() => placementCommands(bench, workspace));

  $effect(() => {
    if (bench.checkedWith !== (bench.checkedWith = library.painted)) untrack(() => void placement.check(true));
  });

  function dieOverlay(view: View, hover: Point | undefined): Item[] {
    const [{ window }, { row }] = [strip.view, bench];
    const shown: Rect[] = row ? [atLeast([window[0], row.y, window[2], row.y + row.height], 5 * view.pixel)] : [];
    return [...picture.flylines(), area('marquee', shown), ...onDie.overlay(view, hover)];
  }

  /** The rows above and below are only hinted at. */
  function stripItems(view: View): Item[] {
    const [[x0, y0, x1, y1], { row }] = [view.window, bench];
    const beyond: Rect[] = row
      ? [
          [x0, y0, x1, Math.max(y0, row.y)],
          [x0, Math.min(y1, row.y + row.height), x1, y1],
        ]
      : [];
    return [...picture.items(view), area('veil', beyond)];
  }
</script>

<div
  class="stage"
  aria-busy={(!bench.markers && !placement.halted) || bench.isLegalizing || placement.motion.progress < 1}
>
  <div class="toolbar">
    <select aria-label="Design" bind:value={() => placement.name, (name) => workspace.openDesign(name)}>
      {#each library.designs as name (name)}<option value={name}>{name}</option>{/each}
    </select>
    <Action id="openDesign" icon={Plus} />
    <hr />
    <div class="segments">
      <button aria-pressed={bench.showsBefore} title="As in its file (B)" onclick={() => (bench.showsBefore = true)}>
        Before
      </button>
      <button aria-pressed={!bench.showsBefore} title="As it stands (B)" onclick={() => (bench.showsBefore = false)}>
        After
      </button>
    </div>
    <hr />
    <Action id="flip" icon={Flip} />
    <Action id="lock" icon={Lock} />
    <Action id="ruler" icon={Ruler} />
    <span class="grow"></span>
    <Action id="fit" icon={Maximize} />
  </div>
  <Canvas
    label={placement.name}
    camera={die}
    items={picture.items}
    overlay={dieOverlay}
    press={onDie.press}
    doubleClick={onDie.doubleClick}
    describe={onDie.describe}
    cursor={onDie.cursor}
    snap={onDie.snap}
  />
  {#if bench.row}
    <section aria-label="Row">
      <div class="toolbar">
        <div class="stepper"><Stepper of="Row" text="Row {levels.indexOf(bench.row.y) + 1} of {levels.length}" /></div>
        {#if inRow !== undefined}<span class={['tag', inRow > 0 && 'bad']}>{plural(inRow, 'violation')}</span>{/if}
        <span class="soft grow clip">Drag a cell to move it; double-click to flip it.</span>
        <Action id="legalizeRow" text="Legalise row" />
      </div>
      <Canvas
        label="Row"
        secondary
        camera={strip}
        items={stripItems}
        overlay={(view, hover) => inStrip.overlay(view, hover)}
        press={inStrip.press}
        doubleClick={inStrip.doubleClick}
        describe={inStrip.describe}
        cursor={inStrip.cursor}
        snap={inStrip.snap}
        fit={() => bench.focus([centreOf(strip.view.window)[0], bench.row!.y + 1])}
      />
    </section>
  {/if}
</div>
<aside class="inspector"><DesignPanel {bench} /></aside>

<style>
  select {
    max-width: 220px;
  }
  section {
    display: flex;
    flex: none;
    flex-direction: column;
    height: clamp(190px, 28%, 260px);
    border-top: 1px solid var(--line);
  }
  section .toolbar {
    flex-wrap: nowrap;
  }
  .stepper {
    flex: none;
    width: 168px;
  }
</style>
