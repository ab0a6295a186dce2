<!-- The selected instances. Its children are the actions that the view has for them. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { at, plural } from '../../../src-main/base/text.ts';
  import Section from '../../ui/Section.svelte';
  import type { PlacementEditor } from './editor.svelte.ts';
  import InstanceChange from './InstanceChange.svelte';

  let { editor, title, children }: { editor: PlacementEditor; title: string; children: Snippet } = $props();

  const { selection, library } = $derived(editor);
</script>

<div {@attach editor.revealing('instances')}>
  <Section {title} aside={selection.length > 1 ? plural(selection.length, 'cell') : undefined}>
    {#if selection.length === 1}
      {const { name, master, x, y, orientation, fixed, unplaced } = $derived(editor.poseOf(selection[0]))}
      <dl class="facts">
        <dt>Instance</dt>
        <dd>{name}</dd>
        <dt>Master</dt>
        <dd>{library.view.cells[master].name}</dd>
        <dt>Place</dt>
        <dd>{unplaced ? 'none' : `${at([x, y])} ${orientation}`}{fixed ? ', FIXED' : ''}</dd>
      </dl>
    {/if}
    {@render children()}
  </Section>
  {#if selection.length === 1}
    <Section title="What was done"><InstanceChange {editor} index={selection[0]} /></Section>
  {/if}
</div>
