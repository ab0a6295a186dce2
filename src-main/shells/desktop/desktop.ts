// Wires Electron to the workbench. What the application does is in the api and in the page.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { App, BrowserWindow } from 'electron';
import { z } from 'zod';
import type { Menu } from '../../api/workbench/protocol.ts';
import { Calls } from '../common/calls.ts';
import { WorkbenchThread } from '../common/workbench-thread.ts';
import { filesOf, readCommandLine } from './command-line.ts';
import { pick } from './dialogs.ts';
import type { Electron } from './electron.ts';
import { Inbox } from './inbox.ts';
import { answerRequests, notify } from './ipc.ts';
import type { Handlers } from './ipc.ts';
import { menuTemplate } from './menus.ts';
import { createWindow, declareScheme, PAGE } from './window.ts';

interface Desktop {
  electron: Electron;
  window: BrowserWindow;
  isMac: boolean;
  workbench: WorkbenchThread;
  /** Settles once what the command line names is open, or has failed to open. */
  started: Promise<void>;
  calls: Calls;
  inbox: Inbox;
}

const handover = z.object({ files: z.array(z.string()) }).catch({ files: [] });

export async function runDesktop(electron: Electron, system: { argv: string[]; platform: string }): Promise<void> {
  const { app, dialog } = electron;
  const launch = readCommandLine(system.argv, app.isPackaged);
  if (!app.requestSingleInstanceLock({ files: filesOf(launch) })) return app.quit();
  declareScheme(electron);
  const inbox = new Inbox();
  inbox.add(launch.files);
  // macOS may send this before the application is ready.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    inbox.add([path]);
  });
  const workbench = openWorkbench(app);

  await app.whenReady();
  const window = createWindow(electron);
  const started = workbench.start(launch.start).catch(({ name, message }: Error) => {
    if (name !== 'AbortError') dialog.showErrorBox('Sidewall could not open that', message);
  });
  const isMac = system.platform === 'darwin';
  const desktop = { electron, window, isMac, workbench, started, calls: new Calls(), inbox };
  answerRequests(electron, window, handlers(desktop));
  setMenus(desktop, []);
  app.on('second-instance', (_event, _argv, _folder, data) => takeOver(desktop, handover.parse(data).files));
  window.webContents.on('render-process-gone', (_event, { reason }) => void recover(desktop, reason));
  await window.loadURL(PAGE);
}

/** Quitting waits until the workbench has closed its library. */
function openWorkbench(app: App): WorkbenchThread {
  const home = join(app.getPath('userData'), 'workbench');
  mkdirSync(home, { recursive: true });
  const workbench = new WorkbenchThread({ home });
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    void workbench.close().then(() => app.exit());
  });
  return workbench;
}

function handlers(desktop: Desktop): Handlers {
  const { electron, window, workbench, started, calls, inbox } = desktop;
  return {
    call: (id, name, json) =>
      calls.track(id, async ({ signal }) => {
        await started;
        const ending = await workbench.call(name, json, {
          signal,
          onProgress: (progress) => notify(window, 'progress', id, progress),
        });
        return ending.json;
      }),
    cancel: (id) => calls.cancel(id),
    pick: (request) => pick(electron, window, request),
    menus: (menus) => setMenus(desktop, menus),
    document: (path) => {
      if (path) electron.app.addRecentDocument(path);
      if (desktop.isMac) window.setRepresentedFilename(path);
    },
    theme: (theme) => {
      electron.nativeTheme.themeSource = theme;
    },
    listening: () => inbox.deliverTo((paths) => notify(window, 'open', paths)),
  };
}

function setMenus({ electron, window, isMac }: Desktop, menus: Menu[]): void {
  const template = menuTemplate(menus, isMac, {
    command: (id) => notify(window, 'command', id),
    editText: (edit) => window.webContents[edit](),
  });
  electron.Menu.setApplicationMenu(electron.Menu.buildFromTemplate(template));
}

/** A second launch brings this window forward, with that launch's files. */
function takeOver({ window, inbox }: Desktop, files: string[]): void {
  if (window.isDestroyed()) return;
  if (window.isMinimized()) window.restore();
  window.focus();
  inbox.add(files);
}

async function recover({ electron, window, calls, inbox }: Desktop, reason: string): Promise<void> {
  calls.cancelAll();
  inbox.deliverTo(undefined);
  if (reason === 'clean-exit' || window.isDestroyed()) return;
  const { response } = await electron.dialog.showMessageBox(window, {
    type: 'error',
    message: `The window stopped (${reason}).`,
    detail: 'Every finished edit is saved.',
    buttons: ['Reopen', 'Quit'],
  });
  if (response === 0) window.reload();
  else electron.app.quit();
}
