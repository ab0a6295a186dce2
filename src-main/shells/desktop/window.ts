// The one window, all that confines its page, and the messages to and from that page.
import { fileURLToPath } from 'node:url';
import type { BrowserWindow, IpcMainInvokeEvent } from 'electron';
import { inPackage } from '../../base/root.ts';
import { pageFile, SECURITY_HEADERS } from '../common/page.ts';
import { REQUESTS } from './channels.ts';
import type { Notices, Reply, RequestArguments, RequestName } from './channels.ts';
import type { Electron } from './electron.ts';

/** A scheme of its own gives the page an origin, which file: does not, and no way to other files. */
const SCHEME = 'sidewall';
export const PAGE = `${SCHEME}://app/`;

const PRELOAD = fileURLToPath(inPackage('dist/main/preload.cjs'));
const ICON = fileURLToPath(inPackage('resources/icons/icon.png'));

/** Must run before Electron is ready. */
export function declareScheme({ protocol }: Electron): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
}

export function createWindow(electron: Electron): BrowserWindow {
  const { protocol, session, nativeTheme } = electron;
  protocol.handle(SCHEME, respond);
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, grant) => grant(false));
  session.defaultSession.setPermissionCheckHandler(() => false);
  const window = new electron.BrowserWindow({
    title: 'Sidewall',
    icon: ICON,
    width: 1440,
    height: 900,
    minWidth: 1000,
    minHeight: 680,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#14181f' : '#ffffff',
    webPreferences: {
      preload: PRELOAD,
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      webviewTag: false,
      // It would fetch dictionaries, and cell names are in none of them.
      spellcheck: false,
    },
  });
  window.webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  window.webContents.on('will-navigate', (event) => event.preventDefault());
  window.webContents.on('will-frame-navigate', (event) => event.preventDefault());
  return window;
}

function isFromPage({ sender, senderFrame }: IpcMainInvokeEvent, window: BrowserWindow): boolean {
  if (window.isDestroyed() || sender !== window.webContents) return false;
  // The frame is null once it has navigated or gone.
  return senderFrame !== null && senderFrame === sender.mainFrame && senderFrame.url.startsWith(PAGE);
}

async function respond({ url }: Request): Promise<Response> {
  if (!url.startsWith(PAGE)) return new Response(null, { status: 404 });
  const { status, type, body } = await pageFile(new URL(url).pathname);
  return new Response(body, { status, headers: { ...SECURITY_HEADERS, 'Content-Type': type } });
}

export type Handlers = {
  [Name in RequestName]: (...args: RequestArguments<Name>) => Reply<Name> | Promise<Reply<Name>>;
};

/** A handler sees only requests that come from the window's own page and have the right arguments. */
export function answerRequests({ ipcMain }: Electron, window: BrowserWindow, handlers: Handlers): void {
  for (const name of Object.keys(REQUESTS) as RequestName[]) {
    const handler = handlers[name] as (...args: unknown[]) => unknown;
    ipcMain.handle(name, (event, ...args) => {
      if (!isFromPage(event, window)) throw new Error(`Refused "${name}": the sender is not Sidewall's page.`);
      return handler(...REQUESTS[name].parse(args));
    });
  }
}

export function notify<Name extends keyof Notices>(window: BrowserWindow, name: Name, ...args: Notices[Name]): void {
  if (!window.isDestroyed()) window.webContents.send(name, ...args);
}
