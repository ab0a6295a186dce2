<script lang="ts">
  import GitCompare from '@lucide/svelte/icons/git-compare';
  import { listOf } from '../../../src-main/base/text.ts';
  import { accessChange, fromTo } from '../../../src-main/tools/diff/report/text.ts';
  import { app } from '../../app/app.svelte.ts';
  import Action from '../../ui/Action.svelte';
  import Empty from '../../ui/Empty.svelte';
  import ErrorMessage from '../../ui/ErrorMessage.svelte';
  import Verdict from '../../ui/Verdict.svelte';
  import Working from '../../ui/Working.svelte';
  import CellLink from './CellLink.svelte';
  import Page from './Page.svelte';
  import type { PageProps } from './Page.svelte';
  import Rows from './Rows.svelte';
  import ViolationRows from './ViolationRows.svelte';

  let { workspace, release, children }: PageProps = $props();

  const { comparison, comparing, baseline } = $derived(release);
  const worse = $derived([
    ...(comparison?.violations ?? []).map((one) => ({ ...one, kind: 'violation' as const })),
    ...(comparison?.waived ?? []).map((one) => ({ ...one, kind: 'waived' as const })),
  ]);

  async function pick(mode: 'folder' | 'file'): Promise<void> {
    const [path] = await app.pick({ title: 'The baseline', mode, extensions: mode === 'file' ? ['swlib'] : undefined });
    if (!path) return;
    release.setBaseline(path);
    await release.compare();
  }

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    void release.compare();
  }
</script>

<Page>
  {#snippet tools()}
    {@render children()}
    <form class="row grow" {onsubmit}>
      <input
        class="grow"
        aria-label="Baseline"
        placeholder="An export's folder, or a library file"
        aria-invalid={!!baseline.value && !!comparing.error?.startsWith(baseline.value)}
        bind:value={() => baseline.value, (path) => release.setBaseline(path)}
      />
      <button type="button" onclick={() => pick('folder')}>Folder…</button>
      <button type="button" onclick={() => pick('file')}>Library…</button>
      <button class="primary" disabled={!baseline.value || comparing.isRunning}>Compare</button>
    </form>
  {/snippet}
  <ErrorMessage text={comparing.error} />
  {#if comparing.isRunning}
    <div class="placeholder row"><Working job={comparing} cancels /></div>
  {:else if comparison}
    <Verdict {...comparison} />
    {#each [['Added', comparison.added], ['Removed', comparison.removed], ['Rules that differ', comparison.rules], ['In the technology', comparison.technology]] as const as [title, names] (title)}
      {#if names.length > 0}<p class="message"><b>{title}:</b> {listOf(names, Infinity)}</p>{/if}
    {/each}
    {#if worse.length > 0}
      <h3>What got worse</h3>
      <ViolationRows {workspace} label="What got worse" rows={worse} />
    {/if}
    {#if comparison.changed.length > 0}
      <h3>Cells that differ</h3>
      <Rows
        label="Cells that differ"
        headings={['Cell', 'Differs in', 'Valid combinations', 'Conflicts', 'Violations']}
        rows={comparison.changed}
      >
        {#snippet cells(cell)}
          <td><CellLink {workspace} name={cell.name} /></td>
          <td>
            {cell.changes.join(', ')}
            {#if cell.worse}<span class="tag bad">worse</span>{/if}
          </td>
          <td>{accessChange(cell) ?? '–'}</td>
          <td>{fromTo(cell.old.conflicts, cell.new.conflicts)}</td>
          <td>{fromTo(cell.old.violations, cell.new.violations)}</td>
        {/snippet}
      </Rows>
    {/if}
    <div class="placeholder row">
      <Action id="exportDiff" text="Export with pictures…" />
      {#if comparison.changed.length > 0}<Action id="csv changes" text="CSV…" />{/if}
    </div>
  {:else}
    <Empty
      icon={GitCompare}
      title="Compare with a release"
      text="The library as it would be exported now is judged against the baseline. It fails if any cell got worse."
    />
  {/if}
</Page>
