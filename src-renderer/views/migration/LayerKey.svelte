<!-- The key to both pictures. Each entry hides and shows its layer. -->
<script lang="ts">
  import { ROLES } from '../../../src-main/draw/migration.ts';
  import type { LayoutPart, LayoutPicture } from '../../../src-main/draw/migration.ts';
  import type { Style } from '../../../src-main/draw/palette.ts';
  import Swatch from '../../widgets/Swatch.svelte';
  import type { Migration } from './migration.svelte.ts';

  let { migration, drawn }: { migration: Migration; drawn?: LayoutPicture } = $props();

  const ENTRIES = Object.entries({ ...ROLES, tracks: { text: 'Tracks' }, names: { text: 'Pin names' } }) as [
    LayoutPart,
    { text: string; style?: Style },
  ][];

  function titleOf(part: LayoutPart): string {
    const layers = drawn?.roles.flatMap(([layer, role]) => (role === part ? [layer] : [])) ?? [];
    return `${migration.shows(part) ? 'Hide' : 'Show'}${layers.length > 0 ? `. Drawn as ${layers.join(', ')}` : ''}`;
  }
</script>

<div class="row wrap" role="group" aria-label="Layers">
  {#each ENTRIES as [part, { text, style }] (part)}
    <button
      class="quiet"
      role="switch"
      aria-checked={migration.shows(part)}
      title={titleOf(part)}
      onclick={() => migration.toggle(part)}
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
