<script lang="ts">
  import ShieldCheck from '@lucide/svelte/icons/shield-check';
  import { count } from '../../../src-main/base/text.ts';
  import Action from '../../ui/Action.svelte';
  import Empty from '../../ui/Empty.svelte';
  import { matcher } from '../../ui/list.ts';
  import Page from './Page.svelte';
  import type { PageProps } from './Page.svelte';
  import type { ListedViolation } from './release.svelte.ts';
  import ViolationRows from './ViolationRows.svelte';

  let { workspace, release, children }: PageProps = $props();

  const { judged } = $derived(workspace.library);
  // While a waiver is taken in, the last list stays, and with it the user's place in it.
  let known = $state.raw<ListedViolation[]>();
  $effect.pre(() => {
    if (judged) known = judged.value && release.violations;
  });
  const violations = $derived(known ?? []);
  const rows = $derived.by(() => {
    const matches = matcher(release.filter.value);
    return violations.filter(({ cell, rule, layer, kind }) => matches({ name: `${cell} ${rule} ${layer} ${kind}` }));
  });
</script>

<Page>
  {#snippet tools()}
    {@render children()}
    <input
      class="grow"
      aria-label="Filter the violations"
      placeholder="Cell, rule or layer; native or waived"
      bind:value={release.filter.value}
    />
    <span class="soft number">{count(rows.length)} of {count(violations.length)}</span>
    <Action id="saveMarkers" text="For KLayout…" />
    <Action id="csv violations" text="CSV…" />
  {/snippet}
  {#if !known}
    <p class="placeholder">The violations are listed once the library has been checked.</p>
  {:else if violations.length === 0 && judged}
    <Empty icon={ShieldCheck} title="No violation and no conflict" text="The verdict says what is not checked." />
  {:else}
    <div class={{ stale: !judged }}><ViolationRows {workspace} label="Violations" {rows} /></div>
  {/if}
</Page>
