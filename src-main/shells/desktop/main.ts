import { app, BrowserWindow, dialog, ipcMain, Menu, nativeTheme, protocol, session } from 'electron';
import { runDesktop } from './desktop.ts';

// Not awaited: Electron becomes ready only once this module has run to its end.
runDesktop({ app, BrowserWindow, dialog, ipcMain, Menu, nativeTheme, protocol, session }, process).catch(
  (error: Error) => {
    dialog.showErrorBox('Sidewall could not start', error.message);
    app.exit(1);
  },
);
