<script lang="ts">
  import { unique } from '../../../src-main/base/collections.ts';
  import { listOf, plural } from '../../../src-main/base/text.ts';
  import { maskCount, masksUpTo } from '../../../src-main/db/rules.ts';
  import { boundsOf, hasArea } from '../../../src-main/geometry/rect.ts';
  import type { Rect } from '../../../src-main/geometry/rect.ts';
  import { notices } from '../../app/notices.svelte.ts';
  import { sizeOf } from '../../app/text.ts';
  import { toGrid } from '../../canvas/snap.ts';
  import Action from '../../ui/Action.svelte';
  import LengthField from '../../ui/LengthField.svelte';
  import Section from '../../ui/Section.svelte';
  import type { Editor } from './editor.svelte.ts';

  let { editor }: { editor: Editor } = $props();

  const masks = $derived(maskCount(editor.library.rules.pins));

  const { selection, grid } = $derived(editor);
  const bounds = $derived(boundsOf(selection.map(({ rect }) => rect)));
  const pins = $derived(unique(selection.map(({ pin }) => pin)));
  const what = $derived(selection.length > 1 ? plural(selection.length, 'shape') : sizeOf(bounds));
  const SIDES = [
    ['Left', 0],
    ['Right', 2],
    ['Bottom', 1],
    ['Top', 3],
  ] as const;

  /** One box is stretched to the coordinate, and several are moved to it. */
  function type(side: number, position: number): void {
    const steps = Math.round((position - bounds[side]) / grid);
    if (selection.length > 1) return void editor.nudge(side % 2 ? 0 : steps, side % 2 ? steps : 0);
    const rect = bounds.with(side, toGrid(position, grid)) as unknown as Rect;
    if (hasArea(rect)) void editor.change('Stretch in', (box) => ({ ...box, rect }));
    else notices.tell('That would leave the rectangle no area. Type the opposite side first.');
  }
</script>

<Section title="Selection" aside="{what} on {listOf(unique(selection.map(({ layer }) => layer)))}">
  <div class="sides">
    {#each SIDES as [label, side] (side)}
      <LengthField {label} value={bounds[side]} commit={(position) => type(side, position)} />
    {/each}
  </div>
  <label class="row">
    <span class="soft name">Net</span>
    <select
      class="grow"
      bind:value={
        () => (pins.length > 1 ? undefined : pins[0]),
        (pin) => pin !== undefined && editor.change('Change a pin in', (box) => ({ ...box, pin }))
      }
    >
      {#if pins.length > 1}<option value={undefined}>Several</option>{/if}
      {#each editor.imported.pins as { name } (name)}<option value={name}>Pin {name}</option>{/each}
      <option value={null}>Inner net (obstruction)</option>
    </select>
  </label>
  <div class="row">
    <span class="soft name">Mask</span>
    <div class="segments grow">
      <Action id="lockNone" text="Free" />
      {#each masksUpTo(masks) as mask (mask)}<Action
          id="lock{mask}"
          text={masks > 2 ? String(mask) : `Lock ${mask}`}
        />{/each}
    </div>
  </div>
</Section>

<style>
  .sides {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 6px 12px;
  }
  .name {
    width: 44px;
  }
</style>
