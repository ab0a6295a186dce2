// What the workbench has open.
import { InputError } from '../../base/errors.ts';
import { Pool } from '../jobs/pool.ts';
import type { Folder } from './folder.ts';
import { OpenLibrary } from './open-library.ts';
import { readPreferences, savePreferences } from './preferences.ts';
import type { LibraryView } from './views.ts';

export interface Pools {
  /** For jobs on the whole library. */
  batch: Pool;
  /** For the cell that is being edited. It must not wait for the library's jobs, nor its colouring for its pin access. */
  access: Pool;
  coloring: Pool;
}

const MAX_RECENT = 8;

export class Session {
  readonly folder: Folder;
  readonly pools: Pools = { batch: new Pool(), access: new Pool(1), coloring: new Pool(1) };
  library: OpenLibrary | undefined;
  /** The design that the command line names. */
  firstDesign: string | undefined;
  /** By viewer: the state of the library that it shows. */
  private readonly shown = new Map<string, string>();

  constructor(folder: Folder) {
    this.folder = folder;
  }

  /** The library that was open stays so if this one cannot be read. */
  open(path: string): LibraryView {
    const library = new OpenLibrary(path);
    this.closeLibrary();
    this.library = library;
    const recent = [path, ...readPreferences(this.folder).recent.filter((other) => other !== path)];
    savePreferences(this.folder, { recent: recent.slice(0, MAX_RECENT) });
    return library.view();
  }

  /** The library as its file has it now. */
  view(path: string): LibraryView {
    const library = this.named(path);
    return library.file.isCurrent() ? library.view() : this.open(library.file.path);
  }

  /** Nothing is changed, computed or exported from a library that is no longer the one that the user sees. */
  using(path: string, viewer?: string): OpenLibrary {
    const library = this.named(path);
    const { file } = library;
    file.requireCurrent();
    if (viewer === undefined) return library;
    if ((this.shown.get(viewer) ?? file.state) !== file.state)
      throw new InputError(path, 'another window has changed the library.', 'Open it again.');
    this.shows(viewer, library);
    return library;
  }

  /** The viewer has the library as it is now. */
  shows(viewer: string, library: OpenLibrary): void {
    this.shown.set(viewer, library.file.state);
  }

  /** Each call names its library, so that an edit from one window never lands in the library of another. */
  private named(path: string): OpenLibrary {
    const resolved = this.folder.resolve(path);
    if (this.library?.file.path === resolved) return this.library;
    if (this.library) throw new InputError(path, 'another window has opened another library.', 'Open this one again.');
    this.open(resolved);
    return this.library!;
  }

  closeLibrary(): void {
    this.library?.close();
    this.library = this.firstDesign = undefined;
  }

  async close(): Promise<void> {
    this.closeLibrary();
    await Promise.all([this.pools.batch, this.pools.access, this.pools.coloring].map((pool) => pool.close()));
  }
}
