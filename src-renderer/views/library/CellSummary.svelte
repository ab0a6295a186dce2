<script lang="ts">
  import { count, plural } from '../../../src-main/base/text.ts';
  import { isLimit } from '../../../src-main/db/violation.ts';
  import { hedge } from '../../../src-main/report/library/access-text.ts';
  import type { Entry, LibraryState } from '../../app/library.svelte.ts';
  import { sizeOf } from '../../app/text.ts';
  import CellName from '../../ui/CellName.svelte';
  import Thumbnail from '../../ui/Thumbnail.svelte';

  let { library, entry, open }: { library: LibraryState; entry: Entry; open: () => void } = $props();

  const { name, cell, access, coloring, fresh } = $derived(entry);
  const violations = $derived(library.violations.get(name) ?? []);
  const counted = $derived(fresh ? access?.value : undefined);
  const valid = $derived(
    counted && `${hedge(counted)}${count(counted.valid)} of ${plural(counted.combinations, 'combination')}`,
  );
</script>

<section class="stack" aria-label="Current cell">
  <div class="row">
    <h2 class="grow clip"><CellName {name} /></h2>
    <button onclick={open}>Open</button>
  </div>
  <div class="thumbnail">
    <Thumbnail {cell} rules={library.rules} coloring={fresh ? coloring?.value : undefined} large />
  </div>
  <p class="soft">
    {sizeOf([0, 0, cell.width, cell.height])}{valid ? `, ${valid} valid` : ''}
  </p>
  {#if violations.length > 0}
    <ul class="stack" aria-label="Violations">
      {#each violations as { rule, message }, i (i)}<li class={['message', isLimit({ rule }) ? 'warn' : 'bad']}>
          <b>{rule}</b>
          {message}
        </li>{/each}
    </ul>
  {/if}
  {#each new Set([access?.error, coloring?.error]) as error (error)}
    {#if error}<p class="message warn">Not handled: {error}.</p>{/if}
  {/each}
</section>

<style>
  section {
    padding: 7px 12px 12px;
    border-bottom: 1px solid var(--line);
  }
  h2 {
    font-size: 13px;
  }
  ul {
    gap: 4px;
    max-height: 200px;
    overflow-y: auto;
    user-select: text;
  }
  .thumbnail {
    height: clamp(120px, 20vh, 200px);
    padding: 6px;
    border-radius: 7px;
    background: var(--ground);
  }
</style>
