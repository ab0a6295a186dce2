<!-- The share of a cell's combinations that are valid: as drawn, and after optimisation. -->
<script lang="ts">
  import type { CellAccess } from '../../src-main/db/access.ts';

  let { access }: { access: Pick<CellAccess, 'combinations' | 'conventional' | 'valid'> } = $props();

  const width = (value: number): string => `${(100 * value) / (access.combinations || 1)}%`;
</script>

<span class="bar">
  <span class="fill-after" style:width={width(access.valid)}></span>
  <span class="fill-before" style:width={width(access.conventional)}></span>
</span>

<style>
  .bar {
    position: relative;
    display: block;
    flex: 1 1 auto;
    min-width: 24px;
    height: 7px;
    overflow: hidden;
    border-radius: 4px;
    background: var(--wash);
  }
  .bar span {
    position: absolute;
    inset: 0 auto 0 0;
  }
</style>
