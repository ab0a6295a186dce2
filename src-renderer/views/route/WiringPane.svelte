<!-- One wiring of the design on a canvas. Two of them share a camera. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { VERDICT_TITLES, VERDICT_TONES } from '../../../src-main/db/verdict.ts';
  import Canvas from '../../canvas/Canvas.svelte';
  import Swatch from '../../ui/Swatch.svelte';
  import type { RoutingEditor } from './editor.svelte.ts';
  import { nameOf } from './form.svelte.ts';
  import type { CheckedWiring } from './routing.svelte.ts';
  import { CONGESTION_SHADES, WiringScene } from './scene.svelte.ts';
  import { RoutingTools } from './tools.svelte.ts';

  let props: { editor: RoutingEditor; pane: CheckedWiring } = $props();

  const { editor, pane } = untrack(() => props);
  const scene = new WiringScene(editor, pane);
  const tool = new RoutingTools(editor, scene);
  const isTrial = pane.trial !== undefined;
  const verdict = $derived(pane.current?.judgement?.verdict);
</script>

<Canvas
  label="{isTrial ? 'Compared routes' : 'Routes'} of {editor.routing.placement.name}"
  camera={editor.camera}
  items={scene.items}
  secondary={isTrial}
  {tool}
>
  <div class="caption row top">
    {#if editor.routing.compared && pane.shown}
      <b>{nameOf(pane.shown.settings)}</b><span class="soft">{isTrial ? 'not stored' : 'stored'}</span>
      {#if verdict}<span class={['tag', VERDICT_TONES[verdict]]}>{VERDICT_TITLES[verdict]}</span>{/if}
    {:else if scene.isPartial || scene.hasHeat}
      <span class="soft small">
        {scene.isPartial ? 'Only the longer shapes are drawn.' : ''}
        {scene.hasHeat ? 'The squares are violations, from few to many.' : ''} Zoom in for more.
      </span>
    {/if}
  </div>
  {#if editor.showsCongestion.value && !isTrial}
    <div class="caption hint row wrap small" role="group" aria-label="Congestion">
      Tracks in use, over
      {#each [1, 2, 3, 4] as const as shade (shade)}
        <span class="row"><Swatch style="heat{shade}" />{Math.round(100 * CONGESTION_SHADES[shade - 1])}%</span>
      {/each}
    </div>
  {/if}
</Canvas>

<style>
  .top {
    top: 8px;
    left: 10px;
  }
  .top:not(:has(*)) {
    display: none;
  }
</style>
