// Wires Electron to the workbench. What the application does is in the tools and in the page.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { App, BrowserWindow } from 'electron';
import { z } from 'zod';
import type { Progress } from '../../runtime/jobs/context.ts';
import type { LaunchFlags, Menu } from '../../runtime/workbench/protocol.ts';
import { ifPossible } from '../../store/drafts.ts';
import { Calls } from '../common/calls.ts';
import { WorkbenchThread } from '../common/workbench-thread.ts';
import { handoverOf, readCommandLine } from './command-line.ts';
import { FileDialogs } from './dialogs.ts';
import type { Electron } from './electron.ts';
import { Inbox } from './inbox.ts';
import { menuTemplate } from './menus.ts';
import { answerRequests, createWindow, declareScheme, notify, PAGE } from './window.ts';
import type { Handlers } from './window.ts';

interface Desktop {
  electron: Electron;
  window: BrowserWindow;
  isMac: boolean;
  workbench: WorkbenchThread;
  /** Settles once what the command line names is open, or has failed to open. */
  started: Promise<void>;
  calls: Calls;
  inbox: Inbox;
  dialogs: FileDialogs;
}

/** As in electron-builder.yml. Windows matches the window to its shortcut and its recent files by this. */
const APP_ID = 'org.sidewall.Sidewall';

const handover = z
  .object({ files: z.array(z.string()), flags: z.custom<LaunchFlags>().optional() })
  .catch({ files: [] });

export async function runDesktop(electron: Electron, system: { argv: string[]; platform: string }): Promise<void> {
  const { app, dialog } = electron;
  const launch = readCommandLine(system.argv, app.isPackaged);
  if (!app.requestSingleInstanceLock(handoverOf(launch))) return app.quit();
  declareScheme(electron);
  if (system.platform === 'win32') app.setAppUserModelId(APP_ID);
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
    // Unlike showErrorBox, this does not halt the process, which is still serving the page.
    if (name !== 'AbortError' && !window.isDestroyed())
      void dialog.showMessageBox(window, { type: 'error', message: 'Sidewall could not open that.', detail: message });
  });
  const isMac = system.platform === 'darwin';
  const dialogs = new FileDialogs(electron, window);
  const desktop = { electron, window, isMac, workbench, started, calls: new Calls(), inbox, dialogs };
  answerRequests(electron, window, handlers(desktop));
  setMenus(desktop, []);
  app.on('second-instance', (_event, _argv, _folder, data) => takeOver(desktop, handover.parse(data)));
  window.webContents.on('render-process-gone', (_event, { reason }) => void recover(desktop, reason));
  await window.loadURL(PAGE).catch((error: unknown) => {
    // Closing the window and a crash also fail the load, and each has its own reply.
    if (!window.isDestroyed() && !window.webContents.isCrashed()) throw error;
  });
}

/** Quitting cancels what runs, and waits until the workbench has closed its library, however often it is asked for. */
function openWorkbench(app: App): WorkbenchThread {
  const home = join(app.getPath('userData'), 'workbench');
  // On a full disk, a library that lies elsewhere can still be used.
  ifPossible(() => mkdirSync(home, { recursive: true }));
  const workbench = new WorkbenchThread({ home });
  app.on('window-all-closed', () => app.quit());
  let closing: Promise<void> | undefined;
  app.on('will-quit', (event) => {
    event.preventDefault();
    // A launch from now on must open a window of its own.
    app.releaseSingleInstanceLock();
    closing ??= workbench.close().finally(() => app.exit());
  });
  return workbench;
}

function handlers(desktop: Desktop): Handlers {
  const { electron, window, workbench, started, calls, inbox, dialogs } = desktop;
  return {
    call: (id, name, json) =>
      calls.track(id, async ({ signal }) => {
        await started;
        const onProgress = (progress: Progress): void => notify(window, 'progress', id, progress);
        return (await workbench.call(name, json, { signal, onProgress })).json;
      }),
    cancel: (id) => calls.cancel(id),
    pick: (request) => dialogs.pick(request),
    menus: (menus) => setMenus(desktop, menus),
    document: (path) => {
      dialogs.follow(path);
      electron.app.addRecentDocument(path);
      if (desktop.isMac) window.setRepresentedFilename(path);
    },
    theme: (theme) => {
      electron.nativeTheme.themeSource = theme;
    },
    listening: () => inbox.deliverTo((...opening) => notify(window, 'open', ...opening)),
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
function takeOver({ window, inbox }: Desktop, { files, flags }: z.output<typeof handover>): void {
  if (window.isDestroyed()) return;
  if (window.isMinimized()) window.restore();
  window.focus();
  inbox.add(files, flags);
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
  if (response === 0 && !window.isDestroyed()) window.reload();
  else electron.app.quit();
}
