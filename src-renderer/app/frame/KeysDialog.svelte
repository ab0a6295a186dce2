<script lang="ts">
  import Modal from '../../ui/Modal.svelte';
  import { app } from '../app.svelte.ts';
  import { commands, showKeys } from '../commands.svelte.ts';

  const MOUSE = [
    ['Zoom about the cursor', 'Wheel'],
    ['Pan', 'Middle drag, or Space and drag'],
    ['Scroll sideways', 'Shift and wheel'],
    ['Add to the selection', 'Shift and click'],
    ['Select a whole wire', 'Double-click'],
    ['Move along one axis', 'Shift while dragging'],
    ['Move without stretching neighbours', 'Alt while dragging'],
  ];
  const rows = $derived([
    ...MOUSE,
    ...commands.all.flatMap(({ label, keys }) => (keys ? [[label.replace(/:.*|…/, ''), showKeys(keys)]] : [])),
  ]);
</script>

<Modal title="Keys and mouse, in this view" width={820} submit={app.closeDialog}>
  <ul>
    {#each rows as [label, keys], i (i)}
      <li class="row">
        <span class="grow clip">{label}</span><kbd>{keys}</kbd>
      </li>
    {/each}
  </ul>
  {#snippet buttons()}<button class="primary">Close</button>{/snippet}
</Modal>

<style>
  ul {
    columns: 2;
    column-gap: 36px;
  }
  li {
    padding: 1px 0;
  }
</style>
