<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { count, plural } from '../../../src-main/base/text.ts';
  import { waiverKey, waiverText } from '../../../src-main/db/verdict.ts';
  import { app } from '../../app/app.svelte.ts';
  import type { LibraryState } from '../../app/library.svelte.ts';
  import Action from '../../ui/Action.svelte';
  import Section from '../../ui/Section.svelte';
  import WaiveDialog from '../../ui/WaiveDialog.svelte';

  let { library }: { library: LibraryState } = $props();

  const unused = $derived(new Set(library.judged?.value?.unusedWaivers.map(waiverKey)));
</script>

<Section title="Waivers" aside={count(library.waivers.length)}>
  <ul class="lines" aria-label="Stored waivers">
    {#each library.waivers as waiver (waiverKey(waiver))}
      <li class="row">
        <button class="line" title="Edit" onclick={() => app.openDialog(WaiveDialog, { library, stored: waiver })}>
          <span class="column grow">
            <b>{waiver.reason}</b>
            <span class="soft small">
              {waiverText(waiver)}{waiver.where ? `, in ${plural(waiver.where.length, 'box', 'boxes')}` : ''}
            </span>
            {#if unused.has(waiverKey(waiver))}<span class="warn small">It matches nothing in the cells.</span>{/if}
          </span>
        </button>
        <button
          class="icon fixed"
          aria-label="Remove the waiver of {waiverText(waiver)}"
          onclick={() => library.change('waive', { removed: [waiver] })}
        >
          <X size={14} />
        </button>
      </li>
    {/each}
  </ul>
  {#if library.waivers.length === 0}
    <p class="soft">A waived violation is still listed, but does not count. Each export takes them along.</p>
  {/if}
  <div class="row"><Action id="addWaiver" text="Add…" /><Action id="importWaivers" text="Import…" /></div>
</Section>
