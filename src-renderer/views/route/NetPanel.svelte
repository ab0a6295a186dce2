<script lang="ts">
  import Crosshair from '@lucide/svelte/icons/crosshair';
  import { sum } from '../../../src-main/base/collections.ts';
  import { count, listOf, plural } from '../../../src-main/base/text.ts';
  import { inMicrons } from '../../app/text.ts';
  import Action from '../../ui/Action.svelte';
  import Section from '../../ui/Section.svelte';
  import type { RoutingEditor } from './editor.svelte.ts';

  let { editor }: { editor: RoutingEditor } = $props();

  const { selection, routing } = $derived(editor);
  const { placement, library, stored, locked } = $derived(routing);
  const own = $derived(selection.flatMap((net) => stored.shown?.nets[net] ?? []));

  const states = $derived.by(() => {
    const among = (nets: Iterable<number> = []): number => {
      const all = new Set(nets);
      return selection.filter((net) => all.has(net)).length;
    };
    const wired = stored.current?.open.filter((net) => stored.current!.nets[net].hasWiring);
    return [
      { text: 'without wiring', tone: '', nets: own.filter(({ hasWiring }) => !hasWiring).length },
      { text: 'open', tone: 'bad', nets: among(wired) },
      { text: 'out of date', tone: 'warn', nets: among(stored.current?.outOfDate) },
      { text: 'locked', tone: 'accent', nets: among(locked) },
    ].filter(({ nets }) => nets > 0);
  });

  const pinsOf = (net: number): string[] =>
    placement.layout.terminalsOf(net).map(({ instance, pin }) => {
      const pose = placement.layout.poses[instance];
      return pose ? `${pose.name}/${library.view.cells[pose.master].pins[pin].name}` : 'a port';
    });
</script>

<Section title="Selection" aside={selection.length > 1 ? plural(selection.length, 'net') : undefined}>
  <dl class="facts">
    <dt>{selection.length > 1 ? 'Nets' : 'Net'}</dt>
    <dd>{listOf(selection.map((net) => placement.netNames[net]))}</dd>
    {#if selection.length === 1}
      <dt>Pins</dt>
      <dd>{listOf(pinsOf(selection[0]), 4)}</dd>
    {/if}
    <dt>Wiring</dt>
    <dd>{inMicrons(sum(own.map(({ length }) => length)))}, {plural(sum(own.map(({ vias }) => vias)), 'via')}</dd>
  </dl>
  {#if states.length > 0}
    <p class="row wrap">
      {#each states as { text, tone, nets } (text)}
        <span class={['tag', tone]}>{selection.length > 1 ? `${count(nets)} ` : ''}{text}</span>
      {/each}
    </p>
  {/if}
  <div class="row">
    <Action id="routeSelection" text={own.some(({ hasWiring }) => hasWiring) ? 'Reroute' : 'Route'} class="grow" />
    <Action id="ripUp" text="Rip up" class="grow" />
    <Action id="lockNets" text="Lock" class="grow" />
    <Action id="zoomToNets" icon={Crosshair} />
  </div>
</Section>
