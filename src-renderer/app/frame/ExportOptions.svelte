<!-- The flags of `export`. They hold for one export, and change nothing in the library. -->
<script lang="ts" module>
  import { EXPORT_DESIGN_FORM, EXPORT_FORM } from '../../../src-main/tools/prepare/arguments.ts';
  import { argumentsOf, typedSchema } from '../form.ts';
  import type { LibraryState } from '../library.svelte.ts';

  const formOf = (library: LibraryState) => library.kept('export.options', typedSchema, {});
  const flagsOf = (design?: string) => (design === undefined ? EXPORT_FORM : EXPORT_DESIGN_FORM);

  export const exportOptions = (library: LibraryState, design?: string): Record<string, unknown> =>
    argumentsOf(flagsOf(design), formOf(library).value);
</script>

<script lang="ts">
  import { untrack } from 'svelte';
  import FlagFields from '../../ui/FlagFields.svelte';
  import { RAIL_POLICY } from '../labels.ts';

  let { library, design }: { library: LibraryState; design?: string } = $props();

  const OWN = { usual: "The library's" };
  const EXTRAS = {
    masks: OWN,
    rules: OWN,
    layerMap: OWN,
    railPolicy: RAIL_POLICY,
    timeLimit: { usual: 'None, or seconds' },
    repair: { titles: { reroute: 'redraw', auto: 'those that suit' } },
  };

  const form = $derived(formOf(library));
  const given = $derived(Object.keys(argumentsOf(flagsOf(design), form.value)).length);
  // Options that are kept from the last export must not go unseen.
  let isOpen = $state(untrack(() => given > 0));
</script>

<details bind:open={isOpen}>
  <summary>Options, for this export only{given > 0 ? ` (${given} set)` : ''}</summary>
  <FlagFields flags={flagsOf(design)} bind:typed={form.value} extras={EXTRAS} />
</details>

<style>
  summary {
    cursor: pointer;
  }
  [open] summary {
    margin-bottom: 8px;
  }
</style>
