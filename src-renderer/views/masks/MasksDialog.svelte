<script lang="ts">
  import { listOf } from '../../../src-main/base/text.ts';
  import { Attempt } from '../../app/attempt.svelte.ts';
  import { baseName, folderOf } from '../../app/file-names.ts';
  import { asFileName } from '../../app/files.ts';
  import type { LibraryState } from '../../app/library.svelte.ts';
  import type { MaskSummary, ResultOf } from '../../app/operations.ts';
  import FolderField from '../../ui/FolderField.svelte';
  import JobDialog from '../../ui/JobDialog.svelte';
  import Verdict from '../../ui/Verdict.svelte';
  import { originName } from './masks.svelte.ts';
  import type { Origin } from './masks.svelte.ts';

  interface Props {
    library: LibraryState;
    summary: MaskSummary;
    origin: Origin;
    close: () => void;
  }

  let { library, summary, origin, close }: Props = $props();

  const attempt = new Attempt('Writing the masks');
  const { id, layer, process, title, sheets, verdict, grounds, unchecked } = $derived(summary);
  const stem = (name: string): string => name.replace(/\.(swlib|def|gds2?|gdsii)(\.gz)?/i, '');
  // Many files share the name of their top cell, so a folder is named for the file.
  const subject = $derived(
    origin.kind === 'cell' ? sheets[0].name : stem(origin.kind === 'cells' ? library.name : originName(origin)),
  );
  let out = $derived(folderOf(library.view.path) + asFileName(`${subject}-${layer}-${process}`));
  let result = $state.raw<ResultOf<'exportMasks'>>();

  async function work(signal: AbortSignal, replace: boolean): Promise<void> {
    result = await library.job(attempt.title, 'exportMasks', { id, out, replace }, signal);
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
