<!-- The button of a command. With an icon and no text, its name is its tooltip. -->
<script lang="ts">
  import type { Component } from 'svelte';
  import { commands, showKeys } from '../app/commands.svelte.ts';

  interface Props {
    id: string;
    icon?: Component<{ size: number }>;
    text?: string;
    class?: string;
  }

  let { id, icon: Icon, text, class: classes }: Props = $props();

  const command = $derived(commands.find(id));
</script>

<button
  class={[classes, !text && 'icon']}
  title={command && command.label + (command.keys ? ` (${showKeys(command.keys)})` : '')}
  aria-label={text ? undefined : command?.label}
  aria-pressed={command?.checked}
  disabled={!command || command.disabled}
  onclick={() => commands.run(id)}
>
  {#if Icon}<Icon size={15} />{/if}{text}
</button>
