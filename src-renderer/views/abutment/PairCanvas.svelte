<script lang="ts">
  import Maximize from '@lucide/svelte/icons/maximize';
  import Ruler from '@lucide/svelte/icons/ruler';
  import { plural } from '../../../src-main/base/text.ts';
  import { around, boundsOf, grow, touches } from '../../../src-main/geometry/rect.ts';
  import type { Point } from '../../../src-main/geometry/rect.ts';
  import { markerItems, PlacedCells } from '../../../src-main/report/design/placed.ts';
  import { area, dimension } from '../../../src-main/report/scene.ts';
  import type { Item, View } from '../../../src-main/report/scene.ts';
  import type { LibraryState } from '../../app/library.svelte.ts';
  import { Camera } from '../../canvas/camera.svelte.ts';
  import Canvas from '../../canvas/Canvas.svelte';
  import type { Gesture } from '../../canvas/canvases.svelte.ts';
  import { snapPoint } from '../../canvas/snap.ts';
  import Action from '../../ui/Action.svelte';
  import { MAX_GAP } from './pair.svelte.ts';
  import type { Pair } from './pair.svelte.ts';

  let { library, pair }: { library: LibraryState; pair: Pair } = $props();

  const { site } = $derived(library.view);
  const placed = $derived(new PlacedCells(pair.cells, library.rules.pins.layer));
  const outlines = $derived(pair.instances.map((instance) => placed.outline(instance)));
  const camera = new Camera(
    () => {
      const [left, right] = pair.cells;
      // Of a long cell, only the end that abuts matters.
      const [from, to] = [left, right].map(({ width }) => Math.min(width, 3 * site.height));
      return grow([-from, 0, to + 2 * site.width, Math.max(left.height, right.height)], site.height / 14);
    },
    () => [16, 26, 16, 22],
  );

  function items(view: View): Item[] {
    const top = boundsOf(outlines)[3] + site.height / 12;
    return [
      area('outline', outlines),
      ...placed.details(
        pair.instances.map((instance) => ({ ...instance, fixed: false })),
        view,
      ),
      ...markerItems(pair.conflicts, view, 14),
      ...(pair.gap > 0 ? dimension([0, top], [outlines[1][0], top], view.pixel, plural(pair.gap, 'site')) : []),
    ];
  }

  const memberAt = (point: Point): number => outlines.findIndex((outline) => touches(outline, around(point, 0)));

  function press(start: Point): Gesture | undefined {
    if (memberAt(start) !== 1) return undefined;
    const { gap } = pair;
    return {
      move: ([x]) => (pair.gap = Math.max(0, Math.min(MAX_GAP, gap + Math.round((x - start[0]) / site.width)))),
    };
  }

  function flip(point: Point): void {
    const index = memberAt(point);
    if (index >= 0) pair.change(index, { flipped: !pair.members[index].flipped });
  }

  function describe(point: Point): string[] | undefined {
    const conflict = pair.conflicts.find(({ where }) => touches(boundsOf(where), around(point, 6 * camera.view.pixel)));
    return conflict
      ? [conflict.message]
      : memberAt(point) >= 0
        ? placed.describe(pair.instances[memberAt(point)], point)
        : undefined;
  }
</script>

<div class="toolbar">
  <span class="soft grow clip">Drag the right cell to change the gap. Double-click a cell to flip it.</span>
  <Action id="ruler" icon={Ruler} />
  <Action id="fit" icon={Maximize} />
</div>
<Canvas
  label="{pair.members[0].name} beside {pair.members[1].name}"
  {camera}
  {items}
  {press}
  {describe}
  doubleClick={flip}
  cursor={(point) => (memberAt(point) === 1 ? 'ew-resize' : undefined)}
  snap={(point) =>
    snapPoint(
      point,
      library.rules.grid,
      pair.instances.flatMap((instance) => placed.metalOf(instance)),
      5 * camera.view.pixel,
    )}
/>
