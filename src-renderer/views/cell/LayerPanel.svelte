<script lang="ts">
  import Layers from '@lucide/svelte/icons/layers';
  import type { Style } from '../../../src-main/report/palette.ts';
  import { commands } from '../../app/commands.svelte.ts';
  import Action from '../../ui/Action.svelte';
  import Swatch from '../../ui/Swatch.svelte';
  import type { Editor } from './editor.svelte.ts';
  import { layers } from './layers.svelte.ts';
  import { deviceStyle } from './scene.ts';

  let { editor, isOpen }: { editor: Editor; isOpen: boolean } = $props();

  type Row = [key: Parameters<typeof layers.shows>[0], text: string, look: Style];

  const groups: Row[][] = $derived.by(() => {
    const { pins, via, access } = editor.library.rules;
    return [
      [
        [`layer:${access.layer}`, access.layer, 'obstacle'],
        [`layer:${via.layer}`, via.layer, 'via'],
        [`layer:${pins.layer}`, pins.layer, 'pin'],
        ['mask1', 'Mask 1, mandrel', 'mask1'],
        ['mask2', 'Mask 2, trim', 'mask2'],
      ],
      [
        ['conflicts', 'Conflicts', 'clash'],
        ['hitPoints', 'Hit points', 'hit score3'],
        ['pattern', 'Access pattern', 'wire1'],
        ['templates', 'DSA templates', 'template'],
        ['tracks', 'Tracks', 'well'],
        ['names', 'Pin names', 'outline'],
      ],
      (editor.devices ?? []).toReversed().map((layer): Row => [`layer:${layer.name}`, layer.name, deviceStyle(layer)]),
    ];
  });

  commands.provide(() => [
    { id: 'layers', label: 'Layer panel', place: 'View/layers', keys: 'L', run: () => (layers.isPanelOpen = !isOpen) },
    {
      id: 'templates',
      label: 'DSA templates of the cell',
      place: 'View/layers',
      checked: layers.shows('templates'),
      run: () => layers.show('templates', !layers.shows('templates')),
    },
  ]);
</script>

<div class={['floating', { isOpen }]} role="group" aria-label="Layers">
  <Action id="layers" icon={Layers} text="Layers" class="line" />
  {#if isOpen}
    {#each groups.filter((rows) => rows.length > 0) as rows, i (i)}
      <div class="group">
        {#each rows as [key, text, look] (key)}
          <label class={['row', { soft: !layers.shows(key) }]}>
            <input
              type="checkbox"
              checked={layers.shows(key)}
              onchange={(event) => layers.show(key, event.currentTarget.checked)}
            />
            <Swatch {look} /><span class="clip">{text}</span>
          </label>
        {/each}
      </div>
    {/each}
  {/if}
</div>

<style>
  .floating {
    top: 10px;
    left: 10px;
    max-height: calc(100% - 48px);
    padding: 2px;
    overflow-y: auto;
    font-size: 11.5px;
  }
  .isOpen {
    width: 164px;
  }
  .group {
    padding: 4px 6px;
    border-top: 1px solid var(--line);
  }
  label {
    height: 20px;
  }
</style>
