<!-- The end of a canvas's toolbar. -->
<script lang="ts">
  import Maximize from '@lucide/svelte/icons/maximize';
  import Ruler from '@lucide/svelte/icons/ruler';
  import Action from '../ui/Action.svelte';
</script>

<Action id="ruler" icon={Ruler} />
<Action id="fit" icon={Maximize} />
