// The cures for a native conflict. A spread is geometry; a cut or a stitch is a mark that the cell carries.
import { nm } from '../../base/text.ts';
import type { AccessMethod } from '../../db/access.ts';
import type { CellGeometry } from '../../db/cell.ts';
import type { RailMasks } from '../../db/coloring.ts';
import type { CellEdit } from '../../db/edit.ts';
import type { Rules } from '../../db/rules.ts';
import type { Technology } from '../../db/technology.ts';
import type { Rect } from '../../geometry/rect.ts';
import type { Margins } from '../../solve/clearance/margins.ts';

/** In the order in which a repair tries them. */
export const CURE_KINDS = ['spread', 'cut', 'stitch'] as const;
export type CureKind = (typeof CURE_KINDS)[number];

/** SADP has no stitches. */
export const SADP_CURES: readonly CureKind[] = ['spread', 'cut'];

/** LELE has no trim mask to cut with. */
export const LELE_CURES: readonly CureKind[] = ['spread', 'stitch'];

export const CURE_TITLES: Record<CureKind, string> = {
  spread: 'Spread',
  cut: 'Merge and cut',
  stitch: 'Stitch (LELE, not SADP)',
};

export interface Cure {
  kind: CureKind;
  /** The names of the features that it separates, or of the one that it splits. */
  features: string[];
  /** A length: how far metal moves, the edge that a cut exposes to overlay, or the overlap of a stitch. */
  cost: number;
  /** The metal that comes or goes, the cuts, or the overlap. */
  where: Rect[];
  /** How many native conflicts go. */
  cured: number;
}

export interface OfferedCure extends Cure {
  edit: CellEdit;
}

export interface CellRepair {
  /** Native conflicts. */
  before: number;
  after: number;
  cures: Cure[];
  edit: CellEdit;
}

/** What `--repair` did to a library. It lists the cells that had native conflicts. */
export interface LibraryRepair {
  kinds: CureKind[];
  cells: (Omit<CellRepair, 'edit'> & { name: string })[];
}

export const costText = ({ kind, cost }: Pick<Cure, 'kind' | 'cost'>): string =>
  `${nm(cost)} ${{ spread: 'moved', cut: 'of edge exposed', stitch: 'of overlap' }[kind]}`;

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
