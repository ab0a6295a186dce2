<!-- Where the migrated library goes: into a library file, which is then opened, or into a folder of files. -->
<script lang="ts">
  import { listOf, plural } from '../../../src-main/base/text.ts';
  import { VERDICT_TONES } from '../../../src-main/db/verdict.ts';
  import type { MigrationSummary } from '../../../src-main/tools/migrate/workbench.ts';
  import { app } from '../../app/app.svelte.ts';
  import { notices } from '../../app/notices.svelte.ts';
  import { asFileName, baseName, folderOf, stemOf } from '../../app/text.ts';
  import FolderDialog from '../../ui/FolderDialog.svelte';
  import FolderField from '../../ui/FolderField.svelte';
  import JobDialog from '../../ui/JobDialog.svelte';
  import type { Migration } from './migration.svelte.ts';

  let { migration, accepts }: { migration: Migration; accepts: boolean } = $props();

  const JOB = 'Writing the migrated library';
  const { library, settings } = $derived(migration);
  const name = $derived(`${asFileName(stemOf(library.name))}-${settings.tracks}t`);
  const text = $derived.by(() => {
    const what = accepts
      ? 'a library with its own technology, rules and layer map, which is then opened. This one stays as it is'
      : 'LEF, GDSII, CDL, rules, a layer map, and a report with each cell before and after';
    const cells = 'cells' in settings ? `The cells ${String(migration.typed.cells)}` : 'Every cell';
    return `${cells} on ${settings.tracks} tracks of ${settings.target.name}, by the ${settings.method} method: ${what}. The new cells need timing data of their own.`;
  });
  let path = $derived(`${folderOf(library.view.path)}${name}.swlib`);

  function notesOn(summary: MigrationSummary | undefined): string[] {
    const failed = (summary?.rows ?? []).filter(({ migrated }) => !migrated).map(({ name }) => name);
    return failed.length > 0 ? [`Left out, since they could not be migrated: ${listOf(failed, Infinity)}.`] : [];
  }

  async function accept(signal: AbortSignal): Promise<void> {
    const { view, ...summary } = await library.job(JOB, 'acceptMigration', { path, settings }, signal);
    app.closeDialog();
    app.adopt(view);
    const cells = plural(view.cells.length, 'migrated cell');
    notices.tell(`${baseName(view.path)} has ${cells}.`, VERDICT_TONES[summary.verdict]);
    for (const note of notesOn(summary)) notices.tell(note, 'warn');
  }

  async function write(out: string, replace: boolean, signal: AbortSignal) {
    const written = await library.job(JOB, 'exportMigration', { out, replace, settings }, signal);
    return { ...written, notes: notesOn(written) };
  }
</script>

{#snippet notes()}
  {#each notesOn(migration.summary) as note (note)}<p class="message warn">{note}</p>{/each}
{/snippet}

{#if accepts}
  <JobDialog title="Accept into a new library" action="Accept" usesRules work={accept} isReady={path !== ''}>
    <p class="soft">{text}</p>
    <FolderField bind:path file />
    {@render notes()}
  </JobDialog>
{:else}
  <FolderDialog title="Export the migrated library" {text} {name} {write} children={notes} />
{/if}
