<!-- The key to both canvases. -->
<script lang="ts">
  import type { Style } from '../../../src-main/report/palette.ts';
  import { ROLES } from '../../../src-main/tools/migrate/draw.ts';
  import type { PictureLayer, LayoutPicture } from '../../../src-main/tools/migrate/draw.ts';
  import Legend from '../../ui/Legend.svelte';
  import type { Migration } from './migration.svelte.ts';

  let { migration, drawn }: { migration: Migration; drawn?: LayoutPicture } = $props();

  const ENTRIES = Object.entries({ ...ROLES, tracks: { text: 'Tracks' }, names: { text: 'Pin names' } }) as [
    PictureLayer,
    { text: string; style?: Style },
  ][];

  function noteOn(shown: PictureLayer): string | undefined {
    const layers = drawn?.roles.flatMap(([layer, role]) => (role === shown ? [layer] : [])) ?? [];
    return layers.length > 0 ? `Drawn as ${layers.join(', ')}` : undefined;
  }
</script>

<Legend
  entries={ENTRIES.map(([layer, entry]) => ({ layer, ...entry, note: noteOn(layer) }))}
  visibility={migration.visibility}
/>
