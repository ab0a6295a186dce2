<!-- A toolbar over something that scrolls. -->
<script lang="ts" module>
  import type { Snippet } from 'svelte';
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import type { Release } from './release.svelte.ts';

  export interface PageProps {
    workspace: Workspace;
    release: Release;
    /** The start of its toolbar. */
    children: Snippet;
  }
</script>

<script lang="ts">
  let { tools, children }: { tools: Snippet; children: Snippet } = $props();
</script>

<div class="toolbar">{@render tools()}</div>
<div class="body column">{@render children()}</div>

<style>
  .body {
    flex: 1;
    min-height: 0;
    overflow-y: auto;
    background: var(--panel);
  }
  .body > :global(:is(.message, h3)) {
    margin: 10px 10px 4px;
  }
</style>
