<script lang="ts">
  import Layers from '@lucide/svelte/icons/layers';
  import { isLele, maskCount, masksUpTo } from '../../../src-main/db/rules.ts';
  import { maskStyle } from '../../../src-main/report/library/scenes.ts';
  import type { Style } from '../../../src-main/report/palette.ts';
  import { commands } from '../../app/commands.svelte.ts';
  import Action from '../../ui/Action.svelte';
  import Swatch from '../../ui/Swatch.svelte';
  import type { Editor } from './editor.svelte.ts';
  import { layers } from './layers.svelte.ts';
  import { deviceStyle } from './scene.ts';
  import type { LayerKey } from './scene.ts';

  let { editor, isOpen }: { editor: Editor; isOpen: boolean } = $props();

  type Row = [key: LayerKey, text: string, style: Style];

  const groups: Row[][] = $derived.by(() => {
    const { pins, via, access } = editor.library.rules;
    return [
      [
        [`layer:${access.layer}`, access.layer, 'obstacle'],
        [`layer:${via.layer}`, via.layer, 'via'],
        [`layer:${pins.layer}`, pins.layer, 'pin'],
        ...masksUpTo(maskCount(pins)).map((mask): Row => [
          `mask${mask}`,
          `Mask ${mask}${isLele(pins) ? '' : mask === 1 ? ', mandrel' : ', trim'}`,
          maskStyle('mask', mask),
        ]),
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

  commands.provide(() => {
    const checked = layers.shows('templates');
    return {
      'View/layers': [
        { id: 'layers', label: 'Layer panel', keys: 'L', run: () => (layers.isPanelOpen.value = !isOpen) },
        { id: 'templates', label: 'DSA templates of the cell', checked, run: () => layers.show('templates', !checked) },
      ],
    };
  });
</script>

<div class={['floating small', { isOpen }]} role="group" aria-label="Layers">
  <Action id="layers" icon={Layers} text="Layers" class="line" />
  {#if isOpen}
    {#each groups.filter((rows) => rows.length > 0) as rows, i (i)}
      <div class="group">
        {#each rows as [key, text, style] (key)}
          <label class={['row', { soft: !layers.shows(key) }]}>
            <input type="checkbox" bind:checked={() => layers.shows(key), (on) => layers.show(key, on)} />
            <Swatch {style} /><span class="clip">{text}</span>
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
