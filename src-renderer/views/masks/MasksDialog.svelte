<script lang="ts">
  import type { MaskSummary } from '../../../src-main/tools/masks/workbench/run.ts';
  import { app } from '../../app/app.svelte.ts';
  import { asFileName, stemOf } from '../../app/text.ts';
  import FolderDialog from '../../ui/FolderDialog.svelte';
  import Verdict from '../../ui/Verdict.svelte';
  import { originName } from './masks.svelte.ts';
  import type { Masks } from './masks.svelte.ts';

  let { masks, summary: first }: { masks: Masks; summary: MaskSummary } = $props();

  const { origin, host } = $derived(masks);
  // Rules that are applied from here have the masks made again.
  const summary = $derived(masks.summary ?? first);
  const isReady = $derived(!!masks.summary && !masks.isBusy);
  const { layer, process, title, sheets, verdict, grounds, unchecked } = $derived(summary);
  // Many files share the name of their top cell, so a folder is named for the file.
  const subject = $derived(
    origin.kind === 'cell'
      ? sheets[0].name
      : stemOf(origin.kind === 'cells' ? app.workspace!.library.name : originName(origin)),
  );
  const top = $derived(origin.kind === 'layout' && masks.choices.ofSource.value.top ? `-${sheets[0].name}` : '');

  async function write(out: string, replace: boolean, signal: AbortSignal) {
    const id = await masks.idOf(summary);
    const written = await host.job('Writing the masks', 'exportMasks', { id, out, replace }, signal);
    return { ...written, verdict, grounds, unchecked };
  }
</script>

<FolderDialog
  title="Export the masks"
  text="{title}, for {layer} of {subject}: GDSII with a datatype for each kind of shape, and a report."
  name={asFileName(`${subject}${top}-${layer}-${process}`)}
  {write}
  {isReady}
>
  {#if isReady}
    <Verdict {...summary} />
  {:else}
    <p class={['message', masks.error ? 'bad' : 'soft']}>{masks.error ?? 'Making the masks again…'}</p>
  {/if}
</FolderDialog>
