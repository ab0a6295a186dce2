<!-- In place of a view that needs the library's analysis. -->
<script lang="ts">
  import Hourglass from '@lucide/svelte/icons/hourglass';
  import type { LibraryState } from '../app/library.svelte.ts';
  import Action from './Action.svelte';
  import Empty from './Empty.svelte';

  let { library }: { library: LibraryState } = $props();
</script>

<Empty
  icon={Hourglass}
  title={library.halted ? 'The library is not analysed' : 'Analysing the library'}
  text={library.halted ?? 'This view needs the masks of every cell. It opens as soon as they are known.'}
>
  {#if library.halted}<Action id="analyse" text="Analyse" class="primary" />{/if}
</Empty>
