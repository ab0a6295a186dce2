<script lang="ts">
  import Flip from '@lucide/svelte/icons/triangles-centerline-dashed-vertical';
  import { untrack } from 'svelte';
  import { nm, plural } from '../../../src-main/base/text.ts';
  import { commands } from '../../app/commands.svelte.ts';
  import type { Command } from '../../app/commands.svelte.ts';
  import { capital } from '../../app/figures.ts';
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import Action from '../../ui/Action.svelte';
  import Figure from '../../ui/Figure.svelte';
  import Section from '../../ui/Section.svelte';
  import Stepper from '../../ui/Stepper.svelte';
  import { MAX_GAP } from './pair.svelte.ts';

  let { workspace }: { workspace: Workspace } = $props();

  const { pair, library } = $derived(workspace);
  const SIDES = ['Left', 'Right'];
  const FLIPS = {
    'As drawn': [false, false],
    'Left flipped': [true, false],
    'Right flipped': [false, true],
    'Both flipped': [true, true],
  };

  const take = (index: number, name: string): void =>
    pair.change(index, { name, flipped: false, candidate: undefined });

  // A click in the cell list brings that cell in on the right.
  let listed = untrack(() => workspace.current);
  $effect(() => {
    const { current } = workspace;
    if (current !== listed && pair.entries.some(({ name }) => name === current)) untrack(() => take(1, current!));
    listed = current;
  });

  commands.provide(() => [
    ...SIDES.flatMap((side, i): Command[] => {
      const [{ flipped }, { chosen, candidates }] = [pair.members[i], pair.colorings[i]];
      const [place, cell] = [`Abutment/${side}`, `the ${side.toLowerCase()} cell`];
      const step = (by: number) => () =>
        pair.change(i, { candidate: (chosen + by + candidates.length) % candidates.length });
      return [
        {
          id: `flip${side}`,
          label: `Flip ${cell}`,
          place,
          keys: '[]'[i],
          checked: flipped,
          run: () => pair.change(i, { flipped: !flipped }),
        },
        {
          id: `previous${side}`,
          label: `Previous colouring of ${cell}`,
          place,
          disabled: candidates.length < 2,
          run: step(-1),
        },
        { id: `next${side}`, label: `Next colouring of ${cell}`, place, disabled: candidates.length < 2, run: step(1) },
        { id: `edit${side}`, label: `Edit ${cell}`, place, run: () => workspace.openCell(pair.members[i].name) },
      ];
    }),
    {
      id: 'previousGap',
      label: 'Narrow the gap',
      place: 'Abutment/gap',
      keys: 'Left',
      disabled: pair.gap === 0,
      run: () => pair.gap--,
    },
    {
      id: 'nextGap',
      label: 'Widen the gap',
      place: 'Abutment/gap',
      keys: 'Right',
      disabled: pair.gap === MAX_GAP,
      run: () => pair.gap++,
    },
  ]);
</script>

<Section title="Between the two">
  <div class="row">
    <Figure label="Conflicts" value={String(pair.conflicts.length)} tone={pair.conflicts.length > 0 ? 'bad' : 'good'} />
    <Figure label="Gap" value={nm(pair.gap * library.view.site.width)} />
  </div>
  <Stepper of="Gap" text="{plural(pair.gap, 'site')} apart" />
</Section>
{#each SIDES as side, i (side)}
  {const { chosen, candidates } = $derived(pair.colorings[i])}
  <Section title="{side} cell">
    {#snippet aside()}{#if pair.typeOf(i)}<span class="tag" title="The type of the edge that faces the other cell">
          {pair.typeOf(i)}
        </span>{/if}{/snippet}
    <select aria-label="{side} cell" bind:value={() => pair.members[i].name, (name) => take(i, name)}>
      {#each pair.entries as { name } (name)}<option value={name}>{name}</option>{/each}
    </select>
    <div class="row">
      <div class="grow"><Stepper of={side} text="Colouring {chosen + 1} of {candidates.length}" /></div>
      <Action id="flip{side}" icon={Flip} text="Flip" />
    </div>
  </Section>
{/each}
<Section title="Least clean gap">
  <div class="flips">
    {#each Object.entries(FLIPS) as [text, flips] (text)}
      {const gap = $derived(pair.clearGap(flips))}
      <button
        class="line"
        aria-pressed={flips.every((flip, i) => flip === pair.members[i].flipped)}
        onclick={() => flips.forEach((flipped, i) => pair.change(i, { flipped }))}
      >
        <span class="grow">{text}</span><span class={['tag', gap === 0 ? 'good' : 'warn']}>
          {gap === undefined ? `over ${MAX_GAP} sites` : gap ? plural(gap, 'site') : 'may abut'}
        </span>
      </button>
    {/each}
  </div>
  {#each pair.conflicts as { message }, i (i)}<p class="message bad">{capital(message)}</p>{/each}
</Section>

<style>
  .flips {
    margin: 0 -6px;
  }
</style>
