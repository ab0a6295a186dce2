<script lang="ts">
  import Crosshair from '@lucide/svelte/icons/crosshair';
  import Diff from '@lucide/svelte/icons/git-compare-arrows';
  import Maximize from '@lucide/svelte/icons/maximize';
  import Pointer from '@lucide/svelte/icons/mouse-pointer-2';
  import Rectangle from '@lucide/svelte/icons/rectangle-horizontal';
  import RotateCcw from '@lucide/svelte/icons/rotate-ccw';
  import Ruler from '@lucide/svelte/icons/ruler';
  import Trash from '@lucide/svelte/icons/trash-2';
  import { untrack } from 'svelte';
  import { boundsOf } from '../../../src-main/geometry/rect.ts';
  import type { Item, View } from '../../../src-main/report/scene.ts';
  import { commands } from '../../app/commands.svelte.ts';
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import { Camera } from '../../canvas/camera.svelte.ts';
  import Canvas from '../../canvas/Canvas.svelte';
  import Action from '../../ui/Action.svelte';
  import InspectorTitle from '../../ui/InspectorTitle.svelte';
  import AccessPanel from './AccessPanel.svelte';
  import { cellCommands, toolCommands } from './cell-commands.ts';
  import ChecksPanel from './ChecksPanel.svelte';
  import ColoringPanel from './ColoringPanel.svelte';
  import { Editor } from './editor.svelte.ts';
  import LayerPanel from './LayerPanel.svelte';
  import { EMPHASES, layers } from './layers.svelte.ts';
  import { Results } from './results.svelte.ts';
  import { editorItems } from './scene.ts';
  import SelectionPanel from './SelectionPanel.svelte';
  import { Templates } from './templates.svelte.ts';
  import { Tools } from './tools.svelte.ts';

  let { workspace }: { workspace: Workspace } = $props();

  // The view is made anew for each cell.
  const editor = untrack(() => new Editor(workspace.library, workspace.opened!));
  const results = new Results(editor);
  const templates = new Templates(editor);
  const camera: Camera = new Camera(
    () =>
      boundsOf([
        [0, 0, editor.imported.width, editor.imported.height],
        ...editor.importedMetal.map(({ rect }) => rect),
      ]),
    () => [isPanelOpen ? 190 : 28, 40, 28, isPanelOpen ? 28 : 52],
  );
  const tools = new Tools(editor, results, camera);
  const isBusy = $derived(!results.isAccessFresh || !results.isColoringFresh);
  const isPanelOpen: boolean = $derived(layers.isPanelOpen.value ?? camera.width > 760);

  commands.provide(() => [toolCommands(editor, results, tools), cellCommands(editor, results, workspace)]);

  const REDRAW_MS = 70;
  const HINTS = {
    select: 'Drag a shape to move it, or an edge of the selected one to stretch it.',
    draw: 'Drag to draw. It joins the pin that it touches.',
    pick: 'Click the half of a hit point that its wire is to leave by.',
  };

  const latest = $derived.by(() => {
    const [{ boxes, violations }, { access, coloring, pattern, blockers }] = [editor, results];
    return { boxes, violations, access, coloring, pattern, blockers };
  });
  let drawn = $state.raw(untrack(() => latest));
  // The selection follows the pointer at once. The rest waits a moment for its results, so most edits are drawn once.
  $effect.pre(() => {
    if (!isBusy) return void (drawn = latest);
    const timer = setInterval(() => (drawn = latest), REDRAW_MS);
    return () => clearInterval(timer);
  });

  function items(view: View): Item[] {
    const { conflict, picks } = results;
    const { imported: cell, original, devices = [] } = editor;
    const imported = results.isComparing ? original : undefined;
    const preview = results.previewedCure;
    const scene = { cell, rules: editor.library.rules, devices, imported, preview, conflict, picks, ...drawn };
    return [...editorItems({ ...scene, shows: layers.shows }, view.pixel), ...templates.items(view)];
  }
</script>

<div class="stage" aria-busy={isBusy || templates.isBusy}>
  <div class="toolbar">
    <Action id="select" icon={Pointer} />
    <Action id="draw" icon={Rectangle} />
    {#if tools.tool === 'draw'}
      <select aria-label="Layer to draw on" bind:value={tools.drawLayer}>
        {#each editor.layers as layer (layer)}<option value={layer}>{layer}</option>{/each}
      </select>
    {/if}
    <Action id="pick" icon={Crosshair} />
    <Action id="ruler" icon={Ruler} />
    <Action id="delete" icon={Trash} />
    <hr />
    <div class="segments">
      {#each Object.keys(EMPHASES) as emphasis (emphasis)}<Action id="show{emphasis}" text={emphasis} />{/each}
    </div>
    <span class="grow"></span>
    <Action id="compare" icon={Diff} />
    <Action id="revert" icon={RotateCcw} />
    <Action id="fit" icon={Maximize} />
  </div>
  <Canvas label={editor.name} {camera} {items} tool={tools}>
    <LayerPanel {editor} isOpen={isPanelOpen} />
    <p class="caption hint small soft clip">{HINTS[tools.tool]}</p>
    {#if templates.text}
      <p class="floating caption small templates" role="status" aria-label="DSA templates">
        {templates.text}
      </p>
    {/if}
  </Canvas>
</div>
<aside class="inspector">
  <InspectorTitle title={editor.name} isEdited={editor.isEdited} />
  {#if results.failure}<p class="message bad failure">{results.failure}</p>{/if}
  <ChecksPanel {editor} {camera} />
  {#if editor.selection.length > 0}<SelectionPanel {editor} />{/if}
  <AccessPanel {editor} {results} />
  <ColoringPanel {editor} {results} />
</aside>

<style>
  .failure {
    margin: 8px 12px;
    white-space: pre-line;
  }
  .templates {
    top: 10px;
    right: 10px;
    max-width: calc(100% - 200px);
  }
</style>
