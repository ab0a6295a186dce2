<script lang="ts">
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import { range } from '../../../src-main/base/collections.ts';
  import { mostMiddleTracks, TRACK_RANGE } from '../../../src-main/formats/target/deck.ts';
  import { MIGRATE_METHODS } from '../../../src-main/tools/migrate/model.ts';
  import { capital } from '../../app/text.ts';
  import CanvasButtons from '../../canvas/CanvasButtons.svelte';
  import Action from '../../ui/Action.svelte';
  import type { Migration } from './migration.svelte.ts';

  let { migration }: { migration: Migration } = $props();

  const { target, tracks, middleTracks, beta } = $derived(migration.settings);
  const between = (lo: number, hi: number): number[] => range(hi + 1).slice(lo);

  /** An invalid entry gives way to the last valid one. */
  function setBeta(field: HTMLInputElement): void {
    if (field.validity.valid) migration.set({ beta: field.valueAsNumber });
    else field.valueAsNumber = beta;
  }
</script>

<div class="toolbar">
  <label class="row" title="Gates at {target.gatePitch} nm, and M1 at {target.metalPitch} nm">
    <span class="soft">Target</span>
    <select class="target" aria-label="Target" bind:value={() => target, (value) => migration.setTarget(value)}>
      {#each migration.targets as value (value)}<option {value}>{value.name}</option>{/each}
    </select>
  </label>
  <Action id="openTarget" icon={FolderOpen} />
  <label class="row" title="M1 tracks between the rails">
    <span class="soft">Tracks</span>
    <select bind:value={() => tracks, (value) => migration.set({ tracks: value })}>
      {#each between(...TRACK_RANGE) as value (value)}<option {value}>{value}</option>{/each}
    </select>
  </label>
  <label class="row" title="The most tracks that are for contacting gates">
    <span class="soft">Middle</span>
    <select bind:value={() => middleTracks, (value) => migration.set({ middleTracks: value })}>
      {#each between(1, mostMiddleTracks(tracks)) as value (value)}<option {value}>≤ {value}</option>{/each}
    </select>
  </label>
  <hr />
  <div class="segments" role="group" aria-label="Method">
    {#each MIGRATE_METHODS as method (method)}<Action id="method{method}" text={capital(method)} />{/each}
  </div>
  <label class="row" title="The µm of wire that one unit of pin access is worth. 0 asks for the least wire.">
    <span class="soft">Trade-off</span>
    <input
      type="number"
      required
      min="0"
      max="1000"
      step="any"
      value={beta}
      onchange={(event) => setBeta(event.currentTarget)}
    />
  </label>
  <span class="grow"></span>
  <CanvasButtons />
</div>

<style>
  label:not(:first-child) {
    margin-left: 4px;
  }
  .target {
    max-width: 110px;
  }
  input {
    width: 68px;
  }
</style>
