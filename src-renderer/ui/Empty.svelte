<script lang="ts">
  import type { Component, Snippet } from 'svelte';

  interface Props {
    icon: Component<{ size: number; strokeWidth: number }>;
    title: string;
    text?: string;
    children?: Snippet;
  }

  let { icon: Icon, title, text, children }: Props = $props();
</script>

<div class="empty stack">
  <span class="soft"><Icon size={36} strokeWidth={1.3} /></span>
  <h2>{title}</h2>
  {#if text}<p class="soft">{text}</p>{/if}
  <div class="row">{@render children?.()}</div>
</div>

<style>
  .empty {
    flex: 1;
    align-items: center;
    justify-content: center;
    padding: 24px;
    text-align: center;
  }
  h2 {
    font-size: 16px;
    font-weight: 600;
  }
  p {
    max-width: 460px;
    white-space: pre-line;
    overflow-wrap: anywhere;
  }
</style>
