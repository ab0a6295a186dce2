import type { BrowserWindow } from 'electron';
import { REQUESTS } from './channels.ts';
import type { Notices, Reply, RequestArguments, RequestName } from './channels.ts';
import type { Electron } from './electron.ts';
import { isFromPage } from './window.ts';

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
