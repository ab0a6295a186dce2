// All that `prepare` finds out about a library.
import type { AccessOptions, CellAccess, PinResult } from './access.ts';
import type { Cell } from './cell.ts';
import { minBy } from './collections.ts';
import type { AbutmentTable, CellColoring, ChosenColoring, Conflict, RailMasks } from './coloring.ts';
import type { LibraryRepair } from './cures.ts';
import type { Outcome } from './errors.ts';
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
  repair?: LibraryRepair;
}

export const exportedConflicts = ({ conflicts, chosen }: ChosenColoring): Conflict[] => conflicts[chosen];

export const validShare = ({ valid, combinations }: Pick<CellAccess, 'valid' | 'combinations'>): number =>
  combinations > 0 ? valid / combinations : 0;

export const validHitPoints = ({ hitPoints }: PinResult): number =>
  hitPoints.filter(({ directions }) => directions.length === 2).length;

export const weakestPin = ({ pins }: CellAccess): PinResult | undefined =>
  minBy(pins, (pin) => validHitPoints(pin) + Math.max(0, ...pin.hitPoints.map(({ score }) => score)) / 2);
