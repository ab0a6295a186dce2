<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import X from '@lucide/svelte/icons/x';
  import type { FileKind, GivenFile } from '../../../src-main/runtime/workbench/given-files.ts';
  import JobDialog from '../../ui/JobDialog.svelte';
  import { app } from '../app.svelte.ts';
  import { call, messageOf } from '../backend.ts';
  import type { ResultOf } from '../backend.ts';
  import { Job, jobs } from '../jobs.svelte.ts';
  import { fileSize, nameOf } from '../text.ts';

  /** `given` is what a command line has settled. */
  let { files, given }: { files: GivenFile[]; given?: { add?: boolean; rules?: string } } = $props();

  const KINDS: Record<FileKind, string> = {
    lef: 'LEF',
    gds: 'GDSII',
    def: 'Design',
    rules: 'Rules',
    layerMap: 'Layer map',
    library: 'Library',
  };
  const library = $derived(app.workspace?.library);

  let found = $state.raw<ResultOf<'inspect'>>();
  let typedPath = $state<string>();
  let chosenAdd = $derived(given?.add);
  let rules = $derived(given?.rules ?? 'auto');
  const job = new Job();

  const has = (kind: FileKind): boolean => found?.files.some((file) => file.kind === kind) ?? false;
  const add = $derived(library !== undefined && (chosenAdd ?? (found !== undefined && !has('lef'))));
  const path = $derived(add ? library!.view.path : (typedPath ?? found?.proposal ?? ''));

  $effect(() => {
    const asked = files;
    [found, job.error] = [undefined, undefined];
    if (asked.length === 0) return;
    call('inspect', { files: asked }).then(
      (result) => asked === files && (found = result),
      (failure) => asked === files && (job.error = messageOf(failure)),
    );
  });

  const setFiles = (files: GivenFile[]): void => void (app.dialog = { ...app.dialog!, props: { files, given } });

  async function pick(): Promise<void> {
    const extensions = ['lef', 'tlef', 'gds', 'gds2', 'def', 'gz', 'json', 'map', 'lyp'];
    const paths = await app.pick({ title: 'Add files', mode: 'files', extensions });
    const others = files.filter((file) => !('path' in file && paths.includes(file.path)));
    setFiles([...others, ...paths.map((path) => ({ path }))]);
  }

  async function work(signal: AbortSignal, force: boolean): Promise<void> {
    await library?.saved();
    const args = { files, path, add, force, rules: add ? given?.rules : rules };
    app.adopt(await jobs.run('Importing', 'import', args, signal));
    app.closeDialog();
  }
</script>

<JobDialog title="Import a library" action="Import" isReady={found !== undefined && path !== ''} {job} {work}>
  <div class="files">
    {#each files as file, i (i)}
      <div class="row">
        <span class="tag accent file-kind">{found ? KINDS[found.files[i].kind] : '…'}</span>
        <span class="grow clip">{nameOf(file)}</span>
        {#if found}<span class="soft number">{fileSize(found.files[i].size)}</span>{/if}
        <button
          type="button"
          class="icon"
          aria-label="Leave out {nameOf(file)}"
          onclick={() => setFiles(files.toSpliced(i, 1))}
        >
          <X size={14} />
        </button>
      </div>
    {:else}
      <p class="soft">
        Add or drop the technology LEF and the cell LEF. GDSII, a layer map, a rule deck and placed designs may come
        along.
      </p>
    {/each}
    <button type="button" data-flag="lef gds def layerMap" onclick={pick}><Plus size={14} />Add files…</button>
  </div>
  {#if library}
    <div class="segments">
      <button type="button" aria-pressed={!add} onclick={() => (chosenAdd = false)}>As a new library</button>
      <button type="button" aria-pressed={add} onclick={() => (chosenAdd = true)}>Into the open library</button>
    </div>
  {/if}
  {#if add}
    <p class="soft">
      A file takes the place of one with the same name. Edits are kept, and Undo takes the import back.
      {#if given?.rules}The rules become "{given.rules}".{/if}
    </p>
  {:else}
    <label class="row">
      <span class="soft name">Library file</span>
      <input
        class="grow"
        data-flag="library"
        value={path}
        oninput={(event) => (typedPath = event.currentTarget.value)}
      />
    </label>
    <label class="row">
      <span class="soft name">Rules</span>
      <select class="grow" data-flag="rules" bind:value={rules} disabled={has('rules')}>
        <option value="auto">
          {has('rules') ? 'From the file above' : 'A preset that fits, or else derived from the technology'}
        </option>
        <option value="asap7">The ASAP7 preset</option>
        <option value="nangate45">The Nangate45 preset</option>
        <option value="mol">The preset for migrated cells</option>
      </select>
    </label>
  {/if}
</JobDialog>

<style>
  .files {
    padding: 10px 10px 10px 12px;
    border: 1px dashed var(--strong-line);
    border-radius: 8px;
  }
  .files > button {
    margin-top: 8px;
  }
  .name {
    width: 76px;
  }
</style>
