<script lang="ts">
  import Search from '@lucide/svelte/icons/search';
  import { keepInView, matcher } from '../../ui/list.ts';
  import Modal from '../../ui/Modal.svelte';
  import { app } from '../app.svelte.ts';
  import { commands, showKeys } from '../commands.svelte.ts';

  interface Choice {
    name: string;
    kind: string;
    keys?: string;
    run: () => unknown;
  }

  const MOST = 80;
  let typed = $state('');
  let at = $state(0);

  const choices = $derived.by(() => {
    const { designs = [], entries = [] } = app.workspace?.library ?? {};
    const actions = commands.all.filter(({ disabled, id }) => !disabled && id !== 'palette');
    const all: Choice[] = [
      ...actions.map(({ id, label, keys, menu }) => ({ name: label, kind: menu, keys, run: () => commands.run(id) })),
      ...designs.map((name) => ({ name, kind: 'Design', run: () => app.workspace!.openDesign(name) })),
      ...entries.map(({ name }) => ({ name, kind: 'Cell', run: () => app.workspace!.findCell(name) })),
    ];
    const rank = ({ name }: Choice): number => {
      const [own, wanted] = [name.toLowerCase(), typed.trim().toLowerCase()];
      return own === wanted ? 0 : own.startsWith(wanted) ? 1 : 2;
    };
    return all
      .filter(matcher(typed))
      .sort((a, b) => rank(a) - rank(b))
      .slice(0, MOST);
  });

  function choose(choice: Choice | undefined): void {
    if (!choice) return;
    app.closeDialog();
    choice.run();
  }

  function onkeydown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    at = (at + step + choices.length) % Math.max(1, choices.length);
  }
</script>

<Modal title="Find an action or a cell" width={560} bare submit={() => choose(choices[at])}>
  <label class="row soft">
    <Search size={16} />
    <input
      class="grow"
      placeholder="Find an action or a cell"
      aria-label="Find"
      bind:value={typed}
      oninput={() => (at = 0)}
      {onkeydown}
    />
  </label>
  <div class="choices">
    {#each choices as choice, i (i)}
      <button
        type="button"
        class="line"
        tabindex="-1"
        aria-pressed={i === at}
        onclick={() => choose(choice)}
        {@attach i === at && keepInView}
      >
        <span class="soft small kind">{choice.kind}</span><span class="grow clip">{choice.name}</span>
        {#if choice.keys}<kbd>{showKeys(choice.keys)}</kbd>{/if}
      </button>
    {:else}
      <p class="placeholder">Nothing has this in its name.</p>
    {/each}
  </div>
</Modal>

<style>
  label {
    padding: 10px 14px;
    border-bottom: 1px solid var(--line);
  }
  label input.grow {
    border: 0;
    outline: none;
    background: none;
    color: var(--ink);
    font-size: 14px;
  }
  .choices {
    max-height: 372px;
    padding: 6px;
    overflow-y: auto;
  }
  .line {
    height: 30px;
  }
  .kind {
    width: 66px;
  }
</style>
