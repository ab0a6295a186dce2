// What the renderer is told of the open library. Lengths are in model units, but for those of a rules file.
import type { Cell } from '../../db/cell.ts';
import type { CellEdit } from '../../db/edit.ts';
import type { Move } from '../../db/moves.ts';
import type { Deck } from '../../db/rules.ts';
import type { Site, Technology } from '../../db/technology.ts';
import type { RulesJson } from '../../formats/rules/schema.ts';
import type { History } from '../../store/edit-log.ts';
import type { StoredFile } from '../../store/library-file.ts';

export interface LibraryView {
  path: string;
  files: string[];
  /** With the rules and the layer map. */
  stored: StoredFile[];
  notes: string[];
  deck: Deck;
  rulesJson: RulesJson;
  site: Site;
  technology: Technology;
  /** As imported. */
  cells: Cell[];
  edits: [cell: string, edit: CellEdit][];
  designs: string[];
  history: History;
}

/** What a command, an undo or a redo changed. */
export interface Update {
  label?: string;
  history: History;
  cells?: [cell: string, edit: CellEdit | null][];
  design?: { name: string; moves: Move[] };
  /** After a change of rules, which can change everything. */
  library?: LibraryView;
  /** After a change of files, after which the views start afresh. */
  reopened?: LibraryView;
  /** What was asked for and not done. */
  warnings?: string[];
}
