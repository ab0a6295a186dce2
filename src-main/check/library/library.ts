// Verifies a coloured library from its geometry: each cell, and every two that may meet.
import { mostCommon, sum } from '../../base/collections.ts';
import { isStandardCell, marksOf } from '../../db/cell.ts';
import type { Cell } from '../../db/cell.ts';
import { rowSite } from '../../db/library.ts';
import type { Library } from '../../db/library.ts';
import { ruleLayers } from '../../db/rules.ts';
import type { Rules } from '../../db/rules.ts';
import type { CellViolation } from '../../db/violation.ts';
import { checkCell } from '../cell/deck.ts';
import type { CheckedCell } from '../cell/deck.ts';
import { checkCellLayout, mergedViolations } from '../cell/layout.ts';
import type { CellExtras } from '../cell/layout.ts';
import { tipViolations } from '../cell/tips.ts';
import { EdgeTable } from './edge-table.ts';
import { checkEdgeSpacing } from './edges.ts';
import { checkNeighbours } from './neighbours.ts';
import { checkOutlines } from './outlines.ts';
import { libraryNotes, libraryUnchecked } from './unchecked.ts';

export interface LibraryVerdict {
  checked: number;
  violations: CellViolation[];
  nativeConflicts: CellViolation[];
  cuts: number;
  stitches: number;
  notes: string[];
  /** What could not be checked, a sentence each. */
  unchecked: string[];
}

export interface LibraryScope {
  /** Violations are listed for the chosen cells. */
  isChosen?: (cell: string) => boolean;
  /** False where a placement is checked as well, which shows the cells that really meet. */
  edges?: boolean;
  /** The cells in which a feature may be on two masks. */
  mayStitch?: (cell: Cell) => boolean;
  extrasOf?: (cell: Cell) => CellExtras;
}

export function checkLibrary(
  library: Library,
  rules: Rules,
  scope: LibraryScope = {},
): LibraryVerdict & { unprovedPins: string[] } {
  const { isChosen = () => true, edges = true, mayStitch, extrasOf } = scope;
  const { technology } = library;
  const cells = library.cells.filter(isStandardCell).map((cell): CheckedCell => {
    const masks = checkCell(cell, rules, mayStitch?.(cell));
    const { violations, ...layout } = checkCellLayout(cell, technology, ruleLayers(rules), extrasOf?.(cell));
    const tips = mergedViolations(tipViolations(layout.stack, rules.pins));
    return { cell, ...layout, ...masks, violations: [...violations, ...tips, ...masks.violations] };
  });
  const site = rowSite(library);
  // A site that the LEF does not define is a guess, so no distance is rounded up to it.
  const table = new EdgeTable(technology.edgeSpacing, technology.sites.includes(site) ? site.width : 1);
  const hasTable = technology.edgeSpacing.length > 0 || cells.some(({ cell }) => cell.edgeTypes.length > 0);
  const colored = cells.filter(({ features }) => features.every(({ masks }) => masks.length === 1));
  const found = [
    ...cells.flatMap(({ cell, violations }) => violations.map((violation) => ({ cell: cell.name, ...violation }))),
    ...checkOutlines(library),
    ...railViolations(cells, rules.pins.layer),
    ...trackViolations(cells, rules.access.layer),
    ...(edges ? checkNeighbours(cells, table, site, rules) : []),
    ...(edges && hasTable ? checkEdgeSpacing(colored, table, site, rules.pins) : []),
  ].filter(({ cell }) => isChosen(cell));

  const chosen = cells.filter(({ cell }) => isChosen(cell.name));
  const violations = found.filter(({ native }) => !native);
  return {
    checked: chosen.length,
    cuts: sum(chosen.map(({ cell }) => marksOf(cell, 'cut').length)),
    stitches: sum(chosen.map(({ stitches }) => stitches)),
    violations,
    nativeConflicts: found.filter(({ native }) => native),
    notes: libraryNotes(chosen, violations, technology, rules),
    unchecked: libraryUnchecked(cells, library, rules, { isChosen, edges, hasTable }),
    unprovedPins: cells.flatMap(({ cell, unprovedPins }) => unprovedPins.map((pin) => `${pin} of ${cell.name}`)),
  };
}

/** A rail is one feature along its whole row, so every cell must give it the same mask. */
function railViolations(cells: readonly CheckedCell[], layer: string): CellViolation[] {
  return (['ground', 'power'] as const).flatMap((supply) => {
    const rails = cells.flatMap(({ cell, features }) =>
      features.filter(({ rail, masks }) => rail === supply && masks.length === 1).map((rail) => ({ cell, ...rail })),
    );
    const usual = mostCommon(rails.map(({ masks }) => masks[0]));
    const other = rails.find(({ masks }) => masks[0] === usual)?.cell.name;
    return rails
      .filter(({ masks }) => masks[0] !== usual)
      .map(({ cell, masks, bounds }) => ({
        cell: cell.name,
        other,
        rule: 'rails',
        layer,
        message: `Its ${supply} rail is on mask ${masks[0]}, but the library's is on mask ${usual}.`,
        where: [bounds],
      }));
  });
}

/** A track is mandrel or not along its whole length, so every cell must count its tracks from the same mask. */
function trackViolations(cells: readonly CheckedCell[], layer: string): CellViolation[] {
  const usual = mostCommon(cells.flatMap(({ firstTrackMask }) => firstTrackMask ?? []));
  const other = cells.find(({ firstTrackMask }) => firstTrackMask === usual)?.cell.name;
  const message = `Its wires put the first ${layer} track on the other mask than the library's, which is ${usual}.`;
  return cells
    .filter(({ firstTrackMask }) => (firstTrackMask ?? usual) !== usual)
    .map(({ cell }) => ({ cell: cell.name, other, rule: 'mask', layer, message, where: [] }));
}
