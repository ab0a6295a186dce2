<!-- Finds nets by name. A star stands for anything. -->
<script lang="ts">
  import { plural } from '../../../src-main/base/text.ts';
  import { keepInView, matcher } from '../../ui/list.ts';
  import type { RoutingEditor } from './editor.svelte.ts';

  let { editor }: { editor: RoutingEditor } = $props();

  const MOST = 40;
  let field: HTMLInputElement;
  let isOpen = $state(false);
  let at = $state(0);

  // A DEF escapes the brackets in a name, and nobody types that.
  const plain = (name: string): string => name.replaceAll('\\', '');
  const names = $derived(editor.routing.placement.netNames.map(plain));

  const choices = $derived.by(() => {
    const sought = plain(editor.sought.trim());
    const matches = matcher(sought);
    const { netNames } = editor.routing.placement;
    const found = [...netNames.keys()].filter((net) => matches({ name: names[net] }));
    found.sort((a, b) => Number(names[b] === sought) - Number(names[a] === sought));
    const single = found.slice(0, MOST).map((net) => ({ text: netNames[net], nets: [net] }));
    const all = { text: `All ${plural(found.length, 'net')} that match`, nets: found };
    return found.length < 2 ? single : sought.includes('*') ? [all, ...single] : [...single, all];
  });

  export function focus(): void {
    field.select();
    field.focus();
  }

  function choose(nets: number[]): void {
    editor.follow(nets);
    field.blur();
  }

  function onkeydown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) at = (at + step + choices.length) % Math.max(1, choices.length);
    else if (event.key === 'Enter' && choices[at] && editor.sought.trim()) choose(choices[at].nets);
    else if (event.key === 'Escape') field.blur();
    else return;
    event.preventDefault();
  }
</script>

<div class="finder">
  <input
    placeholder="Find a net (/)"
    aria-label="Find a net"
    spellcheck="false"
    bind:this={field}
    bind:value={editor.sought}
    oninput={() => (at = 0)}
    onfocus={() => (isOpen = true)}
    onblur={() => (isOpen = false)}
    {onkeydown}
  />
  {#if isOpen && editor.sought.trim()}
    <!-- The field keeps the focus, or the list would close before the click. -->
    <div class="floating" role="presentation" onmousedown={(event) => event.preventDefault()}>
      {#each choices as { text, nets }, i (i)}
        <button
          class="line"
          tabindex="-1"
          aria-pressed={i === at}
          onclick={() => choose(nets)}
          {@attach i === at && keepInView}
        >
          <span class="clip">{text}</span>
        </button>
      {:else}
        <p class="placeholder">No net has this in its name.</p>
      {/each}
    </div>
  {/if}
</div>

<style>
  .finder {
    position: relative;
  }
  input {
    width: 150px;
  }
  .floating {
    z-index: 3;
    top: 30px;
    width: 240px;
    max-height: 300px;
    padding: 4px;
    overflow-y: auto;
  }
</style>
