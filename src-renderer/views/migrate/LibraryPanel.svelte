<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import { sum } from '../../../src-main/base/collections.ts';
  import { count, plural, signedPercent } from '../../../src-main/base/text.ts';
  import { VERDICT_TONES } from '../../../src-main/db/verdict.ts';
  import Action from '../../ui/Action.svelte';
  import Figure from '../../ui/Figure.svelte';
  import Section from '../../ui/Section.svelte';
  import Stepper from '../../ui/Stepper.svelte';
  import Verdict from '../../ui/Verdict.svelte';
  import Working from '../../ui/Working.svelte';
  import { failedOrFellBack } from './migration.svelte.ts';
  import type { Migration } from './migration.svelte.ts';

  let { migration }: { migration: Migration } = $props();

  const { summary } = $derived(migration);
</script>

<Section title="Library">
  {#if migration.job.isRunning}
    <div class="row"><Working job={migration.job} cancels /></div>
  {:else if summary}
    {const { rows } = $derived(summary)}
    {const done = $derived(rows.filter(({ migrated }) => migrated))}
    {const failed = $derived(rows.length - done.length)}
    {const fellBack = $derived(done.filter(failedOrFellBack).length)}
    {const before = $derived(sum(done.map((row) => row.sites.before)))}
    {const after = $derived(sum(done.map((row) => row.sites.after!)))}
    <Verdict verdict={summary.verdict} grounds={summary.grounds} />
    {#each summary.limits as limit (limit)}<p class="message warn">{limit}</p>{/each}
    <div class="row">
      <Figure
        label="Migrated"
        value={count(done.length)}
        note="of {plural(rows.length, 'cell')}"
        tone={VERDICT_TONES[summary.verdict]}
      />
      <Figure
        label="Width in sites"
        value={before > 0 ? signedPercent(after / before - 1) : '–'}
        note="{count(before)} → {count(after)}"
      />
    </div>
    {#if failed + fellBack > 0}<Stepper of="Flagged" text="{failed} failed, {fellBack} fell back" />{/if}
  {:else}
    <Action id="migrateAll" icon={Play} text="Migrate all {plural(migration.library.entries.length, 'cell')}" />
  {/if}
  <Action id="acceptMigration" text="Accept into a new library…" class={summary ? 'primary' : undefined} />
</Section>
