<script lang="ts">
  import type { MaskSummary } from '../../../src-main/tools/masks/workbench/run.ts';
  import { app } from '../../app/app.svelte.ts';
  import { asFileName, stemOf } from '../../app/text.ts';
  import FolderDialog from '../../ui/FolderDialog.svelte';
  import Verdict from '../../ui/Verdict.svelte';
  import { originName } from './masks.svelte.ts';
  import type { Origin } from './masks.svelte.ts';

  let { summary, origin }: { summary: MaskSummary; origin: Origin } = $props();

  const { library } = $derived(app.workspace!);
  const { id, layer, process, title, sheets, verdict, grounds, unchecked } = $derived(summary);
  // Many files share the name of their top cell, so a folder is named for the file.
  const subject = $derived(
    origin.kind === 'cell' ? sheets[0].name : stemOf(origin.kind === 'cells' ? library.name : originName(origin)),
  );

  async function write(out: string, replace: boolean, signal: AbortSignal) {
    const written = await library.job('Writing the masks', 'exportMasks', { id, out, replace }, signal);
    return { ...written, verdict, grounds, unchecked };
  }
</script>

<FolderDialog
  title="Export the masks"
  text="{title}, for {layer} of {subject}: GDSII with a datatype for each kind of shape, and a report."
  name={asFileName(`${subject}-${layer}-${process}`)}
  {write}
>
  <Verdict {...summary} />
</FolderDialog>
