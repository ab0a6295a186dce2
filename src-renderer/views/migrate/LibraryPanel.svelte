<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import { count, plural, signedPercent } from '../../../src-main/base/text.ts';
  import { VERDICT_TONES } from '../../../src-main/db/verdict.ts';
  import Action from '../../ui/Action.svelte';
  import ErrorMessage from '../../ui/ErrorMessage.svelte';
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
    {const { rows, area } = $derived(summary)}
    {const done = $derived(rows.filter(({ migrated }) => migrated))}
    {const failed = $derived(rows.length - done.length)}
    {const fellBack = $derived(done.filter(failedOrFellBack).length)}
    <Verdict verdict={summary.verdict} grounds={summary.grounds} />
    {#each summary.limits as limit (limit)}<p class="message warn">{limit}</p>{/each}
    <div class="row">
      <Figure
        label="Area"
        value={area.before > 0 ? signedPercent(area.after / area.before - 1) : '–'}
        note="{area.before.toFixed(1)} → {area.after.toFixed(1)} µm²"
      />
      <Figure
        label="Migrated"
        value={count(done.length)}
        note="of {plural(rows.length, 'cell')}"
        tone={VERDICT_TONES[summary.verdict]}
      />
    </div>
    {#if failed + fellBack > 0}<Stepper of="Flagged" text="{failed} failed, {fellBack} fell back" />{/if}
  {:else}
    <Action
      id="migrateAll"
      icon={Play}
      text={'cells' in migration.settings
        ? 'Migrate the chosen cells'
        : `Migrate all ${plural(migration.library.entries.length, 'cell')}`}
    />
  {/if}
  <ErrorMessage text={migration.job.error} />
  <Action id="acceptMigration" text="Accept into a new library…" class={summary ? 'primary' : undefined} />
</Section>
