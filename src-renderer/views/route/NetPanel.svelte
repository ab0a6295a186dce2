<script lang="ts">
  import Crosshair from '@lucide/svelte/icons/crosshair';
  import { sum } from '../../../src-main/base/collections.ts';
  import { count, plural } from '../../../src-main/base/text.ts';
  import { inMicrons } from '../../app/text.ts';
  import Action from '../../ui/Action.svelte';
  import Section from '../../ui/Section.svelte';
  import NetFacts from '../legalize/NetFacts.svelte';
  import type { RoutingEditor } from './editor.svelte.ts';

  let { editor }: { editor: RoutingEditor } = $props();

  const { selection, routing } = $derived(editor);
  const { stored, locked } = $derived(routing);
  const own = $derived(selection.flatMap((net) => stored.shown?.nets[net] ?? []));

  const states = $derived.by(() => {
    const among = (nets: Iterable<number> = []): number => {
      const all = new Set(nets);
      return selection.filter((net) => all.has(net)).length;
    };
    const wired = stored.current?.open.filter((net) => stored.current!.nets[net].hasWiring);
    return [
      { text: 'without wiring', tone: '', nets: own.filter((net) => !net.hasWiring && !net.given).length },
      { text: 'ripped up', tone: '', nets: own.filter((net) => !net.hasWiring && net.given).length },
      {
        text: 'routed here',
        tone: '',
        nets: own.filter((net) => net.hasWiring && net.isRerouted && !net.given).length,
      },
      { text: 'rerouted', tone: '', nets: own.filter((net) => net.hasWiring && net.isRerouted && net.given).length },
      { text: 'wired as in its file', tone: '', nets: own.filter((net) => net.hasWiring && !net.isRerouted).length },
      { text: 'open', tone: 'bad', nets: among(wired) },
      { text: 'out of date', tone: 'warn', nets: among(stored.current?.outOfDate) },
      { text: 'locked', tone: 'accent', nets: among(locked) },
    ].filter(({ nets }) => nets > 0);
  });

  const given = $derived(own.flatMap((net) => net.given ?? []));
  const total = (nets: readonly { length: number; vias: number }[], key: 'length' | 'vias'): number =>
    sum(nets.map((net) => net[key]));
  const outdatedBy = $derived(stored.current?.nets[selection[0]]?.outdatedBy);
  const WHY_OUTDATED = {
    cells: 'A cell on it has been moved or edited since it was routed.',
    rules: "The rules or its cells' masks have changed since it was routed.",
  };
</script>

<div {@attach editor.placing.revealing('nets')}>
  <Section title="Selection" aside={selection.length > 1 ? plural(selection.length, 'net') : undefined}>
    <NetFacts editor={editor.placing}>
      {#if given.length > 0 && own.some(({ isRerouted }) => isRerouted)}
        <dt>Wiring in its file</dt>
        <dd>{inMicrons(total(given, 'length'))}, {plural(total(given, 'vias'), 'via')}</dd>
      {/if}
      <dt>Wiring</dt>
      <dd>{inMicrons(total(own, 'length'))}, {plural(total(own, 'vias'), 'via')}</dd>
    </NetFacts>
    {#if states.length > 0}
      <p class="row wrap">
        {#each states as { text, tone, nets } (text)}
          <span class={['tag', tone]}>{selection.length > 1 ? `${count(nets)} ` : ''}{text}</span>
        {/each}
      </p>
    {/if}
    {#if selection.length === 1 && outdatedBy}<p class="warn">{WHY_OUTDATED[outdatedBy]}</p>{/if}
    <div class="row">
      <Action id="routeSelection" text={own.some(({ hasWiring }) => hasWiring) ? 'Reroute' : 'Route'} class="grow" />
      <Action id="ripUp" text="Rip up" class="grow" />
      <Action id="lockNets" text="Lock" class="grow" />
      <Action id="zoomToNets" icon={Crosshair} />
    </div>
  </Section>
</div>
