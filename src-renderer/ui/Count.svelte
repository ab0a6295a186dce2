<!-- How many violations a cell has, if any. -->
<script lang="ts">
  import { plural } from '../../src-main/base/text.ts';

  let { of, value = 0 }: { of: string; value?: number } = $props();
</script>

{#if value > 0}<span class="bad number note" title={plural(value, of)}>{value}</span>{/if}
