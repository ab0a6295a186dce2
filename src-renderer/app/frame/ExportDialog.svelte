<script lang="ts">
  import { listOf, plural } from '../../../src-main/base/text.ts';
  import FolderField from '../../ui/FolderField.svelte';
  import JobDialog from '../../ui/JobDialog.svelte';
  import Verdict from '../../ui/Verdict.svelte';
  import { Attempt } from '../attempt.svelte.ts';
  import { baseName, folderOf } from '../file-names.ts';
  import { asFileName } from '../files.ts';
  import type { LibraryState } from '../library.svelte.ts';
  import type { ResultOf } from '../operations.ts';

  let {
    library,
    cells,
    design,
    close,
  }: { library: LibraryState; cells?: string[]; design?: string; close: () => void } = $props();

  const attempt = new Attempt('Exporting');
  let out = $derived(
    `${folderOf(library.view.path)}${asFileName((design ?? library.name).replace(/\.(def|swlib)(\.gz)?/i, ''))}-out`,
  );
  let promote = $state(false);
  let recolor = $state(false);
  let result = $state.raw<ResultOf<'export'>>();

  async function work(signal: AbortSignal, replace: boolean): Promise<void> {
    await library.saved();
    result = await library.job(attempt.title, 'export', { out, replace, cells, design, promote, recolor }, signal);
  }
</script>

<JobDialog
  title={design ? `Export ${design}` : 'Export the library'}
  action="Export"
  isReady={out !== ''}
  isDone={result !== undefined}
  {attempt}
  {work}
  {close}
>
  {#if result}
    {const { run, notes, verdict, grounds, unchecked } = $derived(result)}
    <Verdict {verdict} text={grounds} {unchecked} />
    <p class="message" role="status">
      Written to {run.out}.{verdict === 'clean' ? '' : ' The details are in report.html.'}
    </p>
    <p class="soft">{listOf(run.outputs.map(baseName), 20)}</p>
    {#each notes as note, i (i)}<p>{note}</p>{/each}
  {:else}
    <p class="soft">
      {#if design}The placement as it stands, with its fillers put back: DEF, coloured LEF, GDSII and a report. No cell
        is moved.
      {:else}Coloured LEF and GDSII with your edits, access patterns for a router, and a report{cells
          ? ` on ${plural(cells.length, 'selected cell')}`
          : ''}.{/if}
    </p>
    <FolderField bind:path={out} />
    {#if !design}
      <label class="row">
        <input type="checkbox" bind:checked={promote} />Promote each cell's best access pattern, in the export only
      </label>
      <label class="row">
        <input type="checkbox" bind:checked={recolor} />Replace the masks that are locked or imported
      </label>
    {/if}
  {/if}
</JobDialog>
