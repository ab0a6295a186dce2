// The folders that the workbench may use.
import { lstatSync, mkdirSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { ifPossible } from '../../store/drafts.ts';
import { attempt, isWithin } from '../files.ts';

export class OutsideError extends InputError {}

export interface Listing {
  path: string;
  /** Absent at the top. */
  parent?: string;
  entries: { name: string; path: string; isFolder: boolean; size: number }[];
}

type NamedFile = { path: string; kind: 'gds' | 'layerMap' };

export class Folder {
  /** What a relative path starts from. */
  readonly home: string;
  /** Nothing beyond it is read or written. Undefined on the desktop, where the user's own rights are the limit. */
  readonly root: string | undefined;
  /** The layout that the command line names, and its layer map. They may be read wherever they lie. */
  named: readonly NamedFile[];

  constructor(home: string, root?: string, named: readonly NamedFile[] = []) {
    this.named = named;
    this.root = root && attempt(root, 'serve it', 'Give a folder that exists.', () => realpathSync(root));
    this.home = this.root ?? resolve(home);
  }

  resolve(path: string): string {
    const full = resolve(this.home, path);
    if (this.root === undefined) return full;
    const real = this.allowed(full);
    if (real === undefined)
      throw new OutsideError(path, `this is outside the served folder, ${this.root}.`, 'Serve another with --root.');
    return real;
  }

  toRead(path: string): string {
    return this.named.some((file) => file.path === path) ? path : this.resolve(path);
  }

  /** Whether the file exists, and may be used. */
  has(path: string): boolean {
    const real = this.allowed(path);
    return real !== undefined && exists(real);
  }

  list(path: string): Listing {
    const folder = this.resolve(path);
    const names = attempt(path, 'list it', 'Choose another folder.', () => readdirSync(folder));
    const entries = names.flatMap((name) => {
      const real = name.startsWith('.') ? undefined : this.allowed(join(folder, name));
      const stats = real !== undefined && statSync(real, { throwIfNoEntry: false });
      return stats ? [{ name, path: join(folder, name), isFolder: stats.isDirectory(), size: stats.size }] : [];
    });
    entries.sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || a.name.localeCompare(b.name));
    return {
      path: folder,
      parent: [this.root, dirname(folder)].includes(folder) ? undefined : dirname(folder),
      entries,
    };
  }

  /** Makes a folder, and lists it. */
  make(parent: string, name: string): Listing {
    const refusal = (why: string): InputError => new InputError(name || 'The new folder', why, 'Type another name.');
    if (name.trim() === '') throw refusal('it needs a name.');
    if (/[/\\\p{Cc}]/u.test(name)) throw refusal("a folder's name cannot have a slash or a control character.");
    if (name.startsWith('.')) throw refusal('a name that starts with a dot is hidden from this list.');
    const path = join(this.resolve(parent), name);
    if (exists(path)) throw refusal('a file or folder of this name is already there.');
    attempt(name, 'make this folder', 'Choose another name or place.', () => mkdirSync(path));
    return this.list(path);
  }

  /** The path with its links followed, if that may be used. */
  private allowed(path: string): string | undefined {
    const real = followed(path);
    return real !== undefined && isWithin(this.root ?? real, real) ? real : undefined;
  }
}

/** The path with every link followed, as far as it exists. Undefined if a link leads nowhere, since writing would follow it. */
function followed(path: string): string | undefined {
  try {
    return realpathSync(path);
  } catch {
    if (dirname(path) === path || exists(path)) return undefined;
    const parent = followed(dirname(path));
    return parent && join(parent, basename(path));
  }
}

const exists = (path: string): boolean => ifPossible(() => lstatSync(path)) !== undefined;
