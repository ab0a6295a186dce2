<!-- One side of the comparison. Without a picture, it shows its children. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { unique } from '../../../src-main/base/collections.ts';
  import { fromNm } from '../../../src-main/base/units.ts';
  import { around, contains } from '../../../src-main/geometry/rect.ts';
  import type { Point, Rect } from '../../../src-main/geometry/rect.ts';
  import type { Item, View } from '../../../src-main/report/scene.ts';
  import { layoutItems, netItems, stacked } from '../../../src-main/tools/migrate/draw.ts';
  import type { LayoutPicture } from '../../../src-main/tools/migrate/draw.ts';
  import type { NetShape } from '../../../src-main/tools/migrate/model.ts';
  import { sizeOf } from '../../app/figures.ts';
  import { Camera } from '../../canvas/camera.svelte.ts';
  import Canvas from '../../canvas/Canvas.svelte';
  import type { Gesture } from '../../canvas/canvases.svelte.ts';
  import ScaleBar from '../../canvas/ScaleBar.svelte';
  import { snapPoint } from '../../canvas/snap.ts';
  import type { Migration } from './migration.svelte.ts';

  interface Props {
    title: 'Drawn' | 'Migrated';
    cell: string;
    migration: Migration;
    picture?: LayoutPicture;
    /** Width over height of what is fitted, the same on both sides so that their rows are equally high. */
    aspect: number;
    net?: string;
    isStale?: boolean;
    fit: () => void;
    children: Snippet;
  }

  let { title, cell, migration, picture, aspect, net, isStale, fit, children }: Props = $props();

  export const camera = new Camera(
    (): Rect => {
      const { width = 1, height = 1 } = picture ?? {};
      return around([width / 2, height / 2], (height * (aspect + 0.12)) / 2, 0.57 * height);
    },
    () => [22, 24, 12, 30],
  );

  const still = $derived(picture ? layoutItems(picture, migration.parts.shows) : []);
  const shown = $derived(picture ? stacked(picture, migration.parts.shows).flatMap(([, own]) => own) : []);
  const rects = $derived(shown.map(({ rect }) => rect));

  const items = ({ window }: View): Item[] =>
    picture && net !== undefined ? [...still, ...netItems(picture, net, migration.parts.shows, window)] : still;

  /** From the top down. */
  const under = (point: Point): NetShape[] => shown.filter(({ rect }) => contains(rect, around(point, 0))).reverse();
  const netAt = (point: Point): string | undefined => under(point).find((shape) => shape.net !== undefined)?.net;

  function describe(point: Point): string[] | undefined {
    const lines = unique(under(point).map(({ layer, net }) => (net === undefined ? layer : `${layer}: ${net}`)));
    return lines.length > 0 ? lines : undefined;
  }

  const press = (): Gesture => ({
    end(point, dragged) {
      if (!dragged) migration.chosenNet = netAt(point) === migration.chosenNet ? undefined : netAt(point);
    },
  });
</script>

<section aria-label={title} class={{ stale: isStale && picture }}>
  {#if picture}
    <Canvas
      label="{cell} {title.toLowerCase()}"
      {camera}
      {items}
      {press}
      {describe}
      {fit}
      secondary={title === 'Migrated'}
      onhover={(point) => (migration.hoveredNet = point && netAt(point))}
      cursor={(point) => netAt(point) && 'pointer'}
      snap={(point) => snapPoint(point, fromNm(1), rects, 8 * camera.view.pixel)}
    >
      {#if title === 'Migrated'}<ScaleBar pixel={camera.view.pixel} />{/if}
    </Canvas>
  {:else}
    {@render children()}
  {/if}
  <h3>
    {title}
    {#if picture}<span class="soft number">{sizeOf([0, 0, picture.width, picture.height])}</span>{/if}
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
    position: absolute;
    top: 6px;
    left: 6px;
    padding: 1px 7px;
    border-radius: 5px;
    background: color-mix(in srgb, var(--ground) 85%, transparent);
    font-size: inherit;
    font-weight: 650;
    pointer-events: none;
  }
  span {
    margin-left: 4px;
    font-weight: 400;
  }
</style>
