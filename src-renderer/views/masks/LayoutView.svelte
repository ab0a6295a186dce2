<!-- The Masks view of a GDSII that is open without a library. -->
<script lang="ts">
  import { onDestroy, untrack } from 'svelte';
  import { app } from '../../app/app.svelte.ts';
  import { commands } from '../../app/commands.svelte.ts';
  import type { Layout } from '../../app/layout.ts';
  import { aloneHost } from './host.ts';
  import { Masks } from './masks.svelte.ts';
  import MasksPanes from './MasksPanes.svelte';

  let { layout }: { layout: Layout } = $props();

  const masks = new Masks(aloneHost(untrack(() => layout)), 'layout');

  onDestroy(() => masks.job.cancel());
  commands.provide(() => ({
    'File/export': [
      {
        id: 'exportShown',
        label: 'Export what this view shows…',
        keys: 'Ctrl+E',
        run: () => commands.run('exportMasks'),
      },
    ],
    'File/close': [{ id: 'close', label: 'Close the GDSII', run: () => (app.layout.value = false) }],
  }));
</script>

<MasksPanes {masks} />
