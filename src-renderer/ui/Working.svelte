<script lang="ts">
  import { count } from '../../src-main/base/text.ts';
  import type { Progress } from '../app/operations.ts';

  let { progress }: { progress?: Progress } = $props();

  const { stage = '', done = 0, total = 0 } = $derived(progress ?? ({} as Partial<Progress>));
</script>

<span class="soft number clip">{stage}{total ? ` ${count(done)} of ${count(total)}` : ''}</span>
<progress class="grow" aria-label="Progress" {...total ? { value: done, max: total } : {}}></progress>
