<script lang="ts">
  import Hourglass from '@lucide/svelte/icons/hourglass';
  import Layers from '@lucide/svelte/icons/layers';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { untrack } from 'svelte';
  import { commands } from '../../app/commands.svelte.ts';
  import { notices } from '../../app/notices.svelte.ts';
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import Action from '../../ui/Action.svelte';
  import Empty from '../../ui/Empty.svelte';
  import ErrorMessage from '../../ui/ErrorMessage.svelte';
  import InspectorTitle from '../../ui/InspectorTitle.svelte';
  import Working from '../../ui/Working.svelte';
  import { maskCommands } from './mask-commands.ts';
  import { originName } from './masks.svelte.ts';
  import type { Masks } from './masks.svelte.ts';
  import ResultPanel from './ResultPanel.svelte';
  import SettingsPanel from './SettingsPanel.svelte';
  import SheetCanvas from './SheetCanvas.svelte';
  import SourceBar from './SourceBar.svelte';
  import SourcePanel from './SourcePanel.svelte';

  /** A GDSII that is open alone has no workspace. */
  let { masks, workspace }: { masks: Masks; workspace?: Workspace } = $props();

  const { origin, job, summary, scene, process } = $derived(masks);
  const cell = $derived(workspace?.current ?? '');
  const isOfCells = $derived(origin.kind === 'cell' || origin.kind === 'cells');
  const sheet = $derived(origin.kind === 'cells' ? summary?.sheets.findIndex(({ name }) => name === cell) : undefined);
  const top = $derived(masks.choices.ofSource.value.top);
  const title = $derived(origin.kind === 'cell' ? cell : `${top ? `${top} of ` : ''}${originName(origin)}`);

  $effect(() => masks.follow(cell));
  $effect(() => {
    if (sheet !== undefined && sheet >= 0) untrack(() => void masks.showSheet(sheet).catch(notices.fail));
  });
  // A new result opens on a cell that has the layer.
  $effect(() => {
    if (summary) untrack(() => sheet === -1 && (workspace!.current = scene!.name));
  });
  commands.provide(() => maskCommands(masks, workspace));
</script>

{#snippet working()}
  <div class="row working"><Working {job} cancels /></div>
{/snippet}

<div class="stage" aria-busy={masks.isBusy}>
  <SourceBar {masks} designs={workspace?.library.designs} />
  {#if scene && sheet === -1}
    <Empty
      icon={Layers}
      title="{cell} has no masks on {masks.layer}"
      text={summary?.skipped.find(({ name }) => name === cell)?.reason ?? 'It has no shapes on this layer.'}
    >
      <Action id="nextCell" text="Go to a cell that has" />
    </Empty>
  {:else if scene}
    <SheetCanvas {masks} {scene} />
    {#if origin.kind === 'cells'}<h3 class="floating">{scene.name}</h3>{/if}
    {#if job.isRunning && origin.kind !== 'cell'}<div class="floating job">{@render working()}</div>{/if}
  {:else if masks.isBusy}
    <Empty icon={Hourglass} title="Making the masks…">{@render working()}</Empty>
  {:else if masks.error}
    <Empty icon={TriangleAlert} title="No masks for this choice">
      <div class="error"><ErrorMessage text={masks.error} /></div>
    </Empty>
  {:else}
    <Empty icon={Hourglass} title="Cancelled"><Action id="runMasks" text="Run again" /></Empty>
  {/if}
</div>
<aside class="inspector">
  <InspectorTitle {title} steps={isOfCells} />
  {#if summary}<div class={{ stale: masks.isBusy }}><ResultPanel {workspace} {masks} {summary} /></div>{/if}
  <SourcePanel {masks} />
  {#if process}<SettingsPanel {masks} {process} />{/if}
</aside>

<style>
  h3 {
    top: 48px;
    left: 10px;
    padding: 1px 8px;
  }
  .job {
    top: 52px;
    left: calc(50% - 210px);
    padding: 6px 10px;
  }
  .error {
    max-width: 460px;
  }
  .working {
    width: 400px;
  }
</style>
