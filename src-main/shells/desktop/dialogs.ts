import { existsSync } from 'node:fs';
import { dirname, extname, resolve } from 'node:path';
import type { BrowserWindow, FileFilter, OpenDialogOptions } from 'electron';
import type { FileRequest } from '../../runtime/workbench/protocol.ts';
import type { Electron } from './electron.ts';

const PROPERTIES: Record<Exclude<FileRequest['mode'], 'save'>, OpenDialogOptions['properties']> = {
  file: ['openFile'],
  files: ['openFile', 'multiSelections'],
  folder: ['openDirectory', 'createDirectory'],
};

/** The system's file dialogs. Left to itself, Electron would start each in the folder for downloads. */
export class FileDialogs {
  private readonly electron: Electron;
  private readonly window: BrowserWindow;
  private folder: string;

  constructor(electron: Electron, window: BrowserWindow) {
    this.electron = electron;
    this.window = window;
    this.folder = electron.app.getPath('home');
  }

  /** The next dialog starts beside this file. */
  follow(path: string): void {
    this.folder = dirname(path);
  }

  /** Empty if the user cancels. */
  async pick(request: FileRequest): Promise<string[]> {
    const paths = await this.show(request);
    if (paths.length > 0) this.follow(paths[0]);
    return paths;
  }

  private async show(request: FileRequest): Promise<string[]> {
    const { title, mode, extensions, defaultPath = '' } = request;
    const [{ dialog }, window] = [this.electron, this.window];
    const options = { title, filters: filters(extensions), defaultPath: resolve(this.folder, defaultPath) };
    if (mode === 'save') {
      const { canceled, filePath } = await dialog.showSaveDialog(window, {
        ...options,
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      });
      if (canceled || !filePath) return [];
      if (!extensions || extname(filePath)) return [filePath];
      // Not every system adds the extension. The dialog has then not asked about replacing the file that has it.
      const path = `${filePath}.${extensions[0]}`;
      return existsSync(path) ? this.show({ ...request, defaultPath: path }) : [path];
    }
    const { canceled, filePaths } = await dialog.showOpenDialog(window, { ...options, properties: PROPERTIES[mode] });
    return canceled ? [] : filePaths;
  }
}

function filters(extensions: string[] = []): FileFilter[] {
  if (extensions.length === 0) return [];
  return [
    { name: extensions.map((extension) => `.${extension}`).join(', '), extensions },
    { name: 'All files', extensions: ['*'] },
  ];
}
