<!-- Finds instances and nets by name. A star stands for anything. -->
<script lang="ts">
  import { commands } from '../../app/commands.svelte.ts';
  import { leaveField } from '../../app/focus.ts';
  import type { Match } from '../../app/workspace.svelte.ts';
  import { keepInView } from '../../ui/list.ts';
  import type { PlacementEditor } from './editor.svelte.ts';
  import { matchesIn } from './finding.ts';

  /** `menu` is that of the view. */
  let { editor, menu }: { editor: PlacementEditor; menu: string } = $props();

  const LABEL = 'Find an instance or a net';
  let field: HTMLInputElement;
  let isOpen = $state(false);
  let at = $state(0);

  const choices = $derived(matchesIn(editor, editor.sought));

  commands.provide(() => ({ [`${menu}/find`]: [{ id: 'findInDesign', label: LABEL, keys: '/', run: focus }] }));

  function focus(): void {
    field.select();
    field.focus();
  }

  function choose({ run }: Match): void {
    run();
    leaveField();
  }

  function onkeydown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) at = (at + step + choices.length) % Math.max(1, choices.length);
    else if (event.key === 'Enter' && choices[at]) choose(choices[at]);
    else return;
    event.preventDefault();
  }
</script>

<div class="finder">
  <input
    placeholder="Instance or net (/)"
    aria-label={LABEL}
    spellcheck="false"
    bind:this={field}
    bind:value={editor.sought}
    oninput={() => (at = 0)}
    onfocus={() => (isOpen = true)}
    onblur={() => (isOpen = false)}
    {onkeydown}
  />
  {#if isOpen && editor.sought.trim()}
    <!-- The field keeps the focus, or the list would close before the click. -->
    <div class="floating" role="presentation" onmousedown={(event) => event.preventDefault()}>
      {#each choices as choice, i (i)}
        <button
          class="line"
          tabindex="-1"
          aria-pressed={i === at}
          onclick={() => choose(choice)}
          {@attach i === at && keepInView}
        >
          <span class="grow clip tail"><bdi>{choice.name}</bdi></span><span class="soft small">{choice.kind}</span>
        </button>
      {:else}
        <p class="placeholder">No instance or net has this in its name.</p>
      {/each}
    </div>
  {/if}
</div>

<style>
  .finder {
    position: relative;
  }
  input {
    width: 150px;
  }
  .floating {
    z-index: 3;
    top: 30px;
    width: 290px;
    max-height: 300px;
    padding: 4px;
    overflow-y: auto;
  }
</style>
