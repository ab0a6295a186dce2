<script lang="ts">
  import type { ResultOf } from '../../src-main/api/workbench/types.ts';
  import { listOf, plural } from '../../src-main/model/text.ts';
  import { app } from '../app/app.svelte.ts';
  import { isCancelled, messageOf } from '../app/backend.ts';
  import { asFileName, baseName, folderOf } from '../app/files.ts';
  import { jobs } from '../app/jobs.svelte.ts';
  import type { LibraryState } from '../app/library.svelte.ts';
  import Modal from '../widgets/Modal.svelte';

  let {
    library,
    cells,
    design,
    close,
  }: { library: LibraryState; cells?: string[]; design?: string; close: () => void } = $props();

  const TITLE = 'Exporting';
  let out = $derived(
    `${folderOf(library.view.path)}${asFileName((design ?? library.name).replace(/\.(def|swlib)(\.gz)?/i, ''))}-out`,
  );
  let promote = $state(false);
  let recolor = $state(false);
  let running = $state.raw<AbortController>();
  let result = $state.raw<ResultOf<'export'>>();
  let error = $state<string>();

  const progress = $derived(jobs.running.find(({ title }) => title === TITLE)?.progress);

  async function submit(): Promise<void> {
    if (result) return close();
    [running, error] = [new AbortController(), undefined];
    try {
      await library.saved();
      result = await library.job(TITLE, 'export', { out, cells, design, promote, recolor }, running.signal);
    } catch (failure) {
      error = isCancelled(failure) ? undefined : messageOf(failure);
    }
    running = undefined;
  }

  function cancel(): void {
    running?.abort();
    close();
  }

  async function browse(): Promise<void> {
    out = (await app.pick({ title: 'Export to', mode: 'folder', defaultPath: folderOf(out) })).at(0) ?? out;
  }
</script>

<Modal title={design ? `Export ${design}` : 'Export the library'} width={580} close={cancel} {submit}>
  {#if result}
    {const { run, faults, nativeConflicts, notes } = $derived(result)}
    <p class={['message', faults > 0 ? 'bad' : 'good']} role="status">
      Written to {run.out}. {faults > 0
        ? `The check of these files finds ${plural(faults, 'fault')}: see report.html.`
        : `The check of these files finds no fault${nativeConflicts > 0 ? ' but native conflicts' : ''}.`}
    </p>
    {#if nativeConflicts > 0}<p class="message warn">
        {plural(nativeConflicts, 'native conflict remains', 'native conflicts remain')} inside cells. No colouring removes
        one: only a change of geometry does.
      </p>{/if}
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
    <div class="row">
      <label class="row grow"><span class="soft">Folder</span><input class="grow" bind:value={out} /></label>
      <button type="button" onclick={browse}>Browse…</button>
    </div>
    {#if !design}
      <label class="row">
        <input type="checkbox" bind:checked={promote} />Promote each cell's best access pattern, in the export only
      </label>
      <label class="row">
        <input type="checkbox" bind:checked={recolor} />Replace the masks that are locked or imported
      </label>
    {/if}
    {#if error}<p class="message bad" role="alert">{error}</p>{/if}
  {/if}
  {#snippet buttons()}
    {#if running}<span class="soft">{progress?.stage}</span><progress class="grow" aria-label="Progress"
      ></progress>{/if}
    {#if !result}<button type="button" onclick={cancel}>Cancel</button>{/if}
    <button class="primary" disabled={!out || running !== undefined}>{result ? 'Done' : 'Export'}</button>
  {/snippet}
</Modal>

<style>
  p {
    overflow-wrap: anywhere;
  }
</style>
