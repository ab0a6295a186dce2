<script lang="ts">
  import Hourglass from '@lucide/svelte/icons/hourglass';
  import Layers from '@lucide/svelte/icons/layers';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { untrack } from 'svelte';
  import { unique } from '../../../src-main/base/collections.ts';
  import { MIGRATE_OPTIONS } from '../../../src-main/tools/migrate/arguments.ts';
  import { commands } from '../../app/commands.svelte.ts';
  import { compareNames } from '../../app/text.ts';
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import Action from '../../ui/Action.svelte';
  import Empty from '../../ui/Empty.svelte';
  import ErrorMessage from '../../ui/ErrorMessage.svelte';
  import FlagFields from '../../ui/FlagFields.svelte';
  import InspectorTitle from '../../ui/InspectorTitle.svelte';
  import Section from '../../ui/Section.svelte';
  import LayerLegend from './LayerLegend.svelte';
  import LayoutPane from './LayoutPane.svelte';
  import LibraryPanel from './LibraryPanel.svelte';
  import { migrationCommands } from './migration-commands.ts';
  import { Migration } from './migration.svelte.ts';
  import NetsPanel from './NetsPanel.svelte';
  import ResultPanel from './ResultPanel.svelte';
  import SettingsBar from './SettingsBar.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  const EXTRAS = { cells: { usual: 'All, or such as NAND*' }, timeLimit: { usual: 'None, or seconds' } };

  const { library } = $derived(workspace);
  const migration = $derived(workspace.stateOf(Migration));
  const wanted = $derived(workspace.current!);
  // The last cell stays until the next can take its place.
  const entry = $derived(library.entry(migration.drawn?.cell) ?? library.entry(wanted)!);
  const { name: cell, imported, edit } = $derived(entry);
  const answer = $derived(migration.answer?.cell === cell ? migration.answer : undefined);
  const isBusy = $derived(cell !== wanted || answer?.settings !== migration.settings);
  const drawn = $derived(migration.drawn?.value);
  const migrated = $derived(answer?.comparison?.migrated);

  const found = $derived(unique(drawn?.shapes.flatMap(({ net }) => net ?? []) ?? []));
  const pins = $derived(imported.pins.map(({ name }) => name).filter((name) => found.includes(name)));
  const nets = $derived(unique([...pins, ...found.toSorted(compareNames)]));
  const net = $derived([migration.hoveredNet, migration.chosenNet].find((name) => nets.includes(name!)));

  let [width, height] = $state([1, 1]);
  const aspect = $derived(Math.max(0.1, ...[drawn, migrated].map((side) => (side ? side.width / side.height : 0))));
  /** Whichever way makes the cells larger. */
  const isStacked = $derived(Math.min(width / aspect, height / 2) > Math.min(width / 2 / aspect, height));

  const panes = $state<ReturnType<typeof LayoutPane>[]>([]);
  const fit = (smoothly = true): void => panes.forEach((pane) => pane?.camera.show(undefined, smoothly));

  $effect(() => (void migration.retries, migration.follow(wanted)));
  $effect(() => (void cell, untrack(() => fit(false))));
  commands.provide(() => migrationCommands(workspace, wanted, nets));
</script>

{#if migration.libraryError}
  {const hasGds = $derived(library.view.cells.some(({ layout }) => layout))}
  <Empty
    icon={Layers}
    title={hasGds ? "The cells' transistors cannot be read" : 'Migration needs GDSII'}
    text={hasGds
      ? migration.libraryError
      : 'It starts from the transistors, and a LEF holds only the metal above them.'}
  >
    <Action id="import" text={hasGds ? 'Add a layer map…' : 'Add GDSII…'} class="primary" />
    {#if hasGds}<button onclick={() => migration.retry()}>Try again</button>{/if}
  </Empty>
{:else}
  <div class="stage" aria-busy={isBusy}>
    <SettingsBar {migration} />
    <div class={['panes', { isStacked }]} bind:clientWidth={width} bind:clientHeight={height}>
      <LayoutPane bind:this={panes[0]} title="Drawn" layout={drawn} {cell} {migration} {aspect} {net} {fit}>
        {#if migration.drawn}
          <Empty icon={TriangleAlert} title="Its circuit cannot be traced" text={migration.drawn.error} />
        {:else}
          <Empty icon={Hourglass} title="Reading the GDSII…" />
        {/if}
      </LayoutPane>
      <LayoutPane
        bind:this={panes[1]}
        title="Migrated"
        layout={migrated}
        isStale={isBusy}
        {cell}
        {migration}
        {aspect}
        {net}
        {fit}
      >
        {const error = $derived(answer?.comparison?.row.reason)}
        {#if isBusy}
          {const isExact = $derived(migration.settings.method === 'exact')}
          <Empty
            icon={Hourglass}
            title="Routing…"
            text={isExact ? 'Proving the optimum of a large cell takes a while.' : ''}
          />
        {:else if answer?.error}
          <Empty icon={TriangleAlert} title="Not migrated"><ErrorMessage text={answer.error} /></Empty>
        {:else if error}
          <Empty icon={TriangleAlert} title="Not migrated" text={error} />
        {:else}
          <Empty icon={Hourglass} title="Cancelled"><button onclick={() => migration.retry()}>Run again</button></Empty>
        {/if}
      </LayoutPane>
    </div>
    <LayerLegend {migration} {drawn} />
  </div>
  <aside class="inspector">
    <InspectorTitle title={cell} isEdited={edit !== undefined} steps />
    <LibraryPanel {migration} />
    {#if answer?.comparison}<ResultPanel drawn={entry} comparison={answer.comparison} isStale={isBusy} />{/if}
    {#if nets.length > 0}<NetsPanel {migration} {nets} {pins} {net} circuit={answer?.comparison?.circuit} />{/if}
    <Section title="Options">
      <FlagFields flags={MIGRATE_OPTIONS} bind:typed={migration.typed} extras={EXTRAS} />
    </Section>
  </aside>
{/if}

<style>
  .isStacked {
    flex-direction: column;
  }
</style>
