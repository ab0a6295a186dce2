// Gives the page `window.sidewall`. A sandboxed preload script is CommonJS, and can load nothing but Electron.
import type * as Electron from 'electron';
import type { DesktopBridge } from '../../runtime/workbench/protocol.ts';
import type { Notices, Reply, RequestArguments, RequestName } from './channels.ts';

// eslint-disable-next-line @typescript-eslint/no-require-imports
const { contextBridge, ipcRenderer, webUtils } = require('electron') as typeof Electron;

function ask<Name extends RequestName>(name: Name, ...args: RequestArguments<Name>): Promise<Reply<Name>> {
  return ipcRenderer.invoke(name, ...args);
}

/** The event stays here, since it would hand the page all of `ipcRenderer`. */
function listen<Name extends keyof Notices>(name: Name, listener: (...args: Notices[Name]) => void): void {
  ipcRenderer.on(name, (_event, ...args) => listener(...(args as Notices[Name])));
}

const bridge: DesktopBridge = {
  call: (id, name, args) => ask('call', id, name, JSON.stringify(args ?? {})),
  cancel: (id) => void ask('cancel', id),
  onProgress: (listener) => listen('progress', listener),
  pick: (request) => ask('pick', request),
  pathOf: (file) => webUtils.getPathForFile(file as File),
  setMenus: (menus) => void ask('menus', menus),
  onCommand: (listener) => listen('command', listener),
  onOpen: (listener) => {
    listen('open', listener);
    void ask('listening');
  },
  setDocument: (path) => void ask('document', path),
  setTheme: (theme) => void ask('theme', theme),
};

contextBridge.exposeInMainWorld('sidewall', bridge);
