<!-- Where the migrated library goes: into a library file, which is then opened, or into a folder of files. -->
<script lang="ts">
  import { listOf, plural } from '../../../src-main/base/text.ts';
  import { VERDICT_TONES } from '../../../src-main/db/verdict.ts';
  import { app } from '../../app/app.svelte.ts';
  import { Attempt } from '../../app/attempt.svelte.ts';
  import { baseName, folderOf } from '../../app/file-names.ts';
  import { asFileName } from '../../app/files.ts';
  import { notices } from '../../app/notices.svelte.ts';
  import type { MigrationSummary, ResultOf } from '../../app/operations.ts';
  import FolderField from '../../ui/FolderField.svelte';
  import JobDialog from '../../ui/JobDialog.svelte';
  import Verdict from '../../ui/Verdict.svelte';
  import type { Migration } from './migration.svelte.ts';

  let { migration, aim, close }: { migration: Migration; aim: 'accept' | 'export'; close: () => void } = $props();

  const attempt = new Attempt('Writing the migrated library');
  const { library, settings } = $derived(migration);
  const accepts = $derived(aim === 'accept');
  let path = $derived(
    `${folderOf(library.view.path)}${asFileName(library.name.replace(/\.swlib$/i, ''))}-${settings.tracks}t${accepts ? '.swlib' : ''}`,
  );
  let result = $state.raw<ResultOf<'exportMigration'>>();

  const failedOf = (summary?: MigrationSummary): string[] =>
    (summary?.rows ?? []).filter(({ migrated }) => !migrated).map(({ name }) => name);
  const failing = $derived(failedOf(result ?? migration.summary));

  const leftOut = (names: string[]): string => `Left out, since they could not be migrated: ${listOf(names, 8)}.`;

  async function accept(signal: AbortSignal): Promise<void> {
    const { view, ...summary } = await library.job(attempt.title, 'acceptMigration', { path, settings }, signal);
    close();
    app.adopt(view);
    notices.tell(
      `${baseName(view.path)} has ${plural(view.cells.length, 'migrated cell')}.`,
      VERDICT_TONES[summary.verdict],
    );
    const failed = failedOf(summary);
    if (failed.length > 0) notices.tell(leftOut(failed), 'warn');
  }

  async function write(signal: AbortSignal, replace: boolean): Promise<void> {
    result = await library.job(attempt.title, 'exportMigration', { out: path, replace, settings }, signal);
  }
</script>

<JobDialog
  title={accepts ? 'Accept into a new library' : 'Export the migrated library'}
  action={accepts ? 'Accept' : 'Export'}
  work={accepts ? accept : write}
  isReady={path !== ''}
  isDone={result !== undefined}
  {attempt}
  {close}
>
  {#if result}
    <Verdict verdict={result.verdict} text={result.grounds} />
    <p role="status">Written to {result.out}.</p>
    {#if failing.length > 0}<p class="message warn">
        {leftOut(failing)} The reasons are in report.html.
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
    <FolderField bind:path file={accepts} />
    {#if failing.length > 0}<p class="message warn">{leftOut(failing)}</p>{/if}
  {/if}
</JobDialog>
