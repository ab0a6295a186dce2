import type { AccessMethod } from '../../../db/access.ts';
import type { CellGeometry } from '../../../db/cell.ts';
import type { RailMasks } from '../../../db/coloring.ts';
import type { Rules } from '../../../db/rules.ts';
import type { Technology } from '../../../db/technology.ts';
import type { Rect } from '../../../geometry/rect.ts';
import type { Margins } from '../../../solve/clearance/margins.ts';

export interface RepairInput {
  cell: CellGeometry;
  rules: Rules;
  technology: Technology;
  /** Of the whole library. */
  margins: Margins;
  /** Undefined if they are not known. */
  contacts?: Rect[];
  rails: RailMasks;
  /** The one under which the cell is to keep its access. */
  method: AccessMethod;
}
