<script lang="ts">
  import { toNm } from '../../src-main/base/units.ts';

  let { pixel }: { pixel: number } = $props();

  const MOST_PIXELS = 110;
  const length = $derived.by(() => {
    const most = toNm(pixel * MOST_PIXELS);
    const power = 10 ** Math.floor(Math.log10(most));
    return Number((power * [5, 2, 1].find((step) => step * power <= most)!).toPrecision(1));
  });
</script>

<div class="number note" style:width="{length / toNm(pixel)}px">
  {length >= 1000 ? `${length / 1000} µm` : `${length} nm`}
</div>

<style>
  div {
    position: absolute;
    right: 14px;
    bottom: 10px;
    border-bottom: 2px solid var(--soft);
    color: var(--soft);
    text-align: center;
    text-shadow:
      0 0 3px var(--ground),
      0 0 3px var(--ground),
      0 0 3px var(--ground);
    white-space: nowrap;
    pointer-events: none;
  }
</style>
