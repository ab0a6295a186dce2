<!-- Where files go. With `file`, the path is that of one file, and browsing changes only its folder. -->
<script lang="ts">
  import { app } from '../app/app.svelte.ts';
  import { baseName, folderOf } from '../app/text.ts';

  let { path = $bindable(), file = false }: { path: string; file?: boolean } = $props();

  async function browse(): Promise<void> {
    const [picked] = await app.pick({ title: 'Export to', mode: 'folder', defaultPath: folderOf(path) });
    if (picked) path = file ? `${picked}/${baseName(path)}` : picked;
  }
</script>

<div class="row">
  <label class="row grow">
    <span class="soft">{file ? 'File' : 'Folder'}</span><input class="grow" data-flag="out" bind:value={path} />
  </label>
  <button type="button" onclick={browse}>Browse…</button>
</div>
