<script lang="ts" module>
  let lastFolder = '.';
</script>

<!-- Picks files or a folder on the server, within the folder that it serves. -->
<script lang="ts">
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import Check from '@lucide/svelte/icons/check';
  import File from '@lucide/svelte/icons/file';
  import Folder from '@lucide/svelte/icons/folder';
  import FolderPlus from '@lucide/svelte/icons/folder-plus';
  import { onMount, tick } from 'svelte';
  import type { Listing } from '../../../src-main/runtime/workbench/folder.ts';
  import type { FileRequest } from '../../../src-main/runtime/workbench/protocol.ts';
  import Chooser from '../../ui/Chooser.svelte';
  import { matcher } from '../../ui/list.ts';
  import Modal from '../../ui/Modal.svelte';
  import { app } from '../app.svelte.ts';
  import { call, messageOf } from '../backend.ts';
  import { fileSize } from '../text.ts';

  type Entry = Listing['entries'][number];

  let { request }: { request: FileRequest } = $props();

  let chooser: Chooser<Entry>;
  let listing = $state.raw<Listing>();
  let typed = $state('');
  let ticked = $state.raw<string[]>([]);
  let showsAll = $state(false);
  /** Of the folder that is to be made, while it is being typed. */
  let newName = $state<string>();
  let error = $state<string>();

  const { mode } = $derived(request);
  const suits = (name: string): boolean =>
    showsAll || (request.extensions?.some((end) => name.toLowerCase().endsWith(`.${end}`)) ?? true);
  const entries = $derived.by(() => {
    if (!listing) return [];
    const own = listing.entries.filter(({ isFolder, name }) => isFolder || (mode !== 'folder' && suits(name)));
    const here = { name: 'This folder', path: listing.path, isFolder: true, size: 0 };
    return mode === 'folder' && typed === '' ? [here, ...own] : own.filter(matcher(typed));
  });
  const chosen = $derived(mode === 'folder' ? (listing ? [listing.path] : []) : ticked);

  async function show(answer: Promise<Listing>): Promise<void> {
    try {
      listing = await answer;
    } catch (failure) {
      return void (error = messageOf(failure));
    }
    [lastFolder, typed, newName, error] = [listing.path, '', undefined, undefined];
    await tick();
    chooser?.restart();
  }

  const go = (path: string): Promise<void> => show(call('browse', { path }));

  function toggle(path: string): void {
    if (mode === 'file') ticked = [path];
    else ticked = ticked.includes(path) ? ticked.filter((other) => other !== path) : [...ticked, path];
  }

  function choose({ path, isFolder }: Entry, clicks: number): void {
    if (path === listing!.path) return void (clicks !== 1 && done([path]));
    // The second click of a double click on a folder lands on what has taken its place.
    if (isFolder) return void (clicks < 2 && go(path));
    if (clicks === 1) toggle(path);
    else if (clicks === 0) done(mode === 'files' && ticked.length > 0 ? ticked : [path]);
    else if (mode === 'file' && ticked.includes(path)) done([path]);
  }

  function onListKey(event: KeyboardEvent, entry: Entry | undefined): void {
    if (event.key === 'Backspace' && typed === '' && listing?.parent && !event.repeat) void go(listing.parent);
    else if (event.key === ' ' && mode === 'files' && entry && !entry.isFolder) toggle(entry.path);
    else return;
    event.preventDefault();
  }

  const makeFolder = (): Promise<void> => show(call('makeFolder', { parent: listing!.path, name: newName!.trim() }));

  function cancelFolder(): void {
    newName = error = undefined;
    chooser.restart();
  }

  function onNameKey(event: KeyboardEvent): void {
    if (event.key === 'Enter') void makeFolder();
    else if (event.key === 'Escape') cancelFolder();
    else return;
    event.preventDefault();
  }

  function done(paths: string[]): void {
    app.picker?.resolve(paths);
    app.picker = undefined;
  }

  // The last folder may be gone by now.
  onMount(() => void show(call('browse', { path: lastFolder }).catch(() => call('browse', { path: '.' }))));
</script>

<Modal title={request.title} width={600} close={() => done([])} submit={() => done(chosen)}>
  <div class="row">
    <button
      type="button"
      class="icon"
      aria-label="Up one folder"
      title="Up one folder (Backspace)"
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
    <button type="button" disabled={!listing} onclick={() => (newName ??= typed)}>
      <FolderPlus size={15} />New folder
    </button>
  </div>
  {#if newName !== undefined}
    <div class="row">
      <input
        class="grow"
        aria-label="Name of the new folder"
        placeholder="Name of the new folder"
        aria-invalid={error !== undefined}
        bind:value={newName}
        onkeydown={onNameKey}
        {@attach (field) => field.focus()}
      />
      <button type="button" onclick={makeFolder}>Make</button>
    </div>
  {/if}
  {#if error}<p class="message bad" role="alert">{error}</p>{/if}
  <div class="column entries">
    <Chooser
      label="Filter"
      placeholder={mode === 'files' ? 'Filter by name. Space ticks a file.' : 'Filter by name'}
      empty={mode === 'folder'
        ? 'There is no such folder in this one.'
        : 'There is no such file here. Files can also be dropped on the window.'}
      items={entries}
      {choose}
      isTicked={({ isFolder, path }) => (isFolder ? undefined : ticked.includes(path))}
      onkeydown={onListKey}
      bind:typed
      bind:this={chooser}
    >
      {#snippet line({ name, path, isFolder, size })}
        {const Icon = $derived(isFolder ? Folder : ticked.includes(path) ? Check : File)}
        <Icon size={15} class={Icon === Check ? 'good' : 'soft'} />
        <span class="grow clip" title={name}>{name}</span>
        {#if !isFolder}<span class="soft number">{fileSize(size)}</span>{/if}
      {/snippet}
    </Chooser>
  </div>
  {#snippet buttons()}
    {#if mode !== 'folder'}
      <label class="row grow soft">
        <input type="checkbox" bind:checked={showsAll} />Show all files
      </label>
    {/if}
    <button type="button" onclick={() => done([])}>Cancel</button>
    <button class="primary" disabled={chosen.length === 0}>
      {mode === 'folder' ? 'Choose this folder' : ticked.length > 1 ? `Choose ${ticked.length}` : 'Choose'}
    </button>
  {/snippet}
</Modal>

<style>
  .entries {
    height: min(360px, 46vh);
    border: 1px solid var(--line);
    border-radius: 8px;
  }
  .entries :global([aria-checked='true']) {
    font-weight: 600;
  }
</style>
