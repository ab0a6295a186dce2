// What passes between the renderer and either shell.
import { z } from 'zod';
import type { Asked } from '../../base/question.ts';
import type { Progress } from '../jobs/context.ts';
import type { FileKind } from './given-files.ts';

export interface Failure {
  /** "outside" is a path beyond the served folder; "outdated" is for a window that has missed a change; "fault" is Sidewall's own. */
  kind: 'input' | 'outside' | 'outdated' | 'cancelled' | 'fault';
  message: string;
  /** Set if the user can confirm the call, and have it carried out anyway. */
  asked?: Asked;
}

/** How a call ends. It travels as one line of JSON. */
export type Answer = { result: unknown; failure?: undefined } | { failure: Failure };

const menuItemSchema = z.object({
  id: z.string(),
  label: z.string(),
  /** Such as "Ctrl+Shift+Z", where Ctrl is Cmd on macOS. The page handles the keys; a menu only shows them. */
  keys: z.string().optional(),
  enabled: z.boolean(),
  checked: z.boolean().optional(),
});

/** A menu has a line between each two groups. */
export const menuSchema = z.object({ label: z.string(), groups: z.array(z.array(menuItemSchema)) });

export const fileRequestSchema = z.object({
  title: z.string(),
  mode: z.enum(['file', 'files', 'folder', 'save']),
  /** Without dots. */
  extensions: z.array(z.string()).optional(),
  defaultPath: z.string().optional(),
});

export type MenuItem = z.output<typeof menuItemSchema>;
export type Menu = z.output<typeof menuSchema>;
export type FileRequest = z.output<typeof fileRequestSchema>;

/** What the flags of a second launch add to the names of its files. */
export interface LaunchFlags {
  /** By path, for the files that a flag names. */
  kinds: Record<string, FileKind>;
  /** "auto" or a preset's name. */
  rules?: string;
  demo?: boolean;
}

/** What Electron's preload script gives the page, as `window.sidewall`. */
export interface DesktopBridge {
  /** Resolves to an `Answer` as JSON. */
  call(id: string, name: string, args: unknown): Promise<string>;
  cancel(id: string): void;
  onProgress(listener: (id: string, progress: Progress) => void): void;
  /** Empty if the user cancels. */
  pick(request: FileRequest): Promise<string[]>;
  /** The path of a dropped `File`. */
  pathOf(file: object): string;
  setMenus(menus: Menu[]): void;
  onCommand(listener: (id: string) => void): void;
  /** Files that the system asks Sidewall to open. */
  onOpen(listener: (paths: string[], flags?: LaunchFlags) => void): void;
  /** Names the open library to the system's list of recent documents. */
  setDocument(path: string): void;
  setTheme(theme: 'light' | 'dark' | 'system'): void;
}
