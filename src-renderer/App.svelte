<script lang="ts">
  import { onMount } from 'svelte';
  import { appCommands } from './app/app-commands.ts';
  import { app } from './app/app.svelte.ts';
  import { desktop } from './app/backend.ts';
  import { commands } from './app/commands.svelte.ts';
  import { receiveLaunch } from './app/files.ts';
  import Dialogs from './app/frame/Dialogs.svelte';
  import DropZone from './app/frame/DropZone.svelte';
  import StartScreen from './app/frame/StartScreen.svelte';
  import StatusBar from './app/frame/StatusBar.svelte';
  import Toasts from './app/frame/Toasts.svelte';
  import TopBar from './app/frame/TopBar.svelte';
  import Views from './app/frame/Views.svelte';
  import { notices } from './app/notices.svelte.ts';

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
