import type * as Module from 'electron';

/** The parts of Electron that the shell uses. They are passed in, so that a test can pass stand-ins. */
export type Electron = Pick<
  typeof Module,
  'app' | 'BrowserWindow' | 'dialog' | 'ipcMain' | 'Menu' | 'nativeTheme' | 'protocol' | 'session'
>;
