<!-- Where the migrated library goes: into a library file, which is then opened, or into a folder of files. -->
<script lang="ts">
  import type { ResultOf } from '../../../src-main/api/workbench/types.ts';
  import { listOf, plural } from '../../../src-main/model/text.ts';
  import { app } from '../../app/app.svelte.ts';
  import { isCancelled, messageOf } from '../../app/backend.ts';
  import { asFileName, baseName, folderOf } from '../../app/files.ts';
  import { jobs } from '../../app/jobs.svelte.ts';
  import { notices } from '../../app/notices.svelte.ts';
  import Modal from '../../widgets/Modal.svelte';
  import type { Migration } from './migration.svelte.ts';

  let { migration, aim, close }: { migration: Migration; aim: 'accept' | 'export'; close: () => void } = $props();

  const TITLE = 'Writing the migrated library';
  const { library, settings } = $derived(migration);
  const accepts = $derived(aim === 'accept');
  let path = $derived(
    `${folderOf(library.view.path)}${asFileName(library.name.replace(/\.swlib$/i, ''))}-${settings.tracks}t${accepts ? '.swlib' : ''}`,
  );
  let running = $state.raw<AbortController>();
  let result = $state.raw<ResultOf<'exportMigration'>>();
  let error = $state<string>();

  const progress = $derived(jobs.running.find(({ title }) => title === TITLE)?.progress);
  const failing = $derived(
    [...(migration.rows?.values() ?? [])].filter(({ migrated }) => !migrated).map(({ name }) => name),
  );

  const leftOut = (names: string[]): string => `Left out, since they could not be migrated: ${listOf(names, 8)}.`;

  async function accept(signal: AbortSignal): Promise<void> {
    const { view, failed } = await library.job(TITLE, 'acceptMigration', { path, settings }, signal);
    close();
    app.adopt(view);
    notices.tell(`${baseName(view.path)} has ${plural(view.cells.length, 'migrated cell')}.`, 'good');
    if (failed.length > 0) notices.tell(leftOut(failed), 'warn');
  }

  async function submit(): Promise<void> {
    if (result) return close();
    [running, error] = [new AbortController(), undefined];
    try {
      if (accepts) await accept(running.signal);
      else result = await library.job(TITLE, 'exportMigration', { out: path, settings }, running.signal);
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
    const [picked] = await app.pick({ title: 'Write to', mode: 'folder', defaultPath: folderOf(path) });
    if (picked) path = accepts ? `${picked}/${baseName(path)}` : picked;
  }
</script>

<Modal
  title={accepts ? 'Accept into a new library' : 'Export the migrated library'}
  width={580}
  close={cancel}
  {submit}
>
  {#if result}
    <p class="message good" role="status">{plural(result.migrated, 'cell')} written to {result.out}.</p>
    {#if result.failed.length > 0}<p class="message warn">
        {leftOut(result.failed)} The reasons are in report.html.
      </p>{/if}
    <p class="soft">{listOf(result.outputs.map(baseName), 20)}</p>
  {:else}
    <p class="soft">
      Every cell on {settings.tracks} tracks, by the {settings.method} method:
      {accepts
        ? 'a library with its own technology, rules and layer map, which is then opened. This one stays as it is.'
        : 'LEF, GDSII, CDL, rules, a layer map, and a report with each cell before and after.'}
      The new cells need timing data of their own.
    </p>
    <div class="row">
      <label class="row grow">
        <span class="soft">{accepts ? 'File' : 'Folder'}</span><input class="grow" bind:value={path} />
      </label>
      <button type="button" onclick={browse}>Browse…</button>
    </div>
    {#if failing.length > 0}<p class="message warn">{leftOut(failing)}</p>{/if}
    {#if error}<p class="message bad" role="alert">{error}</p>{/if}
  {/if}
  {#snippet buttons()}
    {#if running}
      <span class="soft number">
        {progress?.stage}{progress?.total ? ` ${progress.done} of ${progress.total}` : ''}
      </span>
      <progress class="grow" aria-label="Progress"></progress>
    {/if}
    {#if !result}<button type="button" onclick={cancel}>Cancel</button>{/if}
    <button class="primary" disabled={!path || running !== undefined}>
      {result ? 'Done' : accepts ? 'Accept' : 'Export'}
    </button>
  {/snippet}
</Modal>

<style>
  p {
    overflow-wrap: anywhere;
  }
</style>
