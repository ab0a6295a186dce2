// All that `prepare` finds out about a library.
import type { Outcome } from '../base/errors.ts';
import type { AccessOptions, CellAccess } from './access.ts';
import type { Cell } from './cell.ts';
import type { AbutmentTable, CellColoring, RailMasks } from './coloring.ts';
import type { Deck } from './rules.ts';
import type { EdgeSpacing, Site } from './technology.ts';

export interface PreparedCell {
  imported: Cell;
  exported: Cell;
  coloring: Outcome<CellColoring>;
  /** Absent unless the cell is among those chosen. */
  access?: Outcome<CellAccess>;
  /** On request: the index of the pattern that became part of the cell. */
  promoted?: Outcome<number>;
  geometryChanged: boolean;
  /** The layers on which the LEF and the GDSII differ. */
  viewsDiffer: string[];
}

export interface Preparation {
  deck: Deck;
  options: AccessOptions;
  rails: RailMasks;
  site: Site;
  /** Every cell of the library, in its order. */
  cells: PreparedCell[];
  abutment: AbutmentTable;
  edgeSpacing: EdgeSpacing[];
}
