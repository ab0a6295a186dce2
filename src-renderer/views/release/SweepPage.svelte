<script lang="ts">
  import ChartLine from '@lucide/svelte/icons/chart-line';
  import { FIGURE_TITLES, PLOTTED } from '../../../src-main/tools/sweep/model.ts';
  import { caveatOf, figuresText, plotOf } from '../../../src-main/tools/sweep/report/figures.ts';
  import { SWEPT_RULES, usualRange } from '../../../src-main/tools/sweep/values.ts';
  import { LABELS } from '../../app/labels.ts';
  import Action from '../../ui/Action.svelte';
  import Empty from '../../ui/Empty.svelte';
  import ErrorMessage from '../../ui/ErrorMessage.svelte';
  import Working from '../../ui/Working.svelte';
  import Page from './Page.svelte';
  import type { PageProps } from './Page.svelte';
  import Rows from './Rows.svelte';

  let { workspace, release, children }: PageProps = $props();

  const FIELDS = ['from', 'to', 'step'] as const;

  const { swept, sweeping, range } = $derived(release);
  const usual = $derived({ ...usualRange(workspace.library.rules, range.value.rule), step: undefined });

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    const [from, to, step] = FIELDS.map((name) => (range.value[name] === '' ? usual[name] : Number(range.value[name])));
    void release.sweep({ rule: range.value.rule, from: from!, to: to!, step });
  }
</script>

<Page>
  {#snippet tools()}
    {@render children()}
    <form class="row grow wrap" {onsubmit}>
      <select
        aria-label={LABELS.rule}
        data-flag="rule"
        bind:value={() => range.value.rule, (rule) => (range.value = { ...range.value, rule })}
      >
        {#each SWEPT_RULES as rule (rule)}<option>{rule}</option>{/each}
      </select>
      {#each FIELDS as name (name)}
        <label class="row">
          <span class="soft">{LABELS[name]}</span>
          <input
            class="number"
            inputmode="decimal"
            pattern="\s*\d+(\.\d*)?\s*"
            title="A number, such as 40.5"
            data-flag={name}
            placeholder={String(usual[name] ?? 'auto')}
            bind:value={() => range.value[name], (text) => (range.value = { ...range.value, [name]: text })}
          />
        </label>
      {/each}
      <button class="primary" disabled={sweeping.isRunning}>Run</button>
    </form>
  {/snippet}
  <ErrorMessage text={sweeping.error} />
  {#if sweeping.isRunning}
    <div class="placeholder row"><Working job={sweeping} cancels /></div>
  {:else if swept}
    <div class="plots">
      {#each PLOTTED as key (key)}
        <figure>
          <figcaption>{FIGURE_TITLES[key]}</figcaption>
          <!-- eslint-disable-next-line svelte/no-at-html-tags -- It holds only numbers. -->
          {@html plotOf(swept, key).text}
        </figure>
      {/each}
    </div>
    <Rows label="Values" headings={[swept.rule, ...Object.values(FIGURE_TITLES), '']} rows={swept.points}>
      {#snippet cells(point)}
        <td>
          {point.value}
          {#if point.value === swept.current}<span class="tag">now</span>{/if}
        </td>
        {#each figuresText(point) as text, i (i)}<td>{text}</td>{/each}
        <td class="warn">{caveatOf(point)}</td>
      {/snippet}
    </Rows>
    <div class="placeholder"><Action id="csv sweep" text="CSV…" /></div>
  {:else}
    <Empty
      icon={ChartLine}
      title="Sweep a rule"
      text="The library is analysed at each value, with its other rules as they are applied. Nothing in it changes."
    />
  {/if}
</Page>

<style>
  input {
    width: 52px;
  }
  .plots {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 8px 20px;
    padding: 10px;
  }
  figure {
    min-width: 0;
    margin: 0;
    font-weight: 600;
  }
  figure :global {
    svg {
      width: 100%;
      height: auto;
      max-height: 200px;
    }
    text {
      fill: var(--soft);
      font-size: 11px;
      font-weight: 400;
      text-anchor: middle;
    }
    path {
      fill: none;
      stroke: var(--strong-line);
    }
    .line {
      stroke: var(--accent);
      stroke-width: 1.5;
    }
    circle {
      fill: var(--accent);
    }
  }
</style>
