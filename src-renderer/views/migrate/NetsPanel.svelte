<script lang="ts">
  import { plural } from '../../../src-main/base/text.ts';
  import type { Circuit } from '../../../src-main/db/circuit.ts';
  import Section from '../../ui/Section.svelte';
  import type { Migration } from './migration.svelte.ts';

  interface Props {
    migration: Migration;
    nets: readonly string[];
    pins: readonly string[];
    circuit?: Circuit;
    /** The one that is highlighted. */
    net?: string;
  }

  let { migration, nets, pins, circuit, net }: Props = $props();

  const terminals = $derived.by(() => {
    if (net === undefined || !circuit) return 'Point at a net to see it on both sides.';
    const { transistors } = circuit;
    const gates = transistors.filter(({ gate }) => gate === net).length;
    const ends = transistors.flatMap(({ left, right }) => [left, right]).filter((end) => end === net).length;
    return `${net}: ${plural(gates, 'gate')}, ${plural(ends, 'source or drain', 'sources and drains')}`;
  });
</script>

<Section title="Nets" aside="{plural(pins.length, 'pin')}, {nets.length - pins.length} internal">
  <p class="soft clip">{terminals}</p>
  <div class="row wrap nets">
    {#each nets as name (name)}
      <button
        class={['small', { soft: !pins.includes(name), highlighted: name === net }]}
        aria-pressed={name === migration.chosenNet}
        onclick={() => migration.toggleNet(name)}
        onpointerenter={() => (migration.hoveredNet = name)}
        onpointerleave={() => (migration.hoveredNet = undefined)}
      >
        <span class="clip">{name}</span>
      </button>
    {/each}
  </div>
</Section>

<style>
  .nets {
    gap: 4px;
  }
  button {
    min-width: 30px;
    max-width: 100%;
    min-height: 22px;
    padding: 0 7px;
  }
  button.soft {
    border-color: var(--line);
    font-weight: 400;
  }
  button.highlighted {
    border-color: var(--accent);
  }
</style>
