<!-- One side of the comparison. Without a layout, it shows its children. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { unique } from '../../../src-main/base/collections.ts';
  import { fromNm } from '../../../src-main/base/units.ts';
  import { around } from '../../../src-main/geometry/rect.ts';
  import type { Point, Rect } from '../../../src-main/geometry/rect.ts';
  import type { Item, View } from '../../../src-main/report/scene.ts';
  import { layoutItems, netItems, stacked } from '../../../src-main/tools/migrate/draw.ts';
  import type { LayoutPicture } from '../../../src-main/tools/migrate/draw.ts';
  import type { NetShape } from '../../../src-main/tools/migrate/model.ts';
  import { sizeOf } from '../../app/text.ts';
  import { Camera } from '../../canvas/camera.svelte.ts';
  import Canvas from '../../canvas/Canvas.svelte';
  import type { PointerTool } from '../../canvas/canvases.svelte.ts';
  import ScaleBar from '../../canvas/ScaleBar.svelte';
  import { isNear, snapPoint } from '../../canvas/snap.ts';
  import type { Migration } from './migration.svelte.ts';

  interface Props {
    title: 'Drawn' | 'Migrated';
    cell: string;
    migration: Migration;
    layout?: LayoutPicture;
    /** Width over height of what is fitted, the same on both sides so that their rows are equally high. */
    aspect: number;
    net?: string;
    isStale?: boolean;
    fit: () => void;
    children: Snippet;
  }

  let { title, cell, migration, layout, aspect, net, isStale, fit, children }: Props = $props();

  export const camera = new Camera((): Rect => {
    const { width = 1, height = 1 } = layout ?? {};
    return around([width / 2, height / 2], (height * (aspect + 0.12)) / 2, 0.57 * height);
  }, [22, 24, 12, 30]);

  const still = $derived(layout ? layoutItems(layout, migration.visibility.shows) : []);
  const shown = $derived(layout ? stacked(layout, migration.visibility.shows).flatMap(([, own]) => own) : []);
  const rects = $derived(shown.map(({ rect }) => rect));

  const items = ({ window }: View): Item[] =>
    layout && net !== undefined ? [...still, ...netItems(layout, net, migration.visibility.shows, window)] : still;

  /** From the top down. */
  const under = (point: Point): NetShape[] => shown.filter(({ rect }) => isNear(rect, point)).reverse();
  const netAt = (point: Point): string | undefined => under(point).find((shape) => shape.net !== undefined)?.net;

  const tool: PointerTool = {
    hints: [['Keep a net highlighted', 'Click']],
    press: () => ({ end: (point, dragged) => dragged || migration.toggleNet(netAt(point)) }),
    hover: (point) => (migration.hoveredNet = point && netAt(point)),
    describe: (point) => unique(under(point).map(({ layer, net }) => (net === undefined ? layer : `${layer}: ${net}`))),
    cursor: (point) => netAt(point) && 'pointer',
    snap: (point) => snapPoint(point, fromNm(1), rects, 8 * camera.view.pixel),
  };
</script>

<section aria-label={title} class={{ stale: isStale && layout }}>
  {#if layout}
    <Canvas label="{cell} {title.toLowerCase()}" {camera} {items} {tool} {fit} secondary={title === 'Migrated'}>
      {#if title === 'Migrated'}<ScaleBar pixel={camera.view.pixel} />{/if}
    </Canvas>
  {:else}
    {@render children()}
  {/if}
  <h3 class="caption">
    {title}
    {#if layout}<span class="soft number">{sizeOf([0, 0, layout.width, layout.height])}</span>{/if}
  </h3>
</section>

<style>
  section {
    position: relative;
    display: flex;
    flex: 1 1 0;
    min-width: 0;
    min-height: 0;
    background: var(--ground);
  }
  h3 {
    top: 6px;
    left: 6px;
  }
  span {
    margin-left: 4px;
    font-weight: 400;
  }
</style>
