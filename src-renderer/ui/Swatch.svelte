<script lang="ts">
  import type { Style } from '../../src-main/report/palette.ts';
  import { region } from '../../src-main/report/scene.ts';
  import StillScene from '../canvas/StillScene.svelte';

  let { style }: { style: Style } = $props();
</script>

<span><StillScene scene={() => ({ items: [region(style, [[1.5, 1.5, 18.5, 12.5]])], bounds: [0, 0, 20, 14] })} /></span>

<style>
  span {
    flex: none;
    width: 20px;
    height: 14px;
  }
</style>
