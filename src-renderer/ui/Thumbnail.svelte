<!-- A cell's masks and conflicts. -->
<script lang="ts">
  import type { Cell } from '../../src-main/db/cell.ts';
  import type { ChosenColoring } from '../../src-main/db/coloring.ts';
  import type { Rules } from '../../src-main/db/rules.ts';
  import { coloringScene } from '../../src-main/report/library/scenes.ts';
  import type { Scene } from '../../src-main/report/scene.ts';
  import StillScene from '../canvas/StillScene.svelte';

  let { cell, coloring, rules, large }: { cell: Cell; coloring?: ChosenColoring; rules: Rules; large?: boolean } =
    $props();

  function scene(): Scene {
    const { items, bounds } = coloringScene(cell, rules, coloring);
    // In a long cell, the names would run into each other.
    const isPin = (text: string): boolean =>
      cell.width < 3 * cell.height && cell.pins.some(({ name }) => name === text);
    return {
      bounds,
      items: items.filter((item) => item.kind === 'area' || (large && item.kind === 'label' && isPin(item.text))),
    };
  }
</script>

<StillScene {scene} label={large ? `Masks of ${cell.name}` : undefined} />
