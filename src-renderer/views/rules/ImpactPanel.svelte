<!-- The cells that the draft rules change. -->
<script lang="ts">
  import { sum } from '../../../src-main/base/collections.ts';
  import { count, listOf, plural } from '../../../src-main/base/text.ts';
  import { hedge } from '../../../src-main/report/library/access-text.ts';
  import type { CellResults } from '../../../src-main/tools/prepare/workbench/results.ts';
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import Action from '../../ui/Action.svelte';
  import CellName from '../../ui/CellName.svelte';
  import Figure from '../../ui/Figure.svelte';
  import Section from '../../ui/Section.svelte';
  import Thumbnail from '../../ui/Thumbnail.svelte';
  import type { Difference, RulesDraft } from './draft.svelte.ts';

  let { workspace, draft }: { workspace: Workspace; draft: RulesDraft } = $props();

  const { library } = $derived(workspace);
  const { deck } = $derived(library.view);

  const source = $derived(
    { file: `Your own, from ${deck.name}.`, preset: `The ${deck.name} preset.` }[deck.source as string] ??
      'Derived from the technology LEF.',
  );

  type Results = Partial<CellResults>;
  const valid = ({ access }: Results): number => access?.value?.valid ?? 0;
  const conflicts = ({ coloring }: Results): number => coloring?.value?.nativeConflicts ?? 0;

  /** Each figure that differs. */
  function changesOf({ entry, then }: Difference): [figure: string, now: string, then: string, isWorse?: boolean][] {
    const counted =
      (key: 'valid' | 'conventional' | 'combinations') =>
      ({ access }: Results) =>
        access?.value ? hedge(access.value) + count(access.value[key]) : 'not handled';
    const figures: [string, (results: Results) => string, boolean?][] = [
      ['Valid', counted('valid'), valid(then) < valid(entry)],
      [
        'Native conflicts',
        ({ coloring }) => String(coloring?.value?.nativeConflicts ?? 'not handled'),
        !then.coloring.value || conflicts(then) > conflicts(entry),
      ],
      ['PG type', ({ coloring }) => coloring?.value?.pgType ?? '–'],
      ['Abut', ({ coloring }) => (coloring?.value ? `${coloring.value.left}, ${coloring.value.right}` : '–')],
      ['Combinations', counted('combinations')],
      ['Unoptimised', counted('conventional')],
    ];
    return figures.flatMap(([name, text, isWorse]) =>
      text(entry) === text(then) ? [] : [[name, text(entry), text(then), isWorse]],
    );
  }

  const weight = ({ entry, then }: Difference): number =>
    Math.abs(conflicts(then) - conflicts(entry)) +
    (4 * Math.abs(valid(then) - valid(entry))) / Math.max(1, valid(then), valid(entry));
  const differences = $derived(draft.differences?.toSorted((a, b) => weight(b) - weight(a)));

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
    <p>{source}</p>
    <p class="soft">
      Presets and derived decks are illustrative, and no foundry's. Change a value to see which cells it changes. The
      library keeps its rules until you apply the new ones.
    </p>
  {:else}
    <div class="row">
      <Action id="applyRules" text="Apply" class="primary grow" />
      <Action id="discardRules" text="Discard" class="grow" />
    </div>
  {/if}
  {#if draft.error}
    <p id="rules-error" class="message bad" role="alert">{draft.error}</p>
  {:else if draft.status === 'trying'}
    <p class="soft">Analysing every cell under these rules…</p>
  {:else if draft.status === 'cancelled'}
    <p class="message warn">The trial was cancelled. What it had found is kept for the next.</p>
    <Action id="tryRules" text="Try again" />
  {:else if !library.isAnalysed}
    <p class="soft">{library.halted ?? 'Analysing the library…'}</p>
    {#if library.halted}<Action id="analyse" text="Analyse" />{/if}
  {:else}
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
      <p class="message bad">Under these rules, {more} not handled, and not counted above: {listOf(unhandled)}.</p>
    {/if}
  {/if}
  {#each draft.notes as note, i (i)}<p class="message warn">{note}</p>{/each}
</Section>
{#if differences}
  <Section title={plural(differences.length, 'cell changes', 'cells change')}>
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
              {#each changesOf(difference).slice(0, 2) as [figure, now, then, isWorse] (figure)}
                <span class="soft small number change">
                  {figure}
                  {now} → <span class={{ bad: isWorse, good: isWorse === false }}>{then}</span>
                </span>
              {/each}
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
</style>
