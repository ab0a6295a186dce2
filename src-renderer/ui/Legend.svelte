<!-- The key to a picture. Each entry hides and shows its part. -->
<script lang="ts" generics="Part extends string">
  import type { Style } from '../../src-main/report/palette.ts';
  import Swatch from './Swatch.svelte';
  import type { Visibility } from './visibility.svelte.ts';

  interface Props {
    entries: { part: Part; text: string; style?: Style; note?: string }[];
    parts: Visibility<Part>;
  }

  let { entries, parts }: Props = $props();
</script>

<div class="row wrap" role="group" aria-label="Layers">
  {#each entries as { part, text, style, note } (part)}
    <button
      class="quiet"
      role="switch"
      aria-checked={parts.shows(part)}
      title="{parts.shows(part) ? 'Hide' : 'Show'}{note ? `. ${note}` : ''}"
      onclick={() => parts.toggle(part)}
    >
      {#if style}<Swatch look={style} />{/if}{text}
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
    font-size: 11.5px;
    font-weight: 400;
  }
  [aria-checked='false'] {
    opacity: 0.5;
    text-decoration: line-through;
  }
</style>
