<!-- The violations that the router counts after each of its passes. -->
<script lang="ts">
  import { maxOf } from '../../../src-main/base/collections.ts';
  import { count, plural } from '../../../src-main/base/text.ts';

  let { left }: { left: number[] } = $props();

  // On a logarithmic scale, the last few violations show beside the first thousands.
  const share = (violations: number): number => Math.log1p(violations) / Math.log1p(Math.max(1, maxOf(left, Number)));
</script>

<div class="row" role="group" aria-label="Convergence">
  <span class="soft small number grow">
    The router's count: {count(left.at(-1)!)} left after {plural(left.length, 'pass', 'passes')}
  </span>
  <div class="bars">
    {#each left as violations, pass (pass)}
      <i
        title="Pass {pass + 1}: {plural(violations, 'violation')}"
        style:height="{Math.max(6, 100 * share(violations))}%"
      ></i>
    {/each}
  </div>
</div>

<style>
  .bars {
    display: flex;
    gap: 1px;
    align-items: flex-end;
    justify-content: flex-end;
    width: 45%;
    height: 34px;
    border-bottom: 1px solid var(--line);
  }
  i {
    flex: 0 1 14px;
    border-radius: 2px 2px 0 0;
    background: var(--accent-fill);
  }
</style>
