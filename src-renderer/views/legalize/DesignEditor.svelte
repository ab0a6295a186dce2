<script lang="ts">
  import List from '@lucide/svelte/icons/list';
  import Lock from '@lucide/svelte/icons/lock';
  import Maximize from '@lucide/svelte/icons/maximize';
  import Ruler from '@lucide/svelte/icons/ruler';
  import Flip from '@lucide/svelte/icons/triangles-centerline-dashed-vertical';
  import { untrack } from 'svelte';
  import { unique } from '../../../src-main/base/collections.ts';
  import { plural } from '../../../src-main/base/text.ts';
  import { boundsOf, centreOf } from '../../../src-main/geometry/rect.ts';
  import type { Rect } from '../../../src-main/geometry/rect.ts';
  import { area, atLeast } from '../../../src-main/report/scene.ts';
  import type { Item, View } from '../../../src-main/report/scene.ts';
  import { commands } from '../../app/commands.svelte.ts';
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import Canvas from '../../canvas/Canvas.svelte';
  import Action from '../../ui/Action.svelte';
  import Stepper from '../../ui/Stepper.svelte';
  import DesignChooser from './DesignChooser.svelte';
  import DesignPanel from './DesignPanel.svelte';
  import type { PlacementEditor } from './editor.svelte.ts';
  import Finder from './Finder.svelte';
  import MovedTable from './MovedTable.svelte';
  import { placementCommands } from './placement-commands.ts';
  import { isComplete } from './placement.svelte.ts';
  import { DesignScene } from './scene.ts';
  import { PlacementTools } from './tools.svelte.ts';

  let props: { workspace: Workspace; editor: PlacementEditor } = $props();

  // The editor is made anew for each design.
  const { workspace, editor } = untrack(() => props);
  const { library, placement, die, strip } = editor;
  const scene = new DesignScene(editor);
  const [onDie, inStrip] = [die, strip].map((camera) => new PlacementTools(editor, camera));
  const levels = unique(placement.layout.rows.map(({ y }) => y));

  const inRow = $derived.by(() => {
    const { markers, row } = editor;
    if (!markers || !row || !isComplete(markers)) return undefined;
    const heights = markers.listed.map(({ where }) => centreOf(boundsOf(where))[1]);
    return heights.filter((y) => row.y <= y && y < row.y + row.height).length;
  });

  commands.provide(() => placementCommands(editor, workspace));

  $effect(() => {
    if (editor.checkedWith !== (editor.checkedWith = library.painted)) untrack(() => void placement.check(true));
  });

  function dieOverlay(view: View): Item[] {
    const [{ window }, { row }] = [strip.view, editor];
    const shown: Rect[] = row ? [atLeast([window[0], row.y, window[2], row.y + row.height], 5 * view.pixel)] : [];
    return [...scene.flylines(), ...scene.nets(view), ...scene.formerPlace(), area('marquee', shown)];
  }

  /** The rows above and below are only hinted at. */
  function stripItems(view: View): Item[] {
    const [[x0, y0, x1, y1], { row }] = [view.window, editor];
    if (!row) return scene.items(view);
    const below: Rect = [x0, y0, x1, Math.max(y0, row.y)];
    const above: Rect = [x0, Math.min(y1, row.y + row.height), x1, y1];
    return [...scene.items(view), area('veil', [below, above])];
  }

  const fitRow = (): void => editor.focus([centreOf(strip.view.window)[0], editor.row!.y + 1]);
</script>

<div
  class="stage"
  aria-busy={(!editor.markers && !placement.checking.error) || editor.isLegalizing || placement.animation.progress < 1}
>
  <div class="toolbar">
    <DesignChooser {workspace} name={placement.name} />
    <hr />
    <div class="segments">
      <button aria-pressed={editor.showsBefore} title="As in its file (B)" onclick={() => (editor.showsBefore = true)}>
        Before
      </button>
      <button aria-pressed={!editor.showsBefore} title="As it stands (B)" onclick={() => (editor.showsBefore = false)}>
        After
      </button>
    </div>
    <hr />
    <Action id="flip" icon={Flip} />
    <Action id="lock" icon={Lock} />
    <Action id="ruler" icon={Ruler} />
    <hr />
    <Action id="movedCells" icon={List} />
    <Finder {editor} menu="Placement" />
    <span class="grow"></span>
    <Action id="fit" icon={Maximize} />
  </div>
  <div class="panes">
    {#if editor.moved.isShown.value}<MovedTable {editor} />{/if}
    <Canvas label={placement.name} camera={die} items={scene.items} overlay={dieOverlay} tool={onDie} />
  </div>
  {#if editor.row}
    <section class="column fixed" aria-label="Row">
      <div class="toolbar">
        <div class="fixed stepper">
          <Stepper of="Row" text="Row {levels.indexOf(editor.row.y) + 1} of {levels.length}" />
        </div>
        {#if inRow !== undefined}<span class={['tag', inRow > 0 && 'bad']}>{plural(inRow, 'violation')}</span>{/if}
        <span class="soft grow clip">Drag a cell to move it; double-click to flip it.</span>
        <Action id="legalizeRow" text="Legalise row" />
      </div>
      <Canvas label="Row" secondary camera={strip} items={stripItems} tool={inStrip} fit={fitRow} />
    </section>
  {/if}
</div>
<aside class="inspector"><DesignPanel {editor} /></aside>

<style>
  section {
    height: clamp(190px, 28%, 260px);
    border-top: 1px solid var(--line);
  }
  section .toolbar {
    flex-wrap: nowrap;
  }
  .stepper {
    width: 168px;
  }
</style>
