<script lang="ts">
  import type { MaskSummary, ResultOf } from '../../../src-main/api/workbench/types.ts';
  import { listOf } from '../../../src-main/model/text.ts';
  import { Attempt } from '../../app/attempt.svelte.ts';
  import { asFileName, baseName, folderOf } from '../../app/files.ts';
  import type { LibraryState } from '../../app/library.svelte.ts';
  import FolderField from '../../widgets/FolderField.svelte';
  import JobDialog from '../../widgets/JobDialog.svelte';
  import Verdict from '../../widgets/Verdict.svelte';

  let { library, summary, close }: { library: LibraryState; summary: MaskSummary; close: () => void } = $props();

  const attempt = new Attempt('Writing the masks');
  const { id, layer, process, title, sheets, verdict, grounds, unchecked } = $derived(summary);
  const subject = $derived(sheets.length === 1 ? sheets[0].name : library.name.replace(/\.swlib$/i, ''));
  let out = $derived(folderOf(library.view.path) + asFileName(`${subject}-${layer}-${process}`));
  let result = $state.raw<ResultOf<'exportMasks'>>();

  async function work(signal: AbortSignal): Promise<void> {
    result = await library.job(attempt.title, 'exportMasks', { id, out }, signal);
  }
</script>

<JobDialog
  title="Export the masks"
  action="Export"
  isReady={out !== ''}
  isDone={result !== undefined}
  {attempt}
  {work}
  {close}
>
  {#if result}
    <p class="message" role="status">Written to {result.out}.</p>
    <p class="soft">{listOf(result.outputs.map(baseName), 20)}</p>
  {:else}
    <p class="soft">{title}, for {layer} of {subject}: GDSII with a datatype for each kind of shape, and a report.</p>
    <FolderField bind:path={out} />
  {/if}
  <Verdict {verdict} text={grounds} {unchecked} />
</JobDialog>
