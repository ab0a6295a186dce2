<script lang="ts">
  import { untrack } from 'svelte';
  import { fromNm } from '../../../src-main/base/units.ts';
  import { around, boundsOf, grow, heightOf, widthOf } from '../../../src-main/geometry/rect.ts';
  import type { Point } from '../../../src-main/geometry/rect.ts';
  import { region } from '../../../src-main/report/scene.ts';
  import type { Item, View } from '../../../src-main/report/scene.ts';
  import { markOf, DISPLAY_LAYERS, surroundings } from '../../../src-main/tools/masks/draw/sheet.ts';
  import { Camera } from '../../canvas/camera.svelte.ts';
  import Canvas from '../../canvas/Canvas.svelte';
  import type { PointerTool } from '../../canvas/canvases.svelte.ts';
  import { snapPoint } from '../../canvas/snap.ts';
  import Legend from '../../ui/Legend.svelte';
  import type { Masks } from './masks.svelte.ts';
  import type { SheetScene } from './sheet-scene.svelte.ts';

  let { masks, scene }: { masks: Masks; scene: SheetScene } = $props();

  const camera = new Camera(() => scene.whole.extent, [24, 40, 24, 24]);
  const name = $derived(scene.name);
  const picture = $derived(scene.pictureIn(camera.view.window));
  const mark = $derived(masks.mark?.sheet === scene.view.sheet ? masks.mark : undefined);
  const entries = $derived(scene.view.layers.map((layer) => ({ layer, ...DISPLAY_LAYERS[layer] })));

  const overlay = ({ pixel }: View): Item[] =>
    mark ? [region('traced', [grow(markOf(boundsOf(mark.where), pixel), 4 * pixel)])] : [];

  function snap(point: Point): Point {
    const reach = 8 * camera.view.pixel;
    const near = Object.values(picture?.within(around(point, reach)).shapes ?? {}).flat();
    return snapPoint(point, fromNm(1), near, reach);
  }

  const tool: PointerTool = {
    hints: [['Zoom to the shapes', 'Double-click']],
    snap,
    describe: (point) => picture?.describe(point, camera.view.pixel, masks.visibility.shows),
    doubleClick: (point) => camera.show(surroundings(around(point, 0), (picture ? 1 : 4) * scene.view.wireWidth)),
  };

  $effect(() => (void name, untrack(() => camera.show(undefined, false))));
  $effect(() => {
    const { window } = camera.view;
    void scene;
    if (camera.width > 0) untrack(() => scene.fetchAround(window));
  });
  // A cell that is small enough stays whole.
  $effect(() => {
    if (!mark) return;
    const [window, { extent }] = [surroundings(boundsOf(mark.where), scene.view.wireWidth), scene.whole];
    const isSmall = widthOf(extent) < 2 * widthOf(window) && heightOf(extent) < 2 * heightOf(window);
    untrack(() => camera.show(isSmall ? undefined : window));
  });
</script>

<div class={['sheet', { stale: masks.isBusy }]} aria-busy={scene.isLoading}>
  <Canvas label="Masks of {name}" {camera} items={(view) => scene.items(view, masks.visibility.shows)} {tool} {overlay}>
    {#if !picture}
      <p class="floating caption hint small soft">
        Grey is the density of the layer{scene.view.overview?.heat.length
          ? ', and yellow to red that of violations'
          : ''}. Zoom in or double-click for the shapes.
      </p>
    {/if}
  </Canvas>
</div>
<Legend {entries} visibility={masks.visibility} />

<style>
  .sheet {
    display: flex;
    flex: 1;
    min-height: 0;
  }
</style>
