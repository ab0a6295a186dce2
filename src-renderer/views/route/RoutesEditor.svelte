<script lang="ts">
  import Flame from '@lucide/svelte/icons/flame';
  import { onMount, untrack } from 'svelte';
  import { commands } from '../../app/commands.svelte.ts';
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import CanvasButtons from '../../canvas/CanvasButtons.svelte';
  import Action from '../../ui/Action.svelte';
  import Legend from '../../ui/Legend.svelte';
  import DesignChooser from '../legalize/DesignChooser.svelte';
  import type { PlacementEditor } from '../legalize/editor.svelte.ts';
  import Finder from '../legalize/Finder.svelte';
  import InstancePanel from '../legalize/InstancePanel.svelte';
  import ComparePanel from './ComparePanel.svelte';
  import NetPanel from './NetPanel.svelte';
  import RoutePanel from './RoutePanel.svelte';
  import { routingCommands } from './routing-commands.ts';
  import type { Routings } from './routings.svelte.ts';
  import VerdictPanel from './VerdictPanel.svelte';
  import WiringPane from './WiringPane.svelte';

  let props: { workspace: Workspace; placing: PlacementEditor; routings: Routings } = $props();

  // This component is made anew for each design.
  const { workspace, placing, routings } = untrack(() => props);
  const editor = routings.editorOf(placing);
  const { routing, layers } = editor;

  // The routes are of the design as it stands.
  onMount(() => void (placing.showsBefore = false));

  commands.provide(() => routingCommands(editor));

  $effect(() => {
    for (const pane of editor.panes) if (pane.version >= 0) untrack(() => void pane.check());
  });
  $effect.pre(() => {
    const settings = routing.stored.shown?.settings;
    if (settings) untrack(() => routing.form.fill(settings));
  });
</script>

<div class="stage" aria-busy={routing.job.isRunning || editor.panes.some(({ current, job }) => !current && !job.error)}>
  <div class="toolbar">
    <DesignChooser {workspace} name={routing.placement.name} />
    <hr />
    <select aria-label="Layer" title="One layer with its masks (PageUp, PageDown)" bind:value={layers.only}>
      <option value={undefined}>All layers</option>
      {#each layers.used as { name } (name)}<option value={name}>{name}</option>{/each}
    </select>
    <Action id="congestion" icon={Flame} />
    <hr />
    <Finder editor={placing} menu="Routing" />
    <span class="grow"></span>
    <CanvasButtons />
  </div>
  <div class="panes">
    {#each editor.panes as pane (pane)}<WiringPane {editor} {pane} />{/each}
  </div>
  <Legend entries={layers.legend(editor.violations.length > 0)} visibility={layers.visibility} />
</div>
<aside class="inspector">
  <VerdictPanel {editor} {workspace} />
  {#if routing.compared}<ComparePanel {routing} />{/if}
  {#if editor.selection.length > 0}<NetPanel {editor} />{/if}
  {#if placing.selection.length > 0}
    <InstancePanel editor={placing} title="Instance">
      <Action id="selectOfCells" text="Select its nets" />
    </InstancePanel>
  {/if}
  {#if routing.stored.shown}
    <RoutePanel {editor} />
    {#if !routing.compared}<ComparePanel {routing} />{/if}
  {/if}
</aside>
