<!-- The selected nets, and what the moves of their cells have done to them. Its children are further facts. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { count, listOf } from '../../../src-main/base/text.ts';
  import { toNm } from '../../../src-main/base/units.ts';
  import { wirelengthOf } from '../../../src-main/db/wirelength.ts';
  import { beforeAndAfter } from '../../app/text.ts';
  import type { PlacementEditor } from './editor.svelte.ts';

  let { editor, children }: { editor: PlacementEditor; children?: Snippet } = $props();

  const MAX_LISTED = 200;

  const { nets, placement, library } = $derived(editor);
  const { layout } = $derived(placement);

  const lengths = $derived.by(() => {
    void placement.version;
    const now = layout.withNets(nets);
    return [{ ...now, instances: layout.design.instances }, now].map((own) => wirelengthOf(own, library.view.cells));
  });

  const pins = $derived.by(() => {
    void placement.version;
    const before = nets.length === 1 ? layout.terminalsOf(nets[0], true) : [];
    return (nets.length === 1 ? layout.terminalsOf(nets[0]) : []).map(({ instance, pin, at: [x, y] }, i) => {
      const pose = layout.poses[instance];
      const distance = toNm(Math.abs(x - before[i].at[0]) + Math.abs(y - before[i].at[1]));
      const isNew = !!pose?.changed && layout.design.instances[instance].unplaced;
      return {
        instance,
        name: pose ? `${pose.name}/${library.view.cells[pose.master].pins[pin].name}` : 'a port',
        change: pose?.changed && (isNew ? 'placed' : distance > 0 ? `${count(distance)} nm` : 'flipped'),
      };
    });
  });
  const moved = $derived(pins.filter(({ change }) => change));
</script>

<dl class="facts">
  <dt>{nets.length > 1 ? 'Nets' : 'Net'}</dt>
  <dd>{listOf(nets.map((net) => placement.netNames[net]))}</dd>
  {#if nets.length === 1}
    {const names = $derived(pins.map(({ name }) => name))}
    <dt>Pins</dt>
    <dd>{listOf(names, 4)}</dd>
    <dt>Pins moved</dt>
    <dd>{count(moved.length)} of {count(pins.length)}</dd>
  {/if}
  <dt title="Of the box around its pins">Half-perimeter</dt>
  <dd>{beforeAndAfter(lengths[0], lengths[1])}</dd>
  {@render children?.()}
</dl>
{#if moved.length > 0}
  <div class="lines" role="group" aria-label="Moved pins">
    {#each moved.slice(0, MAX_LISTED) as { instance, name, change }, i (i)}
      <button class="line" title="Show why" onclick={() => editor.showInstances([instance])}>
        <span class="grow clip tail"><bdi>{name}</bdi></span><span class="soft number">{change}</span>
      </button>
    {/each}
    {#if moved.length > MAX_LISTED}<p class="placeholder">And {count(moved.length - MAX_LISTED)} more.</p>{/if}
  </div>
{/if}

<style>
  .lines {
    max-height: 130px;
    overflow-y: auto;
  }
</style>
