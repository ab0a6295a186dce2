<!-- The menus, where the system does not draw them. -->
<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import { commands, showKeys } from '../commands.svelte.ts';

  let open = $state<string>();
  let bar: HTMLElement;

  function onkeydown(event: KeyboardEvent): void {
    if (open === undefined) return;
    const step = { ArrowDown: 1, ArrowUp: -1, ArrowRight: 1, ArrowLeft: -1 }[event.key];
    if (event.key === 'Escape') open = undefined;
    else if (!step) return;
    else {
      const isAcross = /Left|Right/.test(event.key);
      const items = [...bar.querySelectorAll<HTMLElement>(isAcross ? '[aria-haspopup]' : '[role=menu] button:enabled')];
      const from = items.findIndex((item) =>
        isAcross ? item.ariaExpanded === 'true' : item === document.activeElement,
      );
      const next = items.at((Math.max(from, step > 0 ? -1 : 0) + step) % items.length);
      next?.focus();
      if (isAcross) next?.click();
    }
    event.preventDefault();
  }
</script>

<svelte:window
  onkeydowncapture={onkeydown}
  onpointerdown={({ target }) => bar.contains(target as Node) || (open = undefined)}
/>

<div class="bar" role="menubar" bind:this={bar}>
  {#each commands.menus as { label, groups } (label)}
    <div class="holder">
      <button
        class="quiet"
        role="menuitem"
        aria-haspopup="menu"
        aria-expanded={open === label}
        onclick={() => (open = open === label ? undefined : label)}
        onpointerenter={() => (open &&= label)}
      >
        {label}
      </button>
      {#if open === label}
        <div class="floating menu" role="menu" aria-label={label}>
          {#each groups as group, i (i)}
            {#if i > 0}<hr />{/if}
            {#each group as { id, label, keys, enabled, checked } (id)}
              <button
                class="line"
                role="menuitem"
                disabled={!enabled}
                onclick={() => ((open = undefined), commands.run(id))}
              >
                <span class="tick">
                  {#if checked}<Check size={13} />{/if}
                </span>
                <span class="grow clip">{label}</span>
                {#if keys}<span class="soft">{showKeys(keys)}</span>{/if}
              </button>
            {/each}
          {/each}
        </div>
      {/if}
    </div>
  {/each}
</div>

<style>
  .bar {
    display: flex;
  }
  .holder {
    position: relative;
  }
  [aria-haspopup] {
    padding: 0 7px;
    font-weight: 400;
  }
  [aria-expanded='true'] {
    background: var(--wash);
  }
  .menu {
    top: 30px;
    width: max-content;
    max-height: calc(100vh - 60px);
    min-width: 220px;
    max-width: 420px;
    padding: 4px;
    overflow-y: auto;
    box-shadow: var(--shadow);
  }
  .line .soft {
    margin-left: 20px;
  }
  .tick {
    display: flex;
    flex: none;
    width: 13px;
  }
  hr {
    margin: 4px 0;
    border: 0;
    border-top: 1px solid var(--line);
  }
</style>
