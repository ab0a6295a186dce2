// The libraries that the workbench has open, and what each window shows of them.
import { InputError } from '../../base/errors.ts';
import { parseViewer } from '../../base/viewer.ts';
import type { Origin } from '../../store/origins.ts';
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
/** A tab may go without closing its library, so those that were used longest ago are closed for it. */
const MAX_OPEN = 4;

/** The library is no longer the one that the caller shows. */
export class Outdated extends InputError {
  constructor(path: string, by: 'window' | 'program') {
    super(path, `another ${by} has changed the library.`, 'Close any dialog, and this window catches up.');
  }
}

interface Shown {
  path: string;
  viewer: string;
  state: string;
}

export class Session {
  readonly folder: Folder;
  readonly pools: Pools = { batch: new Pool(), access: new Pool(1), coloring: new Pool(1) };
  /** The design that the command line names. */
  firstDesign: string | undefined;
  /** By path, with the one that was used last at the end. */
  private readonly libraries = new Map<string, OpenLibrary>();
  private lastOpened: string | undefined;
  /** By window. */
  private readonly shown = new Map<string, Shown>();

  constructor(folder: Folder) {
    this.folder = folder;
  }

  /** The one that a new window shows. */
  get library(): OpenLibrary | undefined {
    return this.lastOpened === undefined ? undefined : this.libraries.get(this.lastOpened);
  }

  /** Of every open library. No output may replace them. */
  origins(): Origin[] {
    return [...this.libraries.values()].flatMap((library) => library.origins());
  }

  open(path: string): LibraryView {
    const view = this.view(path);
    [this.lastOpened, this.firstDesign] = [view.path, undefined];
    const recent = [view.path, ...readPreferences(this.folder).recent.filter((other) => other !== view.path)];
    savePreferences(this.folder, { recent: recent.slice(0, MAX_RECENT) });
    return view;
  }

  /** The library as its file has it now. If that is as it was, the jobs and results of other windows stay. */
  view(path: string): LibraryView {
    const library = this.named(path);
    return (library.file.isCurrent() ? library : this.hold(new OpenLibrary(library.file.path))).view();
  }

  /** Nothing is changed, computed or exported from a library that is no longer the one that the user sees. */
  using(path: string, viewer?: string): OpenLibrary {
    const library = this.named(path);
    const { file } = library;
    if (!file.isCurrent()) throw new Outdated(path, 'program');
    if (viewer === undefined) return library;
    const { window, since } = parseViewer(viewer);
    const shown = this.shown.get(window);
    const state = shown?.viewer === viewer && shown.path === file.path ? shown.state : (since ?? file.state);
    if (state !== file.state && since !== file.state) throw new Outdated(path, 'window');
    this.shows(viewer, library);
    return library;
  }

  /** The viewer has the library as it is now. */
  shows(viewer: string, { file }: OpenLibrary): void {
    this.shown.set(parseViewer(viewer).window, { path: file.path, viewer, state: file.state });
  }

  /** The library stays open for any other window that shows it. */
  leave(path: string, viewer: string): void {
    const [resolved, { window }] = [this.folder.resolve(path), parseViewer(viewer)];
    if (this.shown.get(window)?.path === resolved) this.shown.delete(window);
    if (![...this.shown.values()].some((other) => other.path === resolved)) this.release(resolved);
  }

  closeLibraries(): void {
    for (const path of this.libraries.keys()) this.release(path);
    this.shown.clear();
  }

  /** Each call names its library, so that an edit from one window never lands in the library of another. */
  private named(path: string): OpenLibrary {
    const resolved = this.folder.resolve(path);
    return this.hold(this.libraries.get(resolved) ?? new OpenLibrary(resolved));
  }

  private hold(library: OpenLibrary): OpenLibrary {
    const { path } = library.file;
    if (this.libraries.get(path) === library) this.libraries.delete(path);
    else this.release(path, new Outdated(path, 'window'));
    this.libraries.set(path, library);
    for (const oldest of [...this.libraries.keys()].slice(0, -MAX_OPEN)) this.release(oldest);
    return library;
  }

  private release(path: string, reason?: Error): void {
    this.libraries.get(path)?.close(reason);
    this.libraries.delete(path);
  }

  async close(): Promise<void> {
    this.closeLibraries();
    await Promise.all([this.pools.batch, this.pools.access, this.pools.coloring].map((pool) => pool.close()));
  }
}
