// The window: which library is open, which dialog, and the theme.
import { MediaQuery } from 'svelte/reactivity';
import type { Theme } from '../../src-main/report/palette.ts';
import { call, desktop } from './backend.ts';
import { jobs } from './jobs.svelte.ts';
import { notices } from './notices.svelte.ts';
import type { FileRequest, GivenFile, LibraryView } from './operations.ts';
import { Workspace } from './workspace.svelte.ts';

/** What a command line has settled. */
export interface ImportChoices {
  add?: boolean;
  rules?: string;
}

type Dialog =
  | { kind: 'import'; files: GivenFile[]; given?: ImportChoices }
  | { kind: 'export'; cells?: string[]; design?: string }
  | { kind: 'migration'; aim: 'accept' | 'export' }
  | { kind: 'confirm'; title: string; text: string; action: string; run: () => unknown }
  | { kind: 'palette' | 'keys' | 'masks' | 'files' };

const systemIsDark = new MediaQuery('prefers-color-scheme: dark');

class App {
  workspace = $state.raw<Workspace>();
  isReady = $state(false);
  recent = $state.raw<string[]>([]);
  /** The folder that is served, if the shell is the server. */
  root = $state<string>();
  chosenTheme = $state<Theme | 'system'>('system');
  dialog = $state.raw<Dialog>();
  /** Lies over any other dialog. */
  picker = $state.raw<{ request: FileRequest; resolve: (paths: string[]) => void }>();
  /** Undefined until the user says: then it goes by the width of the window. */
  showsList = $state<boolean>();

  get theme(): Theme {
    return this.chosenTheme === 'system' ? (systemIsDark.current ? 'dark' : 'light') : this.chosenTheme;
  }

  async start(): Promise<void> {
    try {
      const { theme, recent, root, library, firstDesign } = await call('session', {});
      [this.chosenTheme, this.recent, this.root] = [theme, recent, root];
      desktop?.setTheme(theme);
      if (library) this.adopt(await call('view', { library }));
      if (firstDesign) this.workspace!.openDesign(firstDesign);
    } catch (error) {
      notices.fail(error);
    }
    this.isReady = true;
  }

  adopt = (view: LibraryView): void => {
    this.workspace?.close();
    this.workspace = new Workspace(view, this.adopt);
    this.recent = [view.path, ...this.recent.filter((path) => path !== view.path)];
    desktop?.setDocument(view.path);
  };

  open(path: string): Promise<void> {
    return jobs.run('Opening', 'open', { path }).then(this.adopt, notices.fail);
  }

  openDemo(): Promise<void> {
    return jobs.run('Opening the demo', 'demo', {}).then(this.adopt, notices.fail);
  }

  async close(): Promise<void> {
    this.workspace?.close();
    this.workspace = undefined;
    await call('close', {}).catch(notices.fail);
  }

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
