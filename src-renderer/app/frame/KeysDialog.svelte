<script lang="ts">
  import { groupBy } from '../../../src-main/base/collections.ts';
  import { canvases } from '../../canvas/canvases.svelte.ts';
  import Modal from '../../ui/Modal.svelte';
  import { app } from '../app.svelte.ts';
  import { commands, showKeys } from '../commands.svelte.ts';
  import { hints } from '../hints.svelte.ts';

  /** These are much the same in every view, so they come last. */
  const COMMON = ['View', 'File', 'Help'];

  const keys = $derived(
    commands.all
      .filter(({ group }) => canvases.active || group !== 'View/canvas')
      .flatMap(({ menu, label, keys, disabled }) =>
        keys ? [{ title: menu, action: label.replace(/:.*|…/, ''), input: keys, disabled }] : [],
      ),
  );
  const groups = $derived(
    groupBy([...keys, ...hints.all.map((hint) => ({ ...hint, disabled: false }))], ({ title }) => title),
  );
</script>

<Modal title="Keys and mouse, in this view" width={1100} submit={app.closeDialog}>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div class="groups" tabindex="0">
    <div class="columns">
      {#each [...groups].sort(([a], [b]) => COMMON.indexOf(a) - COMMON.indexOf(b)) as [title, rows] (title)}
        <h3>{title}</h3>
        <ul aria-label={title}>
          {#each rows as { action, input, disabled }, i (i)}
            <li class={['row', { soft: disabled }]}><span class="grow">{action}</span><kbd>{showKeys(input)}</kbd></li>
          {/each}
        </ul>
      {/each}
    </div>
  </div>
  {#snippet buttons()}
    <span class="soft grow">Grey keys need something to act on, such as a selection. Escape leaves a field.</span>
    <!-- svelte-ignore a11y_autofocus -->
    <button class="primary" autofocus>Close</button>
  {/snippet}
</Modal>

<style>
  .groups {
    max-height: calc(84vh - 124px);
    overflow-y: auto;
  }
  .columns {
    columns: 3;
    column-gap: 28px;
  }
  h3 {
    break-after: avoid;
  }
  ul {
    margin-bottom: 8px;
  }
  li {
    min-height: 19px;
    break-inside: avoid;
  }
</style>
