<script lang="ts">
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import { range } from '../../../src-main/base/collections.ts';
  import { mostMiddleTracks, TRACK_RANGE } from '../../../src-main/formats/target/deck.ts';
  import { DEFAULT_BETA, MIGRATE_METHODS } from '../../../src-main/tools/migrate/model.ts';
  import { capital } from '../../app/text.ts';
  import CanvasButtons from '../../canvas/CanvasButtons.svelte';
  import Action from '../../ui/Action.svelte';
  import { isSame } from './migration.svelte.ts';
  import type { Migration } from './migration.svelte.ts';

  let { migration }: { migration: Migration } = $props();

  const { target, tracks, middleTracks } = $derived(migration.settings);
  const between = (lo: number, hi: number): number[] => range(hi + 1).slice(lo);
  const { targets, typed } = $derived(migration);
  const place = $derived(targets.findLastIndex((other) => isSame(other, target)));
</script>

<div class="toolbar">
  <label class="row" title="Gates at {target.gatePitch} nm, and M1 at {target.metalPitch} nm">
    <span class="soft">Target</span>
    <select
      class="target"
      aria-label="Target"
      data-flag="target"
      bind:value={() => place, (i) => migration.setTarget(targets[i])}
    >
      {#each targets as { name }, i (i)}<option value={i}>{name}</option>{/each}
    </select>
  </label>
  <Action id="openTarget" icon={FolderOpen} />
  <label class="row" title="M1 tracks between the rails">
    <span class="soft">Tracks</span>
    <select data-flag="tracks" bind:value={() => tracks, (value) => migration.set({ tracks: value })}>
      {#each between(...TRACK_RANGE) as value (value)}<option {value}>{value}</option>{/each}
    </select>
  </label>
  <label class="row" title="The most tracks that are for contacting gates">
    <span class="soft">Middle</span>
    <select data-flag="middleTracks" bind:value={() => middleTracks, (value) => migration.set({ middleTracks: value })}>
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
      data-flag="beta"
      inputmode="decimal"
      placeholder={`${DEFAULT_BETA}`}
      bind:value={() => `${typed.beta ?? ''}`, (beta) => (migration.typed = { ...typed, beta })}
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
