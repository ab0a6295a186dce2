import type { CellAccess } from '../../../db/access.ts';
import type { Cell } from '../../../db/cell.ts';
import type { AbutmentTable, CellColoring } from '../../../db/coloring.ts';
import type { Design, Padding } from '../../../db/design.ts';
import type { Preparation } from '../../../db/preparation.ts';
import type { Rules } from '../../../db/rules.ts';
import { isOwnEdgeType, withoutOwnEdgeTypes } from '../../../db/technology.ts';
import type { Site, Technology } from '../../../db/technology.ts';

export interface Master {
  cell: Cell;
  coloring?: CellColoring;
  access?: CellAccess;
  padding: Padding;
}

/** The masters and the technology have only the user's edge types. `abutment` replaces Sidewall's own. */
export interface LegalizeInput {
  design: Design;
  masters: Master[];
  rules: Rules;
  site: Site;
  technology: Technology;
  abutment: AbutmentTable;
}

export function engineInput(
  design: Design,
  { cells, deck, site, abutment }: Preparation,
  technology: Technology,
  padding?: readonly Padding[],
): LegalizeInput {
  const masters = cells.map(({ exported, coloring, access }, i): Master => ({
    cell: { ...exported, edgeTypes: exported.edgeTypes.filter(({ name }) => !isOwnEdgeType(name)) },
    coloring: coloring.value,
    access: access?.value,
    padding: padding?.[i] ?? [0, 0],
  }));
  return { design, masters, rules: deck.rules, site, technology: withoutOwnEdgeTypes(technology), abutment };
}

export const cellsOf = ({ masters }: LegalizeInput): Cell[] => masters.map(({ cell }) => cell);
