import { isStandardCell } from '../model/cell.ts';
import type { Cell } from '../model/cell.ts';
import { mostCommon } from '../model/collections.ts';
import { rowSite } from '../model/library.ts';
import type { Library } from '../model/library.ts';
import type { Rules } from '../model/rules.ts';
import { listOf, plural } from '../model/text.ts';
import { checkCell } from './cell.ts';
import { checkEdgeSpacing } from './edges.ts';
import type { Feature } from './features.ts';
import type { CellFinding } from './finding.ts';

export interface LibraryVerdict {
  checked: number;
  violations: CellFinding[];
  nativeConflicts: CellFinding[];
  /** What the verdict does not cover. */
  notes: string[];
}

/** Verifies a coloured library from its geometry. Findings are listed for the chosen cells. */
export function checkLibrary(
  library: Library,
  rules: Rules,
  isChosen: (cell: string) => boolean = () => true,
): LibraryVerdict {
  const cells = library.cells.filter(isStandardCell).map((cell) => ({ cell, ...checkCell(cell, rules) }));
  const { edgeSpacing } = library.technology;
  const hasTable = edgeSpacing.length > 0 || cells.some(({ cell }) => cell.edgeTypes.length > 0);
  const colored = cells.filter(({ features }) => features.every(({ masks }) => masks.length === 1));
  // Each clash is listed once, under the earlier cell, so the chosen ones go first.
  colored.sort((a, b) => Number(isChosen(b.cell.name)) - Number(isChosen(a.cell.name)));
  const findings = [
    ...cells.flatMap(({ cell, findings }) => findings.map((finding) => ({ cell: cell.name, ...finding }))),
    ...railFaults(cells, rules.pins.layer),
    ...(hasTable ? checkEdgeSpacing(colored, edgeSpacing, rowSite(library).height, rules.pins) : []),
  ].filter(({ cell }) => isChosen(cell));

  const names = (list: readonly Cell[]): string[] => list.map(({ name }) => name).filter(isChosen);
  const others = names(library.cells.filter((cell) => !isStandardCell(cell)));
  const open = names(cells.filter(({ openWiring }) => openWiring).map(({ cell }) => cell));
  const notes = [
    !hasTable && 'The library has no edge spacing table, so nothing is said of cells side by side.',
    others.length > 0 && `Not checked, being no standard cells: ${listOf(others)}.`,
    open.length > 0 &&
      `${rules.access.layer} shapes without a mask are not checked, in ${plural(open.length, 'cell')}: ${listOf(open)}.`,
  ].filter((note) => note !== false);
  return {
    checked: names(cells.map(({ cell }) => cell)).length,
    violations: findings.filter(({ native }) => !native),
    nativeConflicts: findings.filter(({ native }) => native),
    notes,
  };
}

/** A rail is one pattern along its whole row, so every cell must give it the same mask. */
function railFaults(cells: readonly { cell: Cell; features: Feature[] }[], layer: string): CellFinding[] {
  return (['ground', 'power'] as const).flatMap((supply) => {
    const rails = cells.flatMap(({ cell, features }) =>
      features.filter(({ rail, masks }) => rail === supply && masks.length === 1).map((rail) => ({ cell, ...rail })),
    );
    const usual = mostCommon(rails.map(({ masks }) => masks[0]));
    return rails
      .filter(({ masks }) => masks[0] !== usual)
      .map(({ cell, masks, bounds }) => ({
        cell: cell.name,
        rule: 'rails',
        layer,
        message: `Its ${supply} rail is on mask ${masks[0]}, but the library's is on mask ${usual}.`,
        where: [bounds],
      }));
  });
}
