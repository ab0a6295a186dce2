<script lang="ts">
  import { app } from '../../app/app.svelte.ts';
  import { asFileName, stemOf } from '../../app/text.ts';
  import FolderDialog from '../../ui/FolderDialog.svelte';

  let { design }: { design: string } = $props();

  async function write(out: string, replace: boolean, signal: AbortSignal) {
    const { library } = app.workspace!;
    await library.saved();
    return library.job('Exporting', 'exportRoutes', { design, out, replace }, signal);
  }
</script>

<FolderDialog
  title="Export {design} with its routes"
  text="The wiring as it stands, checked afresh: DEF, coloured LEF, GDSII and a report. No net is routed."
  name="{asFileName(stemOf(design))}-routed"
  {write}
/>
