import type { Library } from '../../db/library.ts';
import type { Deck } from '../../db/rules.ts';
import type { CellViolation } from '../../db/violation.ts';
import type { Layouts } from '../../formats/gds/layouts.ts';
import type { Lef } from '../../formats/lef/read.ts';

/** A library's files as they were read, and the cells and the deck that follow from them. */
export interface LoadedLibrary {
  lef: Lef;
  layouts?: Layouts;
  library: Library;
  deck: Deck;
  /** The names of the LEF and GDSII files. */
  files: string[];
  notes: string[];
  /** Those of the notes that are about the run, and so hold for any design. */
  runNotes?: string[];
  /** Shorts, opens and the like that edits have brought in. Only the imported cells can show them. */
  editViolations?: CellViolation[];
}
