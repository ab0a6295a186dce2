// The window: which library is open, which dialog, and the theme.
import type { Component } from 'svelte';
import { MediaQuery } from 'svelte/reactivity';
import { z } from 'zod';
import type { Theme } from '../../src-main/report/palette.ts';
import type { FileRequest } from '../../src-main/runtime/workbench/protocol.ts';
import type { LibraryView } from '../../src-main/runtime/workbench/views.ts';
import { call, desktop } from './backend.ts';
import { jobs } from './jobs.svelte.ts';
import { Kept } from './kept.svelte.ts';
import { layoutOf, layoutSchema } from './layout.ts';
import { notices } from './notices.svelte.ts';
import { Workspace } from './workspace.svelte.ts';
import type { ViewDeclaration } from './workspace.svelte.ts';

const systemIsDark = new MediaQuery('prefers-color-scheme: dark');

class App {
  workspace = $state.raw<Workspace>();
  /** The GDSII that is open alone, or false once it is closed. Each server has an address, and so one of its own. */
  readonly layout = new Kept(`layout ${location.search}`, layoutSchema.or(z.literal(false)).optional(), undefined);
  isReady = $state(false);
  recent = $state.raw<string[]>([]);
  /** The folder that is served, if the shell is the server. */
  root = $state<string>();
  chosenTheme = $state<Theme | 'system'>('system');
  dialog = $state.raw<{ component: Component; props: object }>();
  /** Lies over any other dialog. */
  picker = $state.raw<{ request: FileRequest; resolve: (paths: string[]) => void }>();
  /** Undefined until the user says: then it goes by the width of the window. */
  showsList = $state<boolean>();
  private views: ViewDeclaration[] = [];
  /** The path of this tab's library, or '' for none. Each start of the server has an address of its own. */
  private readonly shown = new Kept(`library ${location.search}`, z.string().optional(), undefined);
  private leaving: Promise<void> | undefined;

  get theme(): Theme {
    return this.chosenTheme === 'system' ? (systemIsDark.current ? 'dark' : 'light') : this.chosenTheme;
  }

  async start(views: ViewDeclaration[]): Promise<void> {
    this.views = views;
    try {
      const { theme, recent, root, library, firstDesign, layout } = await call('session', {});
      [this.chosenTheme, this.recent, this.root] = [theme, recent, root];
      desktop?.setTheme(theme);
      this.layout.value ??= layoutOf(
        layout,
        layout.map(({ kind }) => kind),
      );
      const earlier = this.shown.value;
      const path = earlier ?? library;
      if (path && !this.layout.value) this.adopt(await call('view', { library: path }));
      if (firstDesign && earlier === undefined) this.workspace?.openDesign(firstDesign);
    } catch (error) {
      notices.fail(error);
    }
    this.isReady = true;
  }

  adopt = (view: LibraryView): void => {
    if (this.layout.value) this.layout.value = false;
    const earlier = this.workspace;
    earlier?.close();
    if (earlier && earlier.library.view.path !== view.path) this.leaving = earlier.library.leave();
    // A dialog is about the library that it was opened on.
    [this.dialog, this.shown.value] = [undefined, view.path];
    this.workspace = new Workspace(this.views, view, this.adopt);
    this.recent = [view.path, ...this.recent.filter((path) => path !== view.path)];
    desktop?.setDocument(view.path);
  };

  async open(path: string): Promise<void> {
    await this.leaving;
    return jobs.run('Opening', 'open', { path }).then(this.adopt, notices.fail);
  }

  async openDemo(): Promise<void> {
    await this.leaving;
    return jobs.run('Opening the demo', 'demo', {}).then(this.adopt, notices.fail);
  }

  async close(): Promise<void> {
    const { workspace } = this;
    workspace?.close();
    this.workspace = this.dialog = undefined;
    this.shown.value = '';
    await (this.leaving = workspace?.library.leave());
  }

  openDialog<Props extends object>(component: Component<Props>, props: NoInfer<Props>): void {
    this.dialog = { component: component as Component, props };
  }

  closeDialog = (): void => (this.dialog = undefined);

  setTheme(theme: Theme | 'system'): void {
    this.chosenTheme = theme;
    desktop?.setTheme(theme);
    call('setTheme', { theme }).catch(notices.fail);
  }

  /** The system's dialog on the desktop; in a browser, our own, since the files lie on the server. */
  pick(request: FileRequest): Promise<string[]> {
    return desktop ? desktop.pick(request) : new Promise((resolve) => (this.picker = { request, resolve }));
  }
}

export const app = new App();
