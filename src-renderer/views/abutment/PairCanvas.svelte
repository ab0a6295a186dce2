<script lang="ts">
  import { plural } from '../../../src-main/base/text.ts';
  import { boundsOf, grow } from '../../../src-main/geometry/rect.ts';
  import type { Point } from '../../../src-main/geometry/rect.ts';
  import { markerItems, PlacedCells } from '../../../src-main/report/design/placed.ts';
  import { area, dimension } from '../../../src-main/report/scene.ts';
  import type { Item, View } from '../../../src-main/report/scene.ts';
  import { Camera } from '../../canvas/camera.svelte.ts';
  import Canvas from '../../canvas/Canvas.svelte';
  import CanvasButtons from '../../canvas/CanvasButtons.svelte';
  import type { Gesture } from '../../canvas/canvases.svelte.ts';
  import { isNear, snapPoint } from '../../canvas/snap.ts';
  import { MAX_GAP } from './pair.svelte.ts';
  import type { Pair } from './pair.svelte.ts';

  let { pair }: { pair: Pair } = $props();

  const { library } = $derived(pair);
  const { site } = $derived(library.view);
  const placed = $derived(new PlacedCells(pair.cells, library.rules.pins.layer));
  const outlines = $derived(pair.instances.map((instance) => placed.outline(instance)));
  const camera = new Camera(() => {
    const [left, right] = pair.cells;
    // Of a long cell, only the end that abuts matters.
    const [from, to] = [left, right].map(({ width }) => Math.min(width, 3 * site.height));
    return grow([-from, 0, to + 2 * site.width, Math.max(left.height, right.height)], site.height / 14);
  }, [16, 26, 16, 22]);

  function items(view: View): Item[] {
    const top = boundsOf(outlines)[3] + site.height / 12;
    const movable = pair.instances.map((instance) => ({ ...instance, fixed: false }));
    return [
      area('outline', outlines),
      ...placed.details(movable, view),
      ...markerItems(pair.conflicts, view, 14),
      ...(pair.gap > 0 ? dimension([0, top], [outlines[1][0], top], view.pixel, plural(pair.gap, 'site')) : []),
    ];
  }

  const memberAt = (point: Point): number => outlines.findIndex((outline) => isNear(outline, point));

  function press(start: Point): Gesture | undefined {
    if (memberAt(start) !== 1) return undefined;
    const { gap } = pair;
    return {
      move: ([x]) => (pair.gap = Math.max(0, Math.min(MAX_GAP, gap + Math.round((x - start[0]) / site.width)))),
    };
  }

  function doubleClick(point: Point): void {
    if (memberAt(point) >= 0) pair.flip(memberAt(point));
  }

  function describe(point: Point): string[] | undefined {
    const conflict = pair.conflicts.find(({ where }) => isNear(boundsOf(where), point, 6 * camera.view.pixel));
    if (conflict) return [conflict.message];
    return memberAt(point) >= 0 ? placed.describe(pair.instances[memberAt(point)], point) : undefined;
  }

  function snap(point: Point): Point {
    const metal = pair.instances.flatMap((instance) => placed.metalOf(instance));
    return snapPoint(point, library.rules.grid, metal, 5 * camera.view.pixel);
  }

  const cursor = (point: Point): string | undefined => (memberAt(point) === 1 ? 'ew-resize' : undefined);
  const hints = [
    ['Change the gap', 'Drag the right cell'],
    ['Flip a cell', 'Double-click'],
  ] as const;
  const tool = { hints, press, doubleClick, describe, snap, cursor };
</script>

<div class="toolbar">
  <span class="soft grow clip">Drag the right cell to change the gap. Double-click a cell to flip it.</span>
  <CanvasButtons />
</div>
<Canvas label="{pair.members[0].name} beside {pair.members[1].name}" {camera} {items} {tool} />
