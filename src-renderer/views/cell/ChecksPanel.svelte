<!-- The violations that the edits have brought in. -->
<script lang="ts">
  import { listOf } from '../../../src-main/base/text.ts';
  import { ruleLayers } from '../../../src-main/db/rules.ts';
  import { boundsOf, grow } from '../../../src-main/geometry/rect.ts';
  import type { Rect } from '../../../src-main/geometry/rect.ts';
  import type { Camera } from '../../canvas/camera.svelte.ts';
  import Section from '../../ui/Section.svelte';
  import type { Editor } from './editor.svelte.ts';

  let { editor, camera }: { editor: Editor; camera: Camera } = $props();

  const { violations, contacts, imported } = $derived(editor);
  const slanted = $derived(ruleLayers(editor.library.rules).filter((layer) => !editor.layers.includes(layer)));
  const others = $derived(
    typeof editor.circuit === 'object'
      ? ', split nets and contacts pass, and the extracted circuit is unchanged'
      : contacts?.length
        ? ', split nets and contacts pass'
        : ' and split nets pass; no contacts are known',
  );

  function goTo(where: readonly Rect[]): void {
    if (where.length > 0) camera.show(grow(boundsOf(where), imported.height / 4));
  }
</script>

{#if editor.isEdited || slanted.length > 0}
  <Section title="Checks">
    {#snippet aside()}
      {#if editor.isEdited && contacts}
        <span class={['tag', violations.length > 0 ? 'bad' : 'good']}>
          {violations.length || 'no new'}
          {violations.length > 1 ? 'violations' : 'violation'}
        </span>
      {/if}
    {/snippet}
    {#if slanted.length > 0}
      <p class="message warn">
        {listOf(slanted)} has slanted shapes, so it is neither shown nor edited here.
      </p>
    {/if}
    {#if violations.length > 0}
      <ul class="lines">
        {#each violations as { rule, message, where }, i (i)}
          <li>
            <button class="line" onclick={() => goTo(where)}>
              <span class="tag bad">{rule.split('.').at(-1)}</span>{message}
            </button>
          </li>
        {/each}
      </ul>
    {:else if editor.isEdited && contacts}
      <p class="soft">
        Width, spacing, shorts{others}. An edited cell still needs DRC, LVS and new timing data.
      </p>
    {/if}
  </Section>
{/if}

<style>
  .line {
    align-items: baseline;
  }
</style>
