<script lang="ts">
  import FileInput from '@lucide/svelte/icons/file-input';
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import Layers from '@lucide/svelte/icons/layers';
  import Play from '@lucide/svelte/icons/play';
  import { app } from '../app.svelte.ts';
  import { commands } from '../commands.svelte.ts';
  import { baseName, folderOf } from '../text.ts';

  const CHOICES = [
    { id: 'import', icon: FileInput, title: 'Import', text: 'Make a library from LEF and GDSII' },
    { id: 'open', icon: FolderOpen, title: 'Open', text: 'Go on with a .swlib library' },
    { id: 'openLayout', icon: Layers, title: 'Make masks', text: 'Of a GDSII alone, with no library' },
    { id: 'demo', icon: Play, title: 'Try the demo', text: 'A small library and a placed design' },
  ];
</script>

<div class="start">
  <div class="stack">
    <header class="row">
      <img src="./icon.svg" alt="" width="76" height="76" />
      <div>
        <h1>Sidewall</h1>
        <p class="soft">Pin access, colouring and legal placement for multiple patterning</p>
      </div>
    </header>
    <div class="choices">
      {#each CHOICES as { id, icon: Icon, title, text } (id)}
        <button onclick={() => commands.run(id)}>
          <Icon size={22} strokeWidth={1.7} /><b>{title}</b><span class="soft">{text}</span>
        </button>
      {/each}
    </div>
    <p class="soft drop">Or drop LEF, GDSII, DEF or .swlib files anywhere in this window.</p>
    {#if app.recent.length > 0}
      <section aria-label="Recent libraries">
        <h2 class="soft">Recent libraries</h2>
        {#each app.recent.slice(0, 6) as path (path)}
          <button class="line" onclick={() => app.open(path)}>
            <b class="clip">{baseName(path)}</b><span class="grow clip soft">{folderOf(path)}</span>
          </button>
        {/each}
      </section>
    {/if}
  </div>
</div>

<style>
  .start {
    display: grid;
    flex: 1;
    place-items: center;
    overflow-y: auto;
    background:
      radial-gradient(ellipse 60% 70% at center, var(--ground) 55%, transparent),
      repeating-linear-gradient(
        90deg,
        #2c6fc926 0 18px,
        transparent 18px 36px,
        #f0a03024 36px 54px,
        transparent 54px 72px
      );
  }
  .stack {
    gap: 22px;
    width: 700px;
    padding-bottom: 30px;
  }
  header {
    gap: 16px;
    font-size: 14px;
  }
  h1 {
    font-size: 32px;
    font-weight: 680;
    letter-spacing: -0.02em;
    line-height: 1.2;
  }
  .choices {
    display: grid;
    grid-template-columns: repeat(4, 1fr);
    gap: 12px;
  }
  .choices button {
    flex-direction: column;
    gap: 3px;
    align-items: flex-start;
    justify-content: flex-start;
    padding: 16px;
    border-color: var(--line);
    border-radius: 12px;
    font-weight: 400;
    text-align: left;
    white-space: normal;
  }
  .choices button:hover {
    border-color: var(--accent);
  }
  .choices :global(svg) {
    margin-bottom: 10px;
    color: var(--accent);
  }
  .choices b {
    font-size: 15px;
  }
  .drop {
    margin-top: -8px;
  }
  h2 {
    margin-bottom: 4px;
    font-size: 12px;
    font-weight: 500;
  }
  .line {
    margin-left: -7px;
  }
</style>
