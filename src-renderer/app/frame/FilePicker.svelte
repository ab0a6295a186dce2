<script lang="ts" module>
  let lastFolder = '.';
</script>

<!-- Picks files or a folder on the server, within the folder that it serves. -->
<script lang="ts">
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import File from '@lucide/svelte/icons/file';
  import Folder from '@lucide/svelte/icons/folder';
  import { onMount } from 'svelte';
  import type { Listing } from '../../../src-main/runtime/workbench/folder.ts';
  import type { FileRequest } from '../../../src-main/runtime/workbench/protocol.ts';
  import Modal from '../../ui/Modal.svelte';
  import { app } from '../app.svelte.ts';
  import { call, messageOf } from '../backend.ts';
  import { fileSize } from '../text.ts';

  let { request }: { request: FileRequest } = $props();

  let listing = $state.raw<Listing>();
  let chosen = $state.raw<string[]>([]);
  let showsAll = $state(false);
  let error = $state<string>();

  const wantsFolder = $derived(request.mode === 'folder');
  const suits = (name: string): boolean =>
    showsAll || (request.extensions?.some((end) => name.toLowerCase().endsWith(`.${end}`)) ?? true);
  const entries = $derived(
    listing?.entries.filter(({ isFolder, name }) => isFolder || (!wantsFolder && suits(name))) ?? [],
  );

  async function go(path: string): Promise<void> {
    try {
      [listing, error] = [await call('browse', { path }), undefined];
      lastFolder = listing.path;
    } catch (failure) {
      error = messageOf(failure);
    }
  }

  function toggle(path: string): void {
    if (request.mode === 'file') chosen = [path];
    else chosen = chosen.includes(path) ? chosen.filter((other) => other !== path) : [...chosen, path];
  }

  function done(paths: string[]): void {
    app.picker?.resolve(paths);
    app.picker = undefined;
  }

  onMount(() => void go(lastFolder));
</script>

<Modal
  title={request.title}
  width={600}
  close={() => done([])}
  submit={() => done(wantsFolder ? [listing!.path] : chosen)}
>
  <div class="row">
    <button
      type="button"
      class="icon"
      aria-label="Up one folder"
      disabled={!listing?.parent}
      onclick={() => go(listing!.parent!)}
    >
      <ArrowUp size={15} />
    </button>
    <input
      class="grow"
      aria-label="Folder"
      value={listing?.path}
      onkeydown={(event) => event.key === 'Enter' && (event.preventDefault(), go(event.currentTarget.value))}
    />
  </div>
  <div class="entries">
    {#each entries as { name, path, isFolder, size } (path)}
      <button
        type="button"
        class="line"
        aria-pressed={isFolder ? undefined : chosen.includes(path)}
        onclick={() => (isFolder ? go(path) : toggle(path))}
        ondblclick={() => request.mode === 'file' && !isFolder && done([path])}
      >
        {#if isFolder}<Folder size={15} class="soft" />{:else}<File size={15} class="soft" />{/if}
        <span class="grow clip">{name}</span>
        {#if !isFolder}<span class="soft number">{fileSize(size)}</span>{/if}
      </button>
    {:else}
      <p class="placeholder">
        {wantsFolder
          ? 'There is no folder in this one.'
          : 'There is no such file here. Files can also be dropped on the window.'}
      </p>
    {/each}
  </div>
  {#if error}<p class="message bad" role="alert">{error}</p>{/if}
  {#snippet buttons()}
    {#if !wantsFolder}
      <label class="row grow soft">
        <input type="checkbox" bind:checked={showsAll} />Show all files
      </label>
    {/if}
    <button type="button" onclick={() => done([])}>Cancel</button>
    <button class="primary" disabled={wantsFolder ? !listing : chosen.length === 0}>
      {wantsFolder ? 'Choose this folder' : chosen.length > 1 ? `Choose ${chosen.length}` : 'Choose'}
    </button>
  {/snippet}
</Modal>

<style>
  .entries {
    height: min(320px, 44vh);
    padding: 4px;
    overflow-y: auto;
    border: 1px solid var(--line);
    border-radius: 8px;
  }
</style>
