<!-- The files that the library holds, of which one can be removed. -->
<script lang="ts">
  import JobDialog from '../../ui/JobDialog.svelte';
  import { app } from '../app.svelte.ts';
  import { notices } from '../notices.svelte.ts';
  import { fileSize } from '../text.ts';

  const KINDS = { lef: 'LEF', gds: 'GDSII', rules: 'Rules', 'layer-map': 'Layer map' };
  const { library } = $derived(app.workspace!);
  let chosen = $state<string>();

  async function work(signal: AbortSignal): Promise<void> {
    const name = chosen!;
    await library.saved();
    const view = await library.job('Removing', 'removeFile', { name }, signal);
    app.closeDialog();
    app.adopt(view);
    notices.tell(`Removed ${name}.`);
  }
</script>

<JobDialog title="Remove an imported file" action="Remove" isReady={chosen !== undefined} {work}>
  <div>
    {#each library.view.stored as { kind, name, size }, i (i)}
      <label class="row">
        <input type="radio" name="file" value={name} bind:group={chosen} />
        <span class="tag accent file-kind">{KINDS[kind]}</span>
        <span class="grow clip">{name}</span>
        <span class="soft number">{fileSize(size)}</span>
      </label>
    {/each}
  </div>
  <p class="soft">Only the library's copy goes, and Undo brings it back. A design is removed in the Placement view.</p>
</JobDialog>

<style>
  label {
    min-height: 28px;
  }
  input {
    margin: 0;
  }
</style>
