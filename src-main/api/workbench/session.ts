// What the workbench has open.
import type { Sources } from '../../formats/report/sources.ts';
import { Pool } from '../../jobs/pool.ts';
import { InputError } from '../../model/errors.ts';
import { Analyst } from './analyst.ts';
import type { Pools } from './analyst.ts';
import type { Folder } from './folder.ts';
import type { MaskRun } from './mask-run.ts';
import { OpenDesign } from './open-design.ts';
import { OpenLibrary } from './open-library.ts';
import type { Snapshot } from './open-library.ts';
import { readPreferences, savePreferences } from './preferences.ts';
import type { LibraryView } from './views.ts';

export interface Opened {
  library: OpenLibrary;
  analyst: Analyst;
  /** One design is held in memory at a time. */
  design?: OpenDesign;
  /** The last that were made, and the cells that they are of, unless they are of a GDSII. */
  masks?: { run: MaskRun; sources: Sources; of?: Snapshot };
}

const MAX_RECENT = 8;

export class Session {
  readonly folder: Folder;
  readonly pools: Pools = { batch: new Pool(), access: new Pool(1), coloring: new Pool(1) };
  opened: Opened | undefined;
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
    this.opened = { library, analyst: new Analyst(library, this.pools) };
    const recent = [path, ...readPreferences(this.folder).recent.filter((other) => other !== path)];
    savePreferences(this.folder, { recent: recent.slice(0, MAX_RECENT) });
    return library.view();
  }

  /** The library as its file has it now. */
  view(path: string): LibraryView {
    const { library } = this.named(path);
    return library.file.isCurrent() ? library.view() : this.open(library.file.path);
  }

  /** Nothing is changed, computed or exported from a library that is no longer the one that the user sees. */
  using(path: string, viewer?: string): Opened {
    const opened = this.named(path);
    const { file } = opened.library;
    file.requireCurrent();
    if (viewer === undefined) return opened;
    if ((this.shown.get(viewer) ?? file.state) !== file.state)
      throw new InputError(path, 'another window has changed the library.', 'Open it again.');
    this.shows(viewer, opened);
    return opened;
  }

  /** The viewer has the library as it is now. */
  shows(viewer: string, { library }: Opened): void {
    this.shown.set(viewer, library.file.state);
  }

  /** Each call names its library, so that an edit from one window never lands in the library of another. */
  private named(path: string): Opened {
    const resolved = this.folder.resolve(path);
    if (this.opened?.library.file.path === resolved) return this.opened;
    if (this.opened) throw new InputError(path, 'another window has opened another library.', 'Open this one again.');
    this.open(resolved);
    return this.opened!;
  }

  /** Of the library in use. */
  design(name: string): OpenDesign {
    const opened = this.opened!;
    if (opened.design?.name !== name) opened.design = new OpenDesign(opened.library, name);
    return opened.design;
  }

  closeLibrary(): void {
    this.opened?.library.close();
    this.opened = this.firstDesign = undefined;
  }

  async close(): Promise<void> {
    this.closeLibrary();
    await Promise.all([this.pools.batch, this.pools.access, this.pools.coloring].map((pool) => pool.close()));
  }
}
