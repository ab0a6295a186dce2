<!-- The key to a canvas. Each entry hides and shows a layer. -->
<script lang="ts" generics="Layer extends string">
  import type { Style } from '../../src-main/report/palette.ts';
  import Swatch from './Swatch.svelte';
  import type { Visibility } from './visibility.svelte.ts';

  interface Props {
    entries: { layer: Layer; text: string; style?: Style; note?: string }[];
    visibility: Visibility<Layer>;
  }

  let { entries, visibility }: Props = $props();
</script>

<div class="row wrap" role="group" aria-label="Layers">
  {#each entries as { layer, text, style, note } (layer)}
    <button
      class="quiet small"
      role="switch"
      aria-checked={visibility.shows(layer)}
      title="{visibility.shows(layer) ? 'Hide' : 'Show'}{note ? `. ${note}` : ''}"
      onclick={() => visibility.toggle(layer)}
    >
      {#if style}<Swatch {style} />{/if}{text}
    </button>
  {/each}
</div>

<style>
  div {
    flex: none;
    gap: 0;
    justify-content: center;
    padding: 3px 4px;
    border-top: 1px solid var(--line);
    background: var(--panel);
  }
  button {
    gap: 4px;
    padding: 0 clamp(4px, 0.5vw, 9px);
    font-weight: 400;
  }
  [aria-checked='false'] {
    opacity: 0.5;
    text-decoration: line-through;
  }
</style>
