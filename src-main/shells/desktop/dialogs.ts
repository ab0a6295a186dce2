import type { BrowserWindow, FileFilter, OpenDialogOptions } from 'electron';
import type { FileRequest } from '../../api/workbench/protocol.ts';
import type { Electron } from './electron.ts';

const PROPERTIES: Record<Exclude<FileRequest['mode'], 'save'>, OpenDialogOptions['properties']> = {
  file: ['openFile'],
  files: ['openFile', 'multiSelections'],
  folder: ['openDirectory', 'createDirectory'],
};

export async function pick({ dialog }: Electron, window: BrowserWindow, request: FileRequest): Promise<string[]> {
  const { title, mode, extensions, defaultPath } = request;
  // Electron may refuse an option that is present but undefined.
  const options = { title, filters: filters(extensions), ...(defaultPath && { defaultPath }) };
  if (mode === 'save') {
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      ...options,
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    return canceled ? [] : [filePath];
  }
  const { canceled, filePaths } = await dialog.showOpenDialog(window, { ...options, properties: PROPERTIES[mode] });
  return canceled ? [] : filePaths;
}

function filters(extensions: string[] = []): FileFilter[] {
  if (extensions.length === 0) return [];
  return [
    { name: extensions.map((extension) => `.${extension}`).join(', '), extensions },
    { name: 'All files', extensions: ['*'] },
  ];
}
