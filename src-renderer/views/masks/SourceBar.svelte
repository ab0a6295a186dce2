<script lang="ts">
  import RotateCw from '@lucide/svelte/icons/rotate-cw';
  import { PROCESSES } from '../../../src-main/tools/masks/process-list.ts';
  import { commands } from '../../app/commands.svelte.ts';
  import CanvasButtons from '../../canvas/CanvasButtons.svelte';
  import Action from '../../ui/Action.svelte';
  import { originName } from './masks.svelte.ts';
  import type { Masks, Origin } from './masks.svelte.ts';

  /** Without `designs`, no library is open. */
  let { masks, designs }: { masks: Masks; designs?: readonly string[] } = $props();

  const layout = $derived(masks.host.layout.value);
  const origins = $derived.by((): Origin[] => [
    ...(designs ? ([{ kind: 'cell' }, { kind: 'cells' }] as const) : []),
    ...(designs ?? []).map((design) => ({ kind: 'design' as const, design })),
    ...(layout ? [{ kind: 'layout' as const, files: layout.files }] : []),
  ]);
  const textOf = (origin: Origin): string => (origin.kind === 'cell' ? 'Current cell' : originName(origin));
  const place = $derived(
    origins.findIndex((origin) => origin.kind === masks.origin.kind && textOf(origin) === textOf(masks.origin)),
  );

  function choose(field: HTMLSelectElement): void {
    const origin = origins.at(field.selectedIndex);
    if (origin) return masks.take(origin);
    field.selectedIndex = place;
    void commands.run('openLayout');
  }

  /** The keys of the view work again once a choice is made. */
  const release = ({ target }: Event): void => (target as HTMLElement).blur();
</script>

<div class="toolbar" onchange={release}>
  <label class="row">
    <span class="soft">Source</span>
    <select aria-label="Source" value={place} onchange={(event) => choose(event.currentTarget)}>
      {#each origins as origin, i (i)}<option value={i}>{textOf(origin)}</option>{/each}
      <option>GDSII file…</option>
    </select>
  </label>
  <label class="row">
    <span class="soft">Layer</span>
    <select
      aria-label="Layer"
      data-flag="layer"
      bind:value={() => masks.layer ?? '', (layer) => masks.choose({ layer })}
    >
      {#if !masks.contents.layers.includes(masks.layer!)}<option value={masks.layer ?? ''}>
          {masks.layer ?? '…'}
        </option>{/if}
      {#each masks.contents.layers as layer (layer)}<option value={layer}>{layer}</option>{/each}
    </select>
  </label>
  <label class="row process">
    <span class="soft">Process</span>
    <select
      aria-label="Process"
      data-flag="process"
      disabled={masks.layer === undefined}
      bind:value={() => masks.process ?? '', (process) => masks.chooseForLayer({ process })}
    >
      {#if !masks.process}<option value="">…</option>{/if}
      {#each Object.entries(PROCESSES) as [key, { title }] (key)}<option value={key}>{title}</option>{/each}
    </select>
  </label>
  <span class="grow"></span>
  <Action id="runMasks" icon={RotateCw} />
  <CanvasButtons />
  {#if !designs}<Action id="exportMasks" text="Export" class="primary" />{/if}
</div>

<style>
  .toolbar {
    flex-wrap: nowrap;
  }
  .toolbar :global(button) {
    flex: none;
  }
  label {
    margin-right: 4px;
  }
  select {
    max-width: 150px;
  }
  .process {
    min-width: 0;
  }
  .process select {
    max-width: 260px;
  }
</style>
