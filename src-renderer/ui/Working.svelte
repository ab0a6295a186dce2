<script lang="ts">
  import { count } from '../../src-main/base/text.ts';
  import type { Progress } from '../../src-main/runtime/jobs/context.ts';
  import type { Job } from '../app/jobs.svelte.ts';

  let { job, cancels }: { job: Job; cancels?: boolean } = $props();

  const { stage = '', done = 0, total = 0 }: Partial<Progress> = $derived(job.progress ?? {});
</script>

<span class="soft number clip">{stage}{total ? ` ${count(done)} of ${count(total)}` : ''}</span>
<progress class="grow" aria-label="Progress" {...total > 1 ? { value: done, max: total } : {}}></progress>
{#if cancels}<button onclick={() => job.cancel()}>Cancel</button>{/if}
