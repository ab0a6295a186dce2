<script lang="ts">
  import { app } from '../../app/app.svelte.ts';
  import { notices } from '../../app/notices.svelte.ts';
  import Modal from '../../ui/Modal.svelte';
  import type { Designs } from './designs.svelte.ts';

  let { designs, name }: { designs: Designs; name: string } = $props();

  function submit(): void {
    designs.remove(name).catch(notices.fail);
    app.closeDialog();
  }
</script>

<Modal title="Remove {name}?" width={420} {submit}>
  <p>
    The library forgets the design and every move and route made in it. This cannot be undone. The DEF file that it came
    from is not touched.
  </p>
  {#snippet buttons()}
    <button type="button" onclick={app.closeDialog}>Cancel</button>
    <button class="primary">Remove</button>
  {/snippet}
</Modal>
