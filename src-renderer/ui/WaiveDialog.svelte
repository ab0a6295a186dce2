<!-- Stores a waiver: of a `violation`, in place of one that is `stored`, or typed afresh. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { plural } from '../../src-main/base/text.ts';
  import type { Waiver } from '../../src-main/db/verdict.ts';
  import type { ViolationJson } from '../../src-main/db/violation.ts';
  import { app } from '../app/app.svelte.ts';
  import type { LibraryState } from '../app/library.svelte.ts';
  import { capital } from '../app/text.ts';
  import Modal from './Modal.svelte';

  let { library, violation, stored }: { library: LibraryState; violation?: ViolationJson; stored?: Waiver } = $props();

  const NAMES = ['rule', 'cell', 'instance', 'net'] as const;

  const start: Partial<Waiver> = untrack(
    () => stored ?? { ...violation, instance: violation?.instances?.[0], net: violation?.nets?.[0] },
  );
  const boxes = start.where?.length ? start.where : undefined;
  const typed = $state(Object.fromEntries([...NAMES, 'reason' as const].map((name) => [name, start[name] ?? ''])));
  let isOnlyThere = $state(true);

  const [rule, cell, instance, net, reason] = $derived(Object.values(typed).map((text) => text.trim() || undefined));
  const isReady = $derived(!!rule && !!reason && !!(cell ?? instance ?? net) && !library.isSaving);

  async function submit(): Promise<void> {
    const waiver = { rule: rule!, cell, instance, net, where: isOnlyThere ? boxes : undefined, reason: reason! };
    if (isReady && (await library.change('waive', { added: [waiver], removed: stored && [stored] }))) app.closeDialog();
  }
</script>

<Modal title={stored ? 'Edit the waiver' : 'Waive'} width={480} {submit}>
  {#if violation}<p class="message">{violation.message}</p>{/if}
  <!-- svelte-ignore a11y_autofocus -->
  <label class="row">
    <span class="soft">Reason</span><input class="grow" autofocus required bind:value={typed.reason} />
  </label>
  {#each NAMES as name (name)}
    <label class="row"><span class="soft">{capital(name)}</span><input class="grow" bind:value={typed[name]} /></label>
  {/each}
  {#if boxes}
    <label class="row">
      <input type="checkbox" bind:checked={isOnlyThere} />Only in this place ({plural(boxes.length, 'box', 'boxes')})
    </label>
  {/if}
  <p class="soft">
    Give a rule, and a cell, an instance or a net. All that are given must match; * stands for anything.
  </p>
  {#snippet buttons()}
    <button type="button" onclick={app.closeDialog}>Cancel</button>
    <button class="primary" disabled={!isReady}>Waive</button>
  {/snippet}
</Modal>

<style>
  span {
    width: 60px;
  }
</style>
