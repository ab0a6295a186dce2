<!-- A search field over a list. The field keeps the focus: the arrows move in the list, and Enter chooses. -->
<script lang="ts" generics="Item">
  import Search from '@lucide/svelte/icons/search';
  import { Command } from 'bits-ui';
  import type { Snippet } from 'svelte';

  interface Props {
    label: string;
    placeholder: string;
    typed: string;
    /** Those that suit what is typed. */
    items: readonly Item[];
    line: Snippet<[Item]>;
    /** In place of an empty list. */
    empty: string;
    /** `clicks` is 0 for Enter, and 2 for a double click. */
    choose: (item: Item, clicks: number) => void;
    /** For a list of which several can be ticked. */
    isTicked?: (item: Item) => boolean | undefined;
    onkeydown?: (event: KeyboardEvent, highlighted: Item | undefined) => void;
  }

  let { label, placeholder, typed = $bindable(), items, line, empty, choose, isTicked, onkeydown }: Props = $props();

  let root: Command.Root;
  let field = $state<HTMLElement | null>(null);
  let highlighted = $state('');

  /** For another list. */
  export function restart(): void {
    root.updateSelectedToIndex(0);
    field?.focus();
  }
</script>

<Command.Root shouldFilter={false} vimBindings={false} loop bind:value={highlighted} bind:this={root}>
  {#snippet child({ props })}
    <div {...props} role="group" class="column chooser">
      <div class="row soft field">
        <Search size={16} />
        <Command.Input
          bind:ref={field}
          bind:value={typed}
          onkeydown={(event) => onkeydown?.(event, items[Number(highlighted)])}
        >
          {#snippet child({ props })}
            <!-- svelte-ignore a11y_autofocus -->
            <input
              {...props}
              role={null}
              aria-expanded={null}
              aria-labelledby={null}
              aria-label={label}
              class="grow"
              autofocus
              {placeholder}
              bind:value={typed}
            />
          {/snippet}
        </Command.Input>
      </div>
      <Command.List aria-label={placeholder} tabindex={-1} onmousedown={(event) => event.preventDefault()}>
        <Command.Viewport>
          {#each items as item, i (i)}
            <Command.Item
              class="row"
              value={String(i)}
              aria-checked={isTicked?.(item)}
              onclick={({ detail }) => choose(item, detail)}
            >
              {@render line(item)}
            </Command.Item>
          {/each}
        </Command.Viewport>
        {#if items.length === 0}<p class="placeholder">{empty}</p>{/if}
      </Command.List>
    </div>
  {/snippet}
</Command.Root>

<style>
  .chooser {
    flex: 1;
    min-height: 0;
    outline: none;
  }
  .field {
    padding: 8px 14px;
    border-bottom: 1px solid var(--line);
  }
  .field input.grow {
    border: 0;
    outline: none;
    background: none;
    color: var(--ink);
    font-size: 14px;
  }
  .chooser :global([role='listbox']) {
    max-height: min(372px, 64vh);
    padding: 6px;
    overflow-y: auto;
  }
  .chooser :global([role='option']) {
    height: 28px;
    padding: 0 7px;
    border-radius: 6px;
    cursor: pointer;
  }
  .chooser :global([aria-selected='true']) {
    background: var(--accent-wash);
  }
</style>
