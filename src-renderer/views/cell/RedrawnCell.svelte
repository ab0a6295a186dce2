<!-- A cell before and after its repair. -->
<script lang="ts">
  import { unique } from '../../../src-main/base/collections.ts';
  import { count, listOf, nm } from '../../../src-main/base/text.ts';
  import { contactMoves, editBoxes, isMetal, movedRects } from '../../../src-main/db/edit.ts';
  import { boundsOf, grow } from '../../../src-main/geometry/rect.ts';
  import type { Scene } from '../../../src-main/report/scene.ts';
  import type { ShownRepair } from '../../../src-main/tools/prepare/workbench/repairs.ts';
  import { CURE_TITLES } from '../../../src-main/tools/repair/model.ts';
  import type { BeforeAndAfter } from '../../../src-main/tools/repair/model.ts';
  import type { LibraryState } from '../../app/library.svelte.ts';
  import StillScene from '../../canvas/StillScene.svelte';
  import { editorItems } from './scene.ts';

  let { library, repair }: { library: LibraryState; repair: ShownRepair } = $props();

  const PICTURE_PIXELS = 420;
  const HIDDEN = ['tracks', 'hitPoints', 'pattern'];

  const { name, edit, redraw, cures, colorings = [], contacts = [] } = $derived(repair);
  const entry = $derived(library.entry(name)!);
  const isLong = $derived(entry.cell.width > 2.5 * entry.cell.height);
  const changes = $derived<[string, BeforeAndAfter | undefined, (value: number) => string][]>([
    ['Conflicts', [repair.before, repair.after], count],
    ['SADP mask errors', repair.maskErrors, count],
    ['Wire length', redraw?.wireLength, nm],
    ['Jumpers', redraw?.jumpers, count],
    ['Contacts', redraw?.contacts, count],
    ['Valid hit points', redraw?.hitPoints, count],
  ]);

  function scene(isAfter: boolean): Scene {
    const [{ cell }, { rules }, before] = [entry, library, library.boxes(entry)];
    const moves = isAfter ? contactMoves(edit) : [];
    const metal = before.filter(isMetal).map(({ rect }) => rect);
    const bounds = grow(boundsOf([[0, 0, cell.width, cell.height], ...metal]), rules.access.width / 2);
    const shown = {
      boxes: isAfter ? editBoxes(before, edit) : before,
      devices: contacts.map((layer) => ({ ...layer, rects: movedRects(layer.rects, layer.key, moves) })),
      coloring: colorings[Number(isAfter)] ?? undefined,
      shows: (key: string) => !HIDDEN.includes(key),
    };
    const pixel = Math.max(cell.width / (isLong ? 2 : 1), 2 * cell.height) / PICTURE_PIXELS;
    return { bounds, items: editorItems({ cell, rules, picks: [], blockers: [], violations: [], ...shown }, pixel) };
  }
</script>

<div class={['pictures', { isLong }]}>
  {#each ['Before', 'After'] as side (side)}
    <figure>
      <figcaption class="soft note">{side}</figcaption>
      <div><StillScene scene={() => scene(side === 'After')} label="{name} {side.toLowerCase()}" /></div>
    </figure>
  {/each}
</div>
<dl class="row wrap number">
  {#each changes as [label, change, text] (label)}
    {#if change}
      <div role="group" aria-label={label}>
        <dt class="soft note">{label}</dt>
        <dd>{text(change[0])} → <b>{text(change[1])}</b></dd>
      </div>
    {/if}
  {/each}
</dl>
<p class="soft">
  {#if redraw}New metal for {listOf(redraw.nets, 12)}. The extracted circuit is unchanged.
  {:else}By {listOf(unique(cures.map(({ kind }) => CURE_TITLES[kind])))} alone.
    {#if !repair.reason}To have the cell redrawn instead, untick that.{/if}{/if}
</p>
{#if repair.reason}<p class="message warn">Not redrawn: {repair.reason}.</p>{/if}

<style>
  .pictures {
    display: grid;
    grid-auto-columns: minmax(0, 1fr);
    grid-auto-flow: column;
    gap: 8px;
    --height: clamp(150px, 32vh, 300px);
  }
  .isLong {
    grid-auto-flow: row;
    --height: clamp(90px, 17vh, 170px);
  }
  figure {
    margin: 0;
    padding: 4px 6px 6px;
    border-radius: 7px;
    background: var(--ground);
  }
  figure div {
    height: var(--height);
  }
  dl {
    gap: 4px 22px;
  }
</style>
