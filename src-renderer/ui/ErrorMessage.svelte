<!-- An error, if there is one. The controls that it names are marked. -->
<script lang="ts">
  import { marksControls } from './marking.ts';

  let { text }: { text: string | undefined } = $props();
</script>

{#if text}<p class="message bad" role="alert" {@attach marksControls(text)}>{text}</p>{/if}
