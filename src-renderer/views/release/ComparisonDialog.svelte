<script lang="ts">
  import FolderDialog from '../../ui/FolderDialog.svelte';
  import type { Release } from './release.svelte.ts';

  let { release }: { release: Release } = $props();
</script>

<FolderDialog
  title="Export the comparison"
  text="report.html draws each cell before and after, and report.json lists every change."
  name="changes"
  write={(out, replace, signal) =>
    release.library.job('Comparing', 'exportDiff', { baseline: release.baseline.value, out, replace }, signal)}
/>
