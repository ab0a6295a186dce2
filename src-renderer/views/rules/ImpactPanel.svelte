<!-- The cells that the draft rules change. -->
<script lang="ts">
  import { sum } from '../../../src-main/base/collections.ts';
  import { count, listOf, plural } from '../../../src-main/base/text.ts';
  import { originOfDeck } from '../../../src-main/db/rules.ts';
  import { describeDeck } from '../../../src-main/formats/rules/describe.ts';
  import type { CellResults } from '../../../src-main/tools/prepare/workbench/results.ts';
  import { capital } from '../../app/text.ts';
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import Action from '../../ui/Action.svelte';
  import CellName from '../../ui/CellName.svelte';
  import Figure from '../../ui/Figure.svelte';
  import Section from '../../ui/Section.svelte';
  import Thumbnail from '../../ui/Thumbnail.svelte';
  import Verdict from '../../ui/Verdict.svelte';
  import type { RulesDraft } from './draft.svelte.ts';
  import { conflicts, valid } from './impact.ts';

  let { workspace, draft }: { workspace: Workspace; draft: RulesDraft } = $props();

  const { library } = $derived(workspace);
  const { deck } = $derived(library.view);

  const { differences, verdicts } = $derived(draft);
  const failure = $derived(draft.judged?.error ?? (draft.judged && library.judged?.error));

  type Results = Partial<CellResults>;

  const isHandled = ({ access, coloring }: Results): boolean => !!access?.value && !!coloring?.value;
  const unhandled = $derived(
    (differences ?? []).flatMap(({ entry, then }) => (isHandled(entry) && !isHandled(then) ? entry.name : [])),
  );

  const TOTALS: [string, (results: Results) => number, better: number][] = [
    ['With access', (results) => Number(valid(results) > 0), 1],
    ['Native conflicts', conflicts, -1],
  ];
</script>

<Section title={draft.changed.length > 0 ? `${plural(draft.changed.length, 'rule')} changed` : 'The rules in force'}>
  {#if draft.changed.length === 0}
    <p>{originOfDeck(deck) ? capital(describeDeck(deck)) : `Your own, from ${deck.name}`}.</p>
    <p class="soft">
      Presets and derived decks are illustrative, and no foundry's. Change a value to see which cells it changes. The
      library keeps its rules until you apply the new ones.
    </p>
    {#if deck.basedOn}<Action id="ownRules" text="Mark as your own" />{/if}
  {:else}
    <div class="row">
      <Action id="applyRules" text="Apply" class="primary grow" />
      <Action id="discardRules" text="Discard" class="grow" />
    </div>
  {/if}
  {#if draft.error}
    <p id="rules-error" class="message bad" role="alert">{draft.error}</p>
  {:else if draft.changed.length > 0 && (draft.status === 'trying' || draft.status === 'untried')}
    <p class="soft">Analysing every cell under these rules…</p>
  {:else if draft.status === 'cancelled'}
    <p class="message warn">The trial was cancelled. What it had found is kept for the next.</p>
    <Action id="tryRules" text="Try again" />
  {:else if !library.isAnalysed}
    <p class="soft">{library.halted ?? 'Analysing the library…'}</p>
    {#if library.halted}<Action id="analyse" text="Analyse" />{/if}
  {:else}
    {#if verdicts}
      <Verdict {...verdicts[1]} />
      <p class="soft small">Now: {verdicts[0].grounds}.</p>
    {:else if failure}
      <p class="message warn">Violations are not compared. {failure}</p>
      <Action id="tryRules" text="Try again" />
    {:else if differences}
      <p class="soft">Checking every cell for violations under these rules…</p>
    {/if}
    <div class="row">
      {#each TOTALS as [label, figure, better] (label)}
        {const now = $derived(sum(library.entries.map(figure)))}
        {const gain = $derived(sum((differences ?? []).map(({ entry, then }) => figure(then) - figure(entry))))}
        <Figure
          {label}
          value={count(now + gain)}
          tone={gain === 0 ? undefined : gain * better < 0 ? 'bad' : unhandled.length > 0 ? undefined : 'good'}
          note={differences && `${count(now)} now`}
        />
      {/each}
    </div>
    {#if unhandled.length > 0}
      {const more = $derived(plural(unhandled.length, 'more cell is', 'more cells are'))}
      <p class="message bad">
        Under these rules, {more} not handled, and not counted above: {listOf(unhandled, Infinity)}.
      </p>
    {/if}
  {/if}
  {#each draft.notes as note, i (i)}<p class="message warn">{note}</p>{/each}
</Section>
{#if differences && (verdicts || differences.length > 0)}
  <Section title="{verdicts ? '' : 'At least '}{plural(differences.length, 'cell changes', 'cells change')}">
    <ul class="lines" aria-label="Cells that change">
      {#each differences as difference (difference.entry.name)}
        {const { name, cell } = $derived(difference.entry)}
        <li>
          <button class="line" title="Open {name}" onclick={() => workspace.openCell(name)}>
            <span class="fixed thumbnail">
              <Thumbnail {cell} coloring={difference.then.coloring.value} rules={draft.rules} />
            </span>
            <span class="grow">
              <b class="clip"><CellName {name} /></b>
              {#each difference.changes as [figure, now, then, isWorse] (figure)}
                <span class="soft small number change">
                  {figure}
                  {now} → <span class={{ bad: isWorse, good: isWorse === false }}>{then}</span>
                </span>
              {/each}
              {#if difference.brought}<span class="small bad change">{difference.brought.message}</span>{/if}
            </span>
          </button>
        </li>
      {/each}
    </ul>
  </Section>
{/if}

<style>
  .thumbnail {
    width: 52px;
    height: 42px;
  }
  b,
  .change {
    display: block;
  }
  .change {
    white-space: normal;
  }
</style>
