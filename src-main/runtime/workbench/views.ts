// What the renderer is told of the open library. Lengths are in model units, but for those of a rules file.
import type { CellEdit } from '../../db/edit.ts';
import type { Library } from '../../db/library.ts';
import type { Move } from '../../db/moves.ts';
import type { Routes } from '../../db/routes.ts';
import type { Site } from '../../db/technology.ts';
import type { Waiver } from '../../db/verdict.ts';
import type { RulesJson } from '../../formats/rules/schema.ts';
import type { History } from '../../store/edit-log.ts';
import type { StoredFile } from '../../store/library-file.ts';
import type { LoadedLibrary } from '../library/loaded.ts';

/** Its `cells` are as imported. */
export interface LibraryView extends Library, Pick<LoadedLibrary, 'files' | 'notes' | 'deck'> {
  path: string;
  /** Differs after each change. */
  state: string;
  /** With the rules and the layer map. */
  stored: StoredFile[];
  rulesJson: RulesJson;
  site: Site;
  edits: [cell: string, edit: CellEdit][];
  designs: string[];
  waivers: Waiver[];
  history: History;
}

/** What a command, an undo or a redo changed. */
export interface Update {
  label?: string;
  history: History;
  cells?: [cell: string, edit: CellEdit | null][];
  design?: { name: string; moves: Move[] };
  routes?: { design: string; now: Routes };
  /** All that the library has, after a change of them. */
  waivers?: Waiver[];
  /** After a change of rules, which can change everything. */
  library?: LibraryView;
  /** After a change of files, after which the views start afresh. */
  reopened?: LibraryView;
  /** What was asked for and not done. */
  warnings?: string[];
}
