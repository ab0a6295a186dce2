<!-- A control for each flag, made from its declaration. -->
<script lang="ts">
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import X from '@lucide/svelte/icons/x';
  import { range, unique } from '../../src-main/base/collections.ts';
  import { isPath } from '../../src-main/runtime/flags.ts';
  import type { Flag, Flags } from '../../src-main/runtime/flags.ts';
  import { app } from '../app/app.svelte.ts';
  import type { Typed } from '../app/form.ts';
  import { LABELS } from '../app/labels.ts';
  import { reworded } from '../app/rewording.ts';
  import { baseName, capital } from '../app/text.ts';

  /** What a declaration does not say. */
  interface Extra {
    /** Of the choices. */
    titles?: Record<string, string>;
    /** What the empty field shows. */
    usual?: string;
    /** Further flags whose errors are about this field. */
    also?: string[];
  }

  let {
    flags,
    typed = $bindable(),
    extras = {},
  }: { flags: Flags; typed: Typed; extras?: Record<string, Extra> } = $props();

  const id = $props.id();
  const MAX_LISTED = 4;

  /** The switches take a line each, and come last. */
  const inOrder = $derived(
    Object.entries(flags).sort(([, a], [, b]) => Number(a.type === 'flag') - Number(b.type === 'flag')),
  );

  const set = (name: string, value: Typed[string]): void => void (typed = { ...typed, [name]: value });
  const textOf = (name: string): string => (typeof typed[name] === 'string' ? typed[name] : '');
  const listOf = (name: string): string[] => (Array.isArray(typed[name]) ? typed[name] : []);
  const toggle = (name: string, item: string, on: boolean): void =>
    set(name, [...listOf(name).filter((other) => other !== item), ...(on ? [item] : [])]);

  function choicesOf({ type, range: [least, most] = [0, Infinity] }: Flag): readonly string[] | undefined {
    if (typeof type !== 'string') return type;
    const isFew = type === 'count' && most - least < MAX_LISTED;
    return isFew ? range(most - least + 1).map((i) => `${least + i}`) : undefined;
  }

  async function browse(name: string, { type, value }: Flag): Promise<void> {
    const mode = type === 'list' ? 'files' : value === 'dir' ? 'folder' : 'file';
    const paths = await app.pick({ title: LABELS[name], mode });
    if (paths.length > 0) set(name, type === 'list' ? unique([...listOf(name), ...paths]) : paths[0]);
  }
</script>

<div class="fields">
  {#each inOrder as [name, flag] (name)}
    {const label = $derived(LABELS[name])}
    {const help = $derived(capital(reworded(flag.help)))}
    {const { titles, usual, also = [] } = $derived(extras[name] ?? {})}
    {const control = $derived({ id: `${id}-${name}`, 'data-flag': [name, ...also].join(' ') })}
    {const choices = $derived(choicesOf(flag))}
    {#if flag.type === 'flag'}
      {const caveat = $derived(flag.help.split('; ').at(1))}
      <div class="switch" title={help}>
        <input {...control} type="checkbox" bind:checked={() => typed[name] === true, (on) => set(name, on)} />
        <span>
          <label for={control.id}>{label}</label>
          {#if caveat}<span class="soft">({reworded(caveat)})</span>{/if}
        </span>
      </div>
    {:else if flag.alone}
      <div class="field wide" title={help}>
        <span class="soft">{label}</span>
        <div {...control} class="row wrap" role="group" aria-label={label}>
          {#each choices! as choice (choice)}
            <label class="row">
              <input
                type="checkbox"
                bind:checked={() => listOf(name).includes(choice), (on) => toggle(name, choice, on)}
              />{titles?.[choice] ?? choice}
            </label>
          {/each}
        </div>
      </div>
    {:else}
      <div class="field" title={help}>
        <label class="soft clip" for={control.id}>{label}</label>
        {#if choices}
          <select {...control} bind:value={() => textOf(name), (choice) => set(name, choice)}>
            <option value="">{usual ?? flag.default ?? (flag.isRequired ? 'Choose…' : 'Automatic')}</option>
            {#each choices.filter((choice) => choice !== flag.default) as value (value)}
              <option {value}>{titles?.[value] ?? value}</option>
            {/each}
          </select>
        {:else if isPath(flag) && flag.type === 'list'}
          {#each listOf(name) as path (path)}
            <div class="row" title={path}>
              <span class="grow clip">{baseName(path)}</span>
              <button
                type="button"
                class="icon"
                aria-label="Leave out {baseName(path)}"
                onclick={() => toggle(name, path, false)}
              >
                <X size={14} />
              </button>
            </div>
          {/each}
          <button {...control} type="button" onclick={() => browse(name, flag)}>Add…</button>
        {:else}
          <div class="row">
            <input
              {...control}
              class="grow"
              placeholder={usual ?? `${flag.default ?? ''}`}
              bind:value={() => textOf(name), (text) => set(name, text)}
            />
            {#if isPath(flag)}
              <button type="button" class="icon" aria-label="Browse for {label}" onclick={() => browse(name, flag)}>
                <FolderOpen size={14} />
              </button>
            {/if}
          </div>
        {/if}
      </div>
    {/if}
  {/each}
</div>

<style>
  .fields {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(min(100%, 160px), 1fr));
    gap: 8px 10px;
    align-items: start;
  }
  .field {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 2px;
  }
  .field > .row:not(.wrap) {
    gap: 2px;
  }
  .wrap {
    column-gap: 14px;
    padding: 2px 4px;
    border-radius: 6px;
  }
  .wide,
  .switch {
    grid-column: 1 / -1;
  }
  .switch {
    display: flex;
    gap: 8px;
    align-items: baseline;
  }
  .switch input {
    translate: 0 2px;
  }
  .icon {
    flex: none;
  }
</style>
