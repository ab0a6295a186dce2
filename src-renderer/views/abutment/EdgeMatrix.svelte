<script lang="ts">
  import { sum, unique } from '../../../src-main/base/collections.ts';
  import { listOf, plural } from '../../../src-main/base/text.ts';
  import type { Point } from '../../../src-main/geometry/rect.ts';
  import { percent } from '../../../src-main/report/library/access-text.ts';
  import { area } from '../../../src-main/report/scene.ts';
  import type { Item, View } from '../../../src-main/report/scene.ts';
  import { compareNames } from '../../app/text.ts';
  import { Camera } from '../../canvas/camera.svelte.ts';
  import Canvas from '../../canvas/Canvas.svelte';
  import Swatch from '../../ui/Swatch.svelte';
  import { matrixBounds, matrixItems, squareAt, squareOf } from './matrix-scene.ts';
  import type { EdgeMatrix } from './matrix-scene.ts';
  import type { Pair } from './pair.svelte.ts';

  let { pair }: { pair: Pair } = $props();

  const { library } = $derived(pair);
  const types = $derived(
    library
      .analysis!.profiles.map(([name, profile]) => ({ name, profile }))
      .sort((a, b) => compareNames(a.name, b.name)),
  );
  const matrix: EdgeMatrix = $derived({
    types,
    gapOf: (row, column) => pair.leastGap(types[row].name, types[column].name),
    rowHeight: library.view.site.height,
    depth: 1.5 * library.rules.pins.sameMaskSpacing,
  });
  const owners = $derived(
    types.map(({ name }) => pair.facings[0].filter(({ type }) => type === name).map((facing) => facing.name)),
  );
  /** The share of all pairs of edges that need a gap. */
  const needingGap = $derived(
    sum(
      owners.flatMap((a, row) => owners.map((b, column) => (matrix.gapOf(row, column) > 0 ? a.length * b.length : 0))),
    ) /
      pair.facings[0].length ** 2,
  );
  const camera = new Camera(() => matrixBounds(matrix), [10, 10, 10, 6]);

  function overlay(_: View, hover: Point | undefined): Item[] {
    const [row, column] = [0, 1].map((i) => types.findIndex(({ name }) => name === pair.typeOf(i)));
    const hovered = hover && squareAt(matrix, hover);
    return [
      area('hover', hovered ? [squareOf(...hovered)] : []),
      area('selected', row >= 0 && column >= 0 ? [squareOf(row, column)] : []),
    ];
  }

  function describe(point: Point): string[] | undefined {
    const square = squareAt(matrix, point);
    if (!square) return undefined;
    const gap = matrix.gapOf(...square);
    return [
      gap > 0 ? `${plural(gap, 'site')} apart, at least` : 'May abut',
      ...square.map((i) => `${types[i].name}: ${listOf(unique(owners[i]), 2)}`),
    ];
  }

  function choose(point: Point, dragged: boolean): void {
    const square = !dragged && squareAt(matrix, point);
    if (square) pair.show(square.map((i) => types[i].name));
  }

  const cursor = (point: Point): string | undefined => squareAt(matrix, point) && 'pointer';
  const hints = [['Show a pair of the matrix', 'Click']] as const;
  const tool = { hints, overlay, describe, cursor, press: () => ({ end: choose }) };
</script>

<section aria-label="Least gaps">
  <div class="stack fixed key">
    <h3>Least gaps by edge profile</h3>
    <p class="soft">
      The cells have {plural(types.length, 'type')} of edge. A row is the left cell's, and a column the right cell's. Click
      a square to see such a pair.
    </p>
    <ul>
      {#each ['May abut', '1 site', '2 sites', '3 or more'] as text, gap (gap)}
        <li class="row">
          <Swatch style="gap{gap as 0 | 1 | 2 | 3}" />{text}
        </li>
      {/each}
    </ul>
    <p class="soft">{percent(needingGap)} of all pairs of edges need a gap.</p>
  </div>
  <Canvas label="Least gaps" secondary {camera} items={(view) => matrixItems(matrix, view)} {tool} />
</section>

<style>
  section {
    display: flex;
    flex: 1.15;
    min-height: 0;
    border-top: 1px solid var(--line);
  }
  .key {
    width: clamp(180px, 26%, 240px);
    padding: 12px;
    overflow-y: auto;
    border-right: 1px solid var(--line);
    background: var(--panel);
  }
</style>
