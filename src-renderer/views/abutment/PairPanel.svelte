<script lang="ts">
  import Flip from '@lucide/svelte/icons/triangles-centerline-dashed-vertical';
  import { untrack } from 'svelte';
  import { nm, plural } from '../../../src-main/base/text.ts';
  import { commands, stepCommands } from '../../app/commands.svelte.ts';
  import type { CommandGroups } from '../../app/commands.svelte.ts';
  import { capital } from '../../app/text.ts';
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import Action from '../../ui/Action.svelte';
  import { shortName } from '../../ui/CellName.svelte';
  import Figure from '../../ui/Figure.svelte';
  import Section from '../../ui/Section.svelte';
  import Stepper from '../../ui/Stepper.svelte';
  import { MAX_GAP } from './pair.svelte.ts';
  import type { Pair } from './pair.svelte.ts';

  let { workspace, pair }: { workspace: Workspace; pair: Pair } = $props();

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

  function sideCommands(side: string, i: number): CommandGroups {
    const { chosen, candidates } = pair.colorings[i];
    const cell = `the ${side.toLowerCase()} cell`;
    const step = (by: number) => pair.change(i, { candidate: (chosen + by + candidates.length) % candidates.length });
    return {
      [`Abutment/${side}`]: [
        { id: `flip${side}`, label: `Flip ${cell}`, keys: '[]'[i], checked: pair.flips[i], run: () => pair.flip(i) },
        ...stepCommands(side, `colouring of ${cell}`, [], candidates.length < 2, step),
        { id: `edit${side}`, label: `Edit ${cell}`, run: () => workspace.openCell(pair.members[i].name) },
      ],
    };
  }

  commands.provide(() => SIDES.map(sideCommands));
  commands.provide(() => ({
    'Abutment/gap': [
      { id: 'previousGap', label: 'Narrow the gap', keys: 'Left', disabled: pair.gap === 0, run: () => pair.gap-- },
      { id: 'nextGap', label: 'Widen the gap', keys: 'Right', disabled: pair.gap === MAX_GAP, run: () => pair.gap++ },
    ],
  }));
</script>

<Section title="Between the two">
  <div class="row">
    <Figure label="Conflicts" value={String(pair.conflicts.length)} tone={pair.conflicts.length > 0 ? 'bad' : 'good'} />
    <Figure label="Gap" value={nm(pair.gap * pair.library.view.site.width)} />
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
      {#each pair.entries as { name } (name)}<option value={name} title={name} aria-label={name}>
          {shortName(name)}
        </option>{/each}
    </select>
    <div class="row">
      <Stepper of={side} text="Colouring {chosen + 1} of {candidates.length}" />
      <Action id="flip{side}" icon={Flip} text="Flip" />
    </div>
  </Section>
{/each}
<Section title="Least clean gap">
  <div class="lines">
    {#each Object.entries(FLIPS) as [text, flips] (text)}
      {const gap = $derived(pair.clearGap(flips))}
      <button
        class="line"
        aria-pressed={flips.every((flip, i) => flip === pair.flips[i])}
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
