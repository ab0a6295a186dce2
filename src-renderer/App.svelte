<script lang="ts">
  import { onMount } from 'svelte';
  import { appCommands } from './app/app-commands.ts';
  import { app } from './app/app.svelte.ts';
  import { desktop } from './app/backend.ts';
  import { CatchingUp } from './app/catching-up.svelte.ts';
  import { commands } from './app/commands.svelte.ts';
  import { receiveLaunch } from './app/files.ts';
  import DropZone from './app/frame/DropZone.svelte';
  import FilePicker from './app/frame/FilePicker.svelte';
  import StartScreen from './app/frame/StartScreen.svelte';
  import StatusBar from './app/frame/StatusBar.svelte';
  import Toasts from './app/frame/Toasts.svelte';
  import TopBar from './app/frame/TopBar.svelte';
  import Views from './app/frame/Views.svelte';
  import { notices } from './app/notices.svelte.ts';
  import type { ViewDeclaration } from './app/workspace.svelte.ts';

  let { views }: { views: ViewDeclaration[] } = $props();

  commands.provide(appCommands);
  new CatchingUp();

  onMount(async () => {
    await app.start(views);
    desktop?.onCommand((id) => void commands.run(id));
    desktop?.onOpen((paths, flags) => void receiveLaunch(paths, flags).catch(notices.fail));
  });

  const LayoutView = $derived(views.find(({ alone }) => alone)!.alone!);
  const dialogProps = $derived(app.dialog?.props);

  // A dialog of the page does not cover the system's menus, so they are disabled.
  const whileInDialog = (key: string, value: unknown): unknown => (key === 'enabled' && app.dialog ? false : value);
  // Menus are rebuilt only when they would look different.
  const menus = $derived(desktop && JSON.stringify(commands.menus, whileInDialog));
  $effect(() => desktop?.setMenus(JSON.parse(menus!)));
  $effect(() => void (document.documentElement.dataset.theme = app.theme));
</script>

<svelte:head><title>{app.workspace ? `${app.workspace.library.name} – ` : ''}Sidewall</title></svelte:head>
<svelte:window onkeydown={(event) => app.dialog || app.picker || commands.onKey(event)} />

<div class="window column">
  <TopBar />
  <main>
    <!-- A view has one subject for life. As a prop of a block's condition, that would be gone before the view is. -->
    {#if app.workspace}
      {#each [app.workspace] as workspace (workspace)}<Views {workspace} />{/each}
    {:else if app.isReady && app.layout.value}
      {#each [app.layout.value] as layout (layout)}<LayoutView {layout} />{/each}
    {:else if app.isReady}
      <StartScreen />
    {/if}
  </main>
  <StatusBar />
</div>
<Toasts />
{#if app.dialog}<app.dialog.component {...dialogProps} />{/if}
{#if app.picker}<FilePicker request={app.picker.request} />{/if}
<DropZone />

<style>
  .window {
    height: 100vh;
  }
  main {
    display: flex;
    flex: 1;
    min-height: 0;
  }
</style>
