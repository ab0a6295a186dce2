<!-- The settings of any process. Each shows the value in force, and why, until the user gives another. -->
<script lang="ts">
  import RotateCcw from '@lucide/svelte/icons/rotate-ccw';
  import { PROCESSES } from '../../../src-main/tools/masks/process-list.ts';
  import { app } from '../../app/app.svelte.ts';
  import { nameOf } from '../../app/text.ts';
  import Section from '../../ui/Section.svelte';
  import type { Masks } from './masks.svelte.ts';

  let { masks, process }: { masks: Masks; process: string } = $props();

  const rules = $derived(masks.answer?.process === process ? (masks.summary?.rules ?? []) : []);

  async function pick(name: string, title: string): Promise<void> {
    const [path] = await app.pick({ title, mode: 'file' });
    if (path) masks.set(name, { path });
  }
</script>

<Section title="Rules">
  {#each Object.entries(PROCESSES[process].settings) as [name, setting] (name)}
    {const { title, help } = $derived(setting)}
    {const given = $derived(masks.rules[name] === '' ? undefined : masks.rules[name])}
    {const inForce = $derived(rules.find((rule) => rule.name === name && rule.reason !== undefined))}
    {const value = $derived(typeof given === 'object' ? nameOf(given) : (given ?? inForce?.value))}
    {const control = $derived({ id: `setting-${name}`, 'data-flag': name })}
    <div class={['setting', { given: given !== undefined }]} title={help}>
      <label for="setting-{name}">
        {title}{#if setting.type === 'length'}<span class="soft">, nm</span>{/if}
      </label>
      {#if given !== undefined}
        <button class="icon" aria-label="Reset {title}" title="Reset" onclick={() => masks.set(name, '')}>
          <RotateCcw size={13} />
        </button>
      {/if}
      {#if setting.type === 'flag'}
        <input {...control} type="checkbox" bind:checked={() => value === true, (on) => masks.set(name, on)} />
      {:else if setting.type === 'file'}
        <button {...control} class="field" title={`${value ?? help}`} onclick={() => pick(name, title)}>
          <span class="clip">{given === undefined ? 'Choose…' : value}</span>
        </button>
      {:else if typeof setting.type === 'object'}
        <select {...control} class="field" bind:value={() => `${value ?? ''}`, (choice) => masks.set(name, choice)}>
          {#each setting.type as choice (choice)}<option>{choice}</option>{/each}
        </select>
      {:else}
        <!-- The field holds only what is typed, and each key counts, so no result or undo leaves it out of step. -->
        <input
          {...control}
          class="field number"
          placeholder={`${inForce?.value ?? '–'}`}
          bind:value={() => (typeof given === 'string' ? given : ''), (text) => masks.set(name, text, true)}
        />
      {/if}
      {#if given === undefined && inForce?.reason}
        {const why = $derived(setting.type === 'file' ? `${value}: ${inForce.reason}` : inForce.reason)}
        <small class={['soft note', { long: why.length > 26 }]}>{why}</small>
      {/if}
    </div>
  {/each}
</Section>

<style>
  .setting {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto auto;
    align-items: center;
  }
  .icon {
    grid-area: 1 / 2 / span 2;
  }
  .setting:not(:has(small:not(.long))) label {
    grid-row: span 2;
  }
  label {
    padding-right: 6px;
    line-height: 1.2;
  }
  .given label {
    color: var(--accent);
    font-weight: 600;
  }
  .field,
  [type='checkbox'] {
    grid-area: 1 / 3 / span 2;
  }
  .field {
    width: 104px;
    font-weight: 400;
  }
  input::placeholder {
    color: var(--soft);
  }
  small {
    grid-area: 2 / 1;
    line-height: 1.3;
    overflow-wrap: anywhere;
  }
  small.long {
    grid-area: 3 / 1 / auto / -1;
    margin-top: 2px;
  }
</style>
