<script lang="ts">
  import { count, plural } from '../../../src-main/base/text.ts';
  import type { Rules } from '../../../src-main/db/rules.ts';
  import { hedge } from '../../../src-main/report/library/access-text.ts';
  import { sizeOf } from '../../app/figures.ts';
  import type { Entry } from '../../app/library.svelte.ts';
  import Thumbnail from '../../ui/Thumbnail.svelte';

  interface Props {
    entry: Entry;
    rules: Rules;
    violations?: { message: string }[];
    open: () => void;
  }

  let { entry, rules, violations = [], open }: Props = $props();

  const MAX_LISTED = 5;

  const { name, cell, access, coloring, fresh } = $derived(entry);
</script>

<section class="stack" aria-label="Current cell">
  <div class="row">
    <h2 class="grow clip" title={name}>{name}</h2>
    <button onclick={open}>Open</button>
  </div>
  <div class="picture"><Thumbnail {cell} {rules} coloring={fresh ? coloring?.value : undefined} large /></div>
  <p class="soft">
    {sizeOf([0, 0, cell.width, cell.height])}{#if fresh && access?.value}, {hedge(access.value)}{count(
        access.value.valid,
      )} of {plural(access.value.combinations, 'combination')} valid{/if}
  </p>
  {#each violations.slice(0, MAX_LISTED) as { message }, i (i)}<p class="message bad">{message}</p>{/each}
  {#if violations.length > MAX_LISTED}<p class="soft">And {count(violations.length - MAX_LISTED)} more.</p>{/if}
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
    font-weight: 650;
  }
  .picture {
    height: clamp(120px, 20vh, 200px);
    padding: 6px;
    border-radius: 7px;
    background: var(--ground);
  }
</style>
