// Two releases of a library, and how a cell differs between them.
import type { Outcome } from '../../base/errors.ts';
import type { CellAccess } from '../../db/access.ts';
import type { Cell, Shape } from '../../db/cell.ts';
import type { Library } from '../../db/library.ts';
import type { Rules } from '../../db/rules.ts';
import type { CellViolation } from '../../db/violation.ts';
import type { Rect } from '../../geometry/rect.ts';

export const EDGE_TABLE = 'edge spacing table';

export interface Pair<T> {
  old: T;
  new: T;
}

/** A library as it is exported, and what the check finds in it. */
export interface Release extends Library {
  name: string;
  rules: Rules;
  hasGds: boolean;
  /** All that the LEF states outside its macros, by keys such as `layer M1`. */
  statements: Record<string, string>;
  cells: CellState[];
  unchecked: string[];
}

export interface CellState extends Cell {
  /** What its macro and its pins state beside their shapes, such as `SYMMETRY` or `pin A DIRECTION`. */
  statements: Record<string, string>;
  /** Its GDSII on the layers that the rules do not name. */
  devices: (Shape & { key: string })[];
  /** Where its GDSII has each label. */
  labels: Record<string, string>;
  /** Of a block with GDSII: a digest of each layer. */
  digests?: Record<string, string>;
  /** Pairs of features that are too close on one mask, native or not. */
  conflicts: CellViolation[];
  /** All others. */
  violations: CellViolation[];
  /** Counted only if the cell or the rules differ. */
  access?: Outcome<CellAccess>;
}

/** `of` is a pin, the obstructions, or the GDSII. */
export interface AreaChange {
  layer: string;
  of: string;
  /** The mask that the areas have gone to, or have left. */
  mask?: number;
  added: Rect[];
  removed: Rect[];
}

/** A cell that is only `old` has been removed, and one that is only `new` has been added. */
export interface CellDiff extends Partial<Pair<CellState>> {
  name: string;
  /** In its size, class, pins and the like: a sentence each. */
  properties: string[];
  shapes: AreaChange[];
  /** Metal of both releases that has changed its mask, and the trim cuts and stitches. */
  masks: AreaChange[];
}
