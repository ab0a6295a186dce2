<!-- What was done to an instance, and why. -->
<script lang="ts">
  import { count } from '../../../src-main/base/text.ts';
  import { causeTexts, changeText, moverText } from '../../../src-main/tools/legalize/report/moves.ts';
  import type { PlaceJson } from '../../../src-main/tools/legalize/report/moves.ts';
  import type { DesignCheck } from '../../../src-main/tools/legalize/workbench/open-design.ts';
  import { capital } from '../../app/text.ts';
  import type { PlacementEditor } from './editor.svelte.ts';

  let { editor, index }: { editor: PlacementEditor; index: number } = $props();

  const MAX_LISTED = 4;

  const { placement, library } = $derived(editor);
  const { layout } = $derived(placement);
  const row = $derived(placement.moveOf(index));
  const pose = $derived((placement.version, layout.poses[index]));
  const isChanged = $derived(!!pose.changed || !!row.recolored);
  const isLifted = $derived((placement.version, !!layout.places.get(index)?.lifted));
  const edited = $derived(library.entries[pose.master].cell.edited);
  const others = $derived(new Set(row.causes.flatMap(({ instances }) => instances)));

  const messagesIn = (check: DesignCheck | undefined): string[] =>
    (check?.listed ?? []).filter(({ instances }) => instances.includes(row.instance)).map(({ message }) => message);
  const lists = $derived(
    [
      {
        title: 'In its file',
        tone: 'soft',
        all: isChanged && row.causes.length === 0 ? placement.originalMarkers : undefined,
      },
      { title: 'Now', tone: 'bad', all: placement.markers },
    ].map(({ all, ...list }) => ({ ...list, messages: messagesIn(all) })),
  );

  const placeText = ({ x, y, orientation }: PlaceJson): string => `(${x}, ${y}) ${orientation}`;
  const show = (name: string): void => editor.showInstances([layout.poses.findIndex((own) => own.name === name)]);
</script>

<div class="stack">
  {#if isChanged}
    <p><b>{capital(changeText(row))}</b>{row.by.length > 0 ? `, ${moverText(row)}` : ''}.</p>
    <dl class="facts">
      <dt>Was</dt>
      <dd>{row.from ? placeText(row.from) : 'not placed'}</dd>
      <dt>Is</dt>
      <dd>{placeText(row.to)}</dd>
    </dl>
  {:else if isLifted}
    <p>Lifted, to make room. An export fills the gaps again.</p>
  {:else}
    <p class="soft">
      {pose.unplaced ? 'Its file gives it no place, and it has none yet' : 'It stands as in its file'}{row.locked
        ? ', and is locked'
        : ''}.
    </p>
  {/if}
  {#if causeTexts(row).length > 0}
    <div class="message stack" role="group" aria-label="Why">
      <b>Why the legaliser changed it</b>
      {#each causeTexts(row) as text, i (i)}<p>
          {row.causes[i]?.kind === 'conflict' ? 'A conflict: ' : ''}{text}
        </p>{/each}
      {#if others.size > 0}
        <div class="row wrap">
          {#each others as name (name)}
            <button class="small" title="Show {name}" onclick={() => show(name)}>
              <span class="clip">{name}</span>
            </button>
          {/each}
        </div>
      {/if}
    </div>
  {/if}
  {#each lists as { title, tone, messages } (title)}
    {#each messages.slice(0, MAX_LISTED) as message, i (i)}<p class={tone}>{title}: {message}</p>{/each}
    {#if messages.length > MAX_LISTED}<p class={tone}>And {count(messages.length - MAX_LISTED)} more.</p>{/if}
  {/each}
  {#if edited}<p class="soft">
      Its master has been {edited === 'masks' ? 'recoloured' : 'edited'} in the library.
    </p>{/if}
</div>

<style>
  p {
    overflow-wrap: anywhere;
  }
  .message {
    gap: 4px;
  }
  button {
    max-width: 100%;
    min-height: 22px;
  }
</style>
