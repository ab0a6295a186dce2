<!-- What is read from the source, beside its layer. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { app } from '../../app/app.svelte.ts';
  import { LABELS } from '../../app/labels.ts';
  import { compareNames, nameOf } from '../../app/text.ts';
  import Section from '../../ui/Section.svelte';
  import type { Masks } from './masks.svelte.ts';

  let { masks }: { masks: Masks } = $props();

  const id = $props.id();
  const { origin, layer, joined, contents, choices } = $derived(masks);
  const { top = '', cells = '', recolor = false, waivers } = $derived(choices.ofSource.value);
  const { layerMap } = $derived(choices);
  const joinable = $derived(contents.layers.filter((other) => other !== layer && !joined.includes(other)));

  async function pick(name: 'layerMap' | 'waivers', extensions: string[]): Promise<void> {
    const [path] = await app.pick({ title: LABELS[name], mode: 'file', extensions });
    if (path) masks.choose({ [name]: { path } });
  }

  function join({ currentTarget: list }: { currentTarget: HTMLSelectElement }): void {
    masks.chooseForLayer({ joined: [...joined, list.value] });
    list.value = '';
  }
</script>

{#snippet remove(what: string, onclick: () => void)}
  <button class="icon" aria-label="Leave out {what}" {onclick}><X size={13} /></button>
{/snippet}

<Section title="Input">
  <div class="fields">
    {#if contents.cells}
      {const [tops, others] = $derived(
        [contents.cells.tops, contents.cells.others].map((names) => names.toSorted(compareNames)),
      )}
      {const only = $derived(tops.length === 1 ? tops[0] : undefined)}
      <label for="{id}-top">{LABELS.top}</label>
      <select id="{id}-top" data-flag="top" bind:value={() => top, (name) => masks.choose({ top: name || undefined })}>
        <option value="">{only ?? 'Choose…'}</option>
        {#if top && !tops.includes(top) && !others.includes(top)}<option value={top}>{top}</option>{/if}
        {#each tops as name (name)}{#if name !== only || name === top}<option value={name}>{name}</option>{/if}{/each}
        {#if others.length > 0}
          <optgroup label="Cells within">
            {#each others as name (name)}<option value={name}>{name}</option>{/each}
          </optgroup>
        {/if}
      </select>
    {:else if origin.kind === 'cells'}
      <label for="{id}-cells">{LABELS.cells}</label>
      <input
        id="{id}-cells"
        data-flag="cells"
        placeholder="All, or such as NAND*"
        bind:value={() => cells, (text) => masks.choose({ cells: text })}
      />
    {/if}
    <label for="{id}-map">{LABELS.layerMap}</label>
    <div class="row">
      <button
        id="{id}-map"
        class="grow"
        data-flag="layerMap"
        onclick={() => pick('layerMap', ['map', 'layermap', 'lyp'])}
      >
        <span class="clip">{layerMap ? nameOf(layerMap) : 'Choose…'}</span>
      </button>
      {#if layerMap}{@render remove('the layer map', () => masks.choose({ layerMap: null }))}{/if}
    </div>
    <label for="{id}-waivers">{LABELS.waivers}</label>
    <div class="row">
      <button id="{id}-waivers" class="grow" data-flag="waivers" onclick={() => pick('waivers', ['json'])}>
        <span class="clip">{waivers ? nameOf(waivers) : 'Choose…'}</span>
      </button>
      {#if waivers}{@render remove('the waivers', () => masks.choose({ waivers: undefined }))}{/if}
    </div>
    <label for="{id}-join">Joined with</label>
    <select
      id="{id}-join"
      title="Layers that are printed as one with {layer}"
      disabled={layer === undefined || joinable.length === 0}
      onchange={join}
    >
      <option value="">Add a layer…</option>
      {#each joinable as name (name)}<option value={name}>{name}</option>{/each}
    </select>
    {#each joined as name (name)}
      <div class="row joined">
        <span class="grow clip">{name}</span>
        {@render remove(name, () => masks.chooseForLayer({ joined: joined.filter((other) => other !== name) }))}
      </div>
    {/each}
  </div>
  <label class="row" title="Otherwise the masks that the input has are kept">
    <input
      type="checkbox"
      data-flag="recolor"
      bind:checked={() => recolor, (on) => masks.choose({ recolor: on })}
    />{LABELS.recolor}
  </label>
</Section>

<style>
  .fields {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    gap: 6px 10px;
    align-items: center;
  }
  .fields .row {
    gap: 2px;
  }
  .joined {
    grid-column: 2;
    padding-left: 7px;
  }
  button {
    font-weight: 400;
  }
</style>
