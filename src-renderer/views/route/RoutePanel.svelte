<script lang="ts">
  import { plural } from '../../../src-main/base/text.ts';
  import { ACCESS_METHODS } from '../../../src-main/db/access.ts';
  import { hasLattice, PROCESSES } from '../../../src-main/db/patterning.ts';
  import { MAX_WEIGHT } from '../../../src-main/tools/route/weights.ts';
  import { LABELS, RAIL_POLICY } from '../../app/labels.ts';
  import Action from '../../ui/Action.svelte';
  import Section from '../../ui/Section.svelte';
  import type { RoutingEditor } from './editor.svelte.ts';
  import { nameOf, PATTERNINGS } from './form.svelte.ts';

  let { editor }: { editor: RoutingEditor } = $props();

  const { form, stored, routes } = $derived(editor.routing);
  const { fields } = $derived(form);
  const methods = $derived(PATTERNINGS.filter(({ process }) => process === form.patterning.process));
  const weights = $derived(form.weights());
  const mayDouble = $derived(!hasLattice(form.patterning));
  const names = $derived(editor.layers.routing.map(({ name }) => name));
  const ranges = $derived(names.flatMap((low, i) => names.slice(i + 1).map((high) => `${low}-${high}`)));
  const routedWith = $derived(stored.shown?.judgement && nameOf(stored.shown.settings));

  function choose(wanted: string): void {
    form.patterning = PATTERNINGS.find(({ process }) => process === wanted)!;
  }
</script>

<Section title="Route" aside={routes.locked.length > 0 ? `${plural(routes.locked.length, 'net')} locked` : undefined}>
  <div class="fields">
    <label>
      Process
      <select aria-label="Process" data-flag="process" bind:value={() => form.patterning.process, choose}>
        {#each PROCESSES as process (process)}<option>{process}</option>{/each}
      </select>
    </label>
    <label>
      Method
      <select aria-label="Method" data-flag="method" disabled={!form.patterning.method} bind:value={form.patterning}>
        {#each methods as patterning (patterning)}<option value={patterning}>{patterning.method}</option>{/each}
      </select>
    </label>
    <label title="The lowest and the highest layer for wires">
      Layers for wires
      <select
        aria-label="Layers for wires"
        data-flag="layers"
        bind:value={() => fields.layers, (layers) => form.set({ layers })}
      >
        <option value={undefined}>all</option>
        {#each ranges as range (range)}<option>{range}</option>{/each}
      </select>
    </label>
    <label title="How the access patterns of the pins are found">
      Pin access
      <select
        aria-label="Pin access"
        data-flag="accessMethod"
        bind:value={() => fields.accessMethod, (accessMethod) => form.set({ accessMethod })}
      >
        {#each ACCESS_METHODS as method (method)}<option>{method}</option>{/each}
      </select>
    </label>
    <label title="Whether power and ground are on the same mask">
      {LABELS.railPolicy}
      <select
        aria-label={LABELS.railPolicy}
        data-flag="railPolicy"
        bind:value={() => fields.railPolicy, (railPolicy) => form.set({ railPolicy })}
      >
        <option value={undefined}>as the library's</option>
        {#each Object.entries(RAIL_POLICY.titles) as [value, title] (value)}<option {value}>
            {title.toLowerCase()}
          </option>{/each}
      </select>
    </label>
    {#each weights as { name, usual, text, isValid } (`${form.patterning.method} ${name}`)}
      <label title="A cost, in track pitches. Empty means {usual}.">
        Weight: {name}
        <input
          inputmode="decimal"
          data-flag="weights"
          placeholder={String(usual)}
          aria-invalid={!isValid}
          bind:value={() => text, (typed) => form.type(name, typed)}
        />
      </label>
    {/each}
  </div>
  {#if weights.some(({ isValid }) => !isValid)}
    <p class="message bad" role="alert">A weight is a number from 0 to {MAX_WEIGHT}, or empty.</p>
  {/if}
  <div class="row wrap options">
    <label class="row" title="Keep the wiring that is whole and legal, and route only what is missing">
      <input type="checkbox" data-flag="keep" bind:checked={() => fields.keep, (keep) => form.set({ keep })} />Keep
      legal wiring
    </label>
    <label
      class="row"
      title={mayDouble
        ? 'Give each via a second cut where there is room; wiring that is legal stays'
        : "A second cut's metal would not keep this method's rules"}
    >
      <input
        type="checkbox"
        disabled={!mayDouble}
        data-flag="doubleVias"
        bind:checked={() => fields.doubleVias && mayDouble, (doubleVias) => form.set({ doubleVias })}
      />Double vias
    </label>
    <label class="row" title="Colour the cells afresh, whatever masks are locked or imported">
      <input
        type="checkbox"
        data-flag="recolor"
        bind:checked={() => fields.recolor, (recolor) => form.set({ recolor })}
      />{LABELS.recolor}
    </label>
  </div>
  {#if routedWith && routedWith !== nameOf(form.patterning) && editor.selection.length > 0}
    <p class="message warn">
      A design has one method, and this one has {routedWith}. Routing some nets also mends the others to suit.
    </p>
  {/if}
  <div class="row">
    <Action id="routeAll" text="Route all" class="primary grow" />
    <Action id="routeSelection" text="The selection" class="grow" />
  </div>
</Section>

<style>
  .fields {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    gap: 6px;
  }
  .fields label {
    display: grid;
    gap: 1px;
    color: var(--soft);
  }
  .fields :is(select, input) {
    width: 100%;
    color: var(--ink);
  }
  .options {
    gap: 4px 14px;
  }
</style>
