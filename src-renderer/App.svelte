<script lang="ts">
  import { onMount } from 'svelte';
  import { appCommands } from './app/app-commands.ts';
  import { app } from './app/app.svelte.ts';
  import { desktop } from './app/backend.ts';
  import { commands } from './app/commands.svelte.ts';
  import { receiveLaunch } from './app/files.ts';
  import { notices } from './app/notices.svelte.ts';
  import Dialogs from './frame/Dialogs.svelte';
  import DropZone from './frame/DropZone.svelte';
  import StartScreen from './frame/StartScreen.svelte';
  import StatusBar from './frame/StatusBar.svelte';
  import Toasts from './frame/Toasts.svelte';
  import TopBar from './frame/TopBar.svelte';
  import Views from './frame/Views.svelte';

  commands.provide(appCommands);

  onMount(async () => {
    await app.start();
    desktop?.onCommand((id) => void commands.run(id));
    desktop?.onOpen((paths, flags) => void receiveLaunch(paths, flags).catch(notices.fail));
  });

  // Menus are rebuilt only when they would look different.
  const menus = $derived(desktop && JSON.stringify(commands.menus));
  $effect(() => desktop?.setMenus(JSON.parse(menus!)));
  $effect(() => void (document.documentElement.dataset.theme = app.theme));
</script>

<svelte:head><title>{app.workspace ? `${app.workspace.library.name} – ` : ''}Sidewall</title></svelte:head>
<svelte:window onkeydown={(event) => app.dialog || app.picker || commands.onKey(event)} />

<div class="window">
  <TopBar />
  <main>
    {#if app.workspace}
      {#key app.workspace}<Views workspace={app.workspace} />{/key}
    {:else if app.isReady}
      <StartScreen />
    {/if}
  </main>
  <StatusBar />
</div>
<Toasts />
<Dialogs />
<DropZone />

<style>
  .window {
    display: flex;
    flex-direction: column;
    height: 100vh;
  }
  main {
    display: flex;
    flex: 1;
    min-height: 0;
  }
</style>
