<script lang="ts">
  import { untrack } from 'svelte';
  import { range } from '../../../src-main/base/collections.ts';
  import { isLele } from '../../../src-main/db/rules.ts';
  import type { Rules } from '../../../src-main/db/rules.ts';
  import { app } from '../../app/app.svelte.ts';
  import { commands } from '../../app/commands.svelte.ts';
  import { saveFile } from '../../app/files.ts';
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import StillScene from '../../canvas/StillScene.svelte';
  import Action from '../../ui/Action.svelte';
  import { ruleDiagram } from './diagrams.ts';
  import { RulesDraft } from './draft.svelte.ts';
  import {
    asAccessKey,
    CHOICES,
    GROUPS,
    isNamedIn,
    PROCESS_KEYS,
    routingCount,
    routingFields,
    rulesFor,
    TRIM_KEYS,
    withoutLastRoutingLayer,
    withRoutingLayer,
  } from './fields.ts';
  import type { Field } from './fields.ts';
  import ImpactPanel from './ImpactPanel.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  const { library } = $derived(workspace);
  const draft = $derived(workspace.stateOf(RulesDraft));
  const STARTS = { asap7: 'ASAP7', nangate45: 'Nangate45', mol: 'MOL', technology: 'Technology' };
  const PROCESSES: Record<string, string> = { 2: '2, SADP', 3: '3, LELE', 4: '4, LELE' };
  const DIAGRAM_PIXELS = 104;

  const marks = (key: string) =>
    isNamedIn(draft.error ?? '', key, draft.texts) ? { 'aria-invalid': true, 'aria-describedby': 'rules-error' } : {};
  const titlesFor = (key: string): Record<string, string> =>
    key === 'pins.masks' ? PROCESSES : { '': 'Automatic', ...PROCESS_KEYS[asAccessKey(key)]?.titles };

  function choicesFor(key: string): string[] {
    if (key.endsWith('.process')) return Object.keys(titlesFor(key));
    if (asAccessKey(key) === 'access.direction') return ['horizontal', 'vertical'];
    if (key === 'pins.masks') return Object.keys(PROCESSES);
    const wanted = key === 'via.layer' ? 'cut' : 'routing';
    return library.view.technology.layers.filter(({ type }) => type === wanted).map(({ name }) => name);
  }

  async function load(): Promise<void> {
    const [path] = await app.pick({ title: 'Start from a rules file', mode: 'file', extensions: ['json', 'jsonc'] });
    if (path) await draft.startFrom({ path });
  }

  $effect(() => {
    if (draft.status === 'untried') untrack(() => void draft.try());
  });

  const apply = () => draft.apply();
  const save = () => saveFile('rules.json', new Blob([draft.text]));

  commands.provide(() => {
    const disabled = draft.changed.length === 0;
    const isInvalid = !!draft.error;
    const starts = Object.entries(STARTS).map(([from, text]) => ({
      id: from,
      label: from === 'technology' ? 'Start from the technology LEF' : `Start from the ${text} preset`,
      run: () => draft.startFrom(from),
    }));
    const { texts } = draft;
    const metals = library.view.technology.layers.filter(({ type }) => type === 'routing');
    const patterned = Object.keys(texts)
      .filter((key) => asAccessKey(key) === 'access.layer')
      .map((key) => texts[key]);
    const next = metals.at(metals.findLastIndex(({ name }) => patterned.includes(name)) + 1);
    return {
      'Rules/layers': [
        {
          id: 'addRoutingLayer',
          label: 'Pattern one more layer',
          disabled: !next,
          run: () => draft.replace(withRoutingLayer(texts, next!)),
        },
        {
          id: 'removeRoutingLayer',
          label: 'Pattern one layer less',
          disabled: routingCount(texts) === 0,
          run: () => draft.replace(withoutLastRoutingLayer(texts)),
        },
      ],
      'Rules/start': [...starts, { id: 'loadRules', label: 'Start from a rules file…', run: load }],
      'Rules/apply': [
        { id: 'tryRules', label: 'See which cells change', disabled, run: () => draft.try() },
        {
          id: 'applyRules',
          label: 'Apply these rules',
          keys: 'Ctrl+Enter',
          disabled: disabled || isInvalid,
          run: apply,
        },
        { id: 'discardRules', label: 'Discard the changes', disabled, run: () => draft.discard() },
        {
          id: 'ownRules',
          label: 'Mark the rules in force as your own',
          disabled: !disabled || !library.view.deck.basedOn,
          run: () => draft.own(),
        },
      ],
      'Rules/save': [{ id: 'saveRules', label: 'Save these rules as a file…', disabled: isInvalid, run: save }],
    };
  });
</script>

{#snippet choose(key: string, text: string)}
  <label class="row">
    <span class="soft">{text}</span>
    <select aria-label={key} {...marks(key)} bind:value={() => draft.texts[key], (value) => draft.type(key, value)}>
      {#each choicesFor(key) as choice (choice)}<option value={choice}>
          {key.endsWith('.layer') ? choice : (titlesFor(key)[choice] ?? choice)}
        </option>{/each}
    </select>
  </label>
{/snippet}

{#snippet card({ key, meaning, list, fallback }: Field, shown: Rules)}
  {const isChanged = $derived(draft.changed.includes(key))}
  <label class={['card', { isChanged }]} title={library.view.deck.reasons[key]}>
    <span class="fixed diagram">
      <StillScene scene={() => ruleDiagram(asAccessKey(key), shown, DIAGRAM_PIXELS)} />
    </span>
    <span class="grow column text">
      <b>{key}</b>
      <span class="soft small meaning">{meaning}</span>
      <span class="row">
        <input
          class={['number', { list }]}
          aria-label={key}
          {...marks(key)}
          placeholder={fallback && String(fallback(shown))}
          value={draft.texts[key]}
          oninput={(event) => draft.type(key, event.currentTarget.value)}
        />
        <span class="soft clip">
          nm{isChanged
            ? `, was ${draft.applied[key] || (fallback?.(rulesFor(key, library.rules)) ?? 'not given')}`
            : ''}
        </span>
      </span>
    </span>
  </label>
{/snippet}

<div class="stage">
  <div class="toolbar">
    <span class="soft">Start from</span>
    <div class="segments">
      {#each Object.entries(STARTS) as [id, text] (id)}<Action {id} {text} />{/each}
      <Action id="loadRules" text="File…" />
    </div>
    <span class="grow"></span>
    <Action id="saveRules" text="Save as…" />
  </div>
  <div class="groups">
    <div class="row wrap layers">
      {#each Object.entries(CHOICES) as [key, text] (key)}
        {@render choose(key, text)}
      {/each}
    </div>
    <div class="row wrap layers further">
      {#each Object.entries(PROCESS_KEYS) as [key, { label }] (key)}
        {@render choose(key, label)}
      {/each}
    </div>
    {#each Object.entries(GROUPS) as [title, fields] (title)}
      <h2>{title}</h2>
      <div class="cards">
        {#each fields.filter(({ key }) => !isLele(draft.rules.pins) || !TRIM_KEYS.includes(key)) as field (field.key)}
          {@render card(field, draft.rules)}
        {/each}
      </div>
    {/each}
    <h2>Further patterned layers</h2>
    {#each range(routingCount(draft.texts)) as i (i)}
      <div class="row wrap layers further">
        {@render choose(`routing.${i}.layer`, 'Layer')}
        {@render choose(`routing.${i}.direction`, 'Direction')}
        {@render choose(`routing.${i}.process`, 'Wire process')}
      </div>
      <div class="cards">
        {#each routingFields(i) as field (field.key)}
          {@render card(field, rulesFor(field.key, draft.rules))}
        {/each}
      </div>
    {/each}
    <div class="row further">
      <Action id="addRoutingLayer" text="Add a layer" />
      <Action id="removeRoutingLayer" text="Remove the last" />
    </div>
  </div>
</div>
<aside class="inspector"><ImpactPanel {workspace} {draft} /></aside>

<style>
  .groups {
    padding: 12px 14px 20px;
    overflow-y: auto;
  }
  .layers {
    gap: 6px 16px;
  }
  .further {
    margin: 8px 0;
  }
  h2 {
    margin: 14px 0 6px;
  }
  .cards {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(284px, 1fr));
    gap: 8px;
  }
  .card {
    display: flex;
    gap: 10px;
    padding: 8px;
    border: 1px solid var(--line);
    border-radius: 9px;
    background: var(--panel);
  }
  .isChanged {
    border-color: var(--accent);
  }
  .diagram {
    align-self: center;
    width: 104px;
    height: 80px;
  }
  .text {
    gap: 2px;
  }
  b {
    font-size: 12px;
  }
  .meaning {
    flex: 1;
    line-height: 1.3;
  }
  input {
    flex: none;
    width: 64px;
  }
  input.list {
    flex: 1;
  }
</style>
