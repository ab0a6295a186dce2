<script lang="ts">
  import CellName, { shortName } from '../../ui/CellName.svelte';
  import Chooser from '../../ui/Chooser.svelte';
  import { matcher } from '../../ui/list.ts';
  import Modal from '../../ui/Modal.svelte';
  import { app } from '../app.svelte.ts';
  import { commands, showKeys } from '../commands.svelte.ts';
  import { notices } from '../notices.svelte.ts';

  interface Choice {
    name: string;
    kind: string;
    keys?: string;
    run: () => unknown;
  }

  const MOST = 80;
  let typed = $state('');

  const choices: Choice[] = $derived.by(() => {
    const { designs = [], entries = [] } = app.workspace?.library ?? {};
    const actions = commands.all.filter(({ disabled, id }) => !disabled && id !== 'palette');
    const all: Choice[] = [
      ...actions.map(({ id, label, keys, menu }) => ({ name: label, kind: menu, keys, run: () => commands.run(id) })),
      ...designs.map((name) => ({ name, kind: 'Design', run: () => app.workspace!.openDesign(name) })),
      ...entries.map(({ name }) => ({ name, kind: 'Cell', run: () => app.workspace!.findCell(name) })),
    ];
    const rank = ({ name }: Choice): number => {
      const [own, wanted] = [[name, shortName(name)].map((text) => text.toLowerCase()), typed.trim().toLowerCase()];
      return own.includes(wanted) ? 0 : own.some((text) => text.startsWith(wanted)) ? 1 : 2;
    };
    return [...all.filter(matcher(typed)), ...(app.workspace?.matches(typed) ?? [])]
      .sort((a, b) => rank(a) - rank(b))
      .slice(0, MOST);
  });

  function choose(choice: Choice): void {
    app.closeDialog();
    Promise.resolve(choice.run()).catch(notices.fail);
  }
</script>

<Modal title="Find an action or a cell" width={560} bare>
  <Chooser
    label="Find"
    placeholder="Find an action, a cell, an instance or a net"
    empty="Nothing has this in its name."
    items={choices}
    {choose}
    bind:typed
  >
    {#snippet line({ kind, name, keys })}
      <span class="soft small fixed kind">{kind}</span><CellName {name} class="grow" />
      {#if keys}<kbd>{showKeys(keys)}</kbd>{/if}
    {/snippet}
  </Chooser>
</Modal>

<style>
  .kind {
    width: 66px;
  }
</style>
