<script lang="ts" module>
  import { sharedPieces } from '../../src-main/base/short-names.ts';
  import { app } from '../app/app.svelte.ts';

  const shared = $derived(sharedPieces(app.workspace?.library.view.cells.map(({ name }) => name) ?? []));

  /** For where there can be only text, as in an option. */
  export const shortName = (name: string): string => name.replace(shared.get(name) ?? '', '');
</script>

<!-- A cell's name, without what the library's names share. The tooltip, a screen reader and a copy get all of it. -->
<script lang="ts">
  let { name, class: classes }: { name: string; class?: string } = $props();

  const piece = $derived(shared.get(name) ?? '');
  const at = $derived(name.indexOf(piece));
</script>

<span class={['clip', classes]} title={name}>
  {name.slice(0, at)}{#if piece}<span class="shared">{piece}</span>{/if}{name.slice(at + piece.length)}
</span>

<style>
  .shared {
    font-size: 0;
  }
</style>
