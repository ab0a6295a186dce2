// Verifies a coloured library from its geometry: each cell, and every two that may meet.
import { compact, mostCommon, sum } from '../../base/collections.ts';
import { listOf, plural } from '../../base/text.ts';
import { isStandardCell, marksOf } from '../../db/cell.ts';
import type { Cell } from '../../db/cell.ts';
import { rowSite } from '../../db/library.ts';
import type { Library } from '../../db/library.ts';
import { maskCount, ruleLayers } from '../../db/rules.ts';
import type { Rules } from '../../db/rules.ts';
import { layerNamed } from '../../db/technology.ts';
import type { Technology } from '../../db/technology.ts';
import type { CellViolation } from '../../db/violation.ts';
import { checkCell } from '../cell/deck.ts';
import type { CheckedCell } from '../cell/deck.ts';
import { checkCellLayout, mergedViolations } from '../cell/layout.ts';
import type { CellExtras } from '../cell/layout.ts';
import { tipViolations } from '../cell/tips.ts';
import { uncheckedRules } from '../layout/stack.ts';
import { EdgeTable } from './edge-table.ts';
import { checkEdgeSpacing } from './edges.ts';
import { checkNeighbours } from './neighbours.ts';
import { checkOutlines } from './outlines.ts';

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

/**
 * A track is mandrel or not along its whole length, so every cell must count its tracks from the same mask. A variant may
 * be meant for the other tracks, and is judged where it is placed.
 */
function trackViolations(all: readonly CheckedCell[], layer: string): CellViolation[] {
  const cells = all.filter(
    ({ cell }) => !all.some((other) => other.cell !== cell && other.cell.name === cell.equivalentTo),
  );
  const usual = mostCommon(cells.flatMap(({ firstTrackMask }) => firstTrackMask ?? []));
  const other = cells.find(({ firstTrackMask }) => firstTrackMask === usual)?.cell.name;
  const message = `Its wires put the first ${layer} track on the other mask than the library's, which is ${usual}.`;
  return cells
    .filter(({ firstTrackMask }) => (firstTrackMask ?? usual) !== usual)
    .map(({ cell }) => ({ cell: cell.name, other, rule: 'mask', layer, message, where: [] }));
}

// What a verdict on a library leaves out, and what is worth knowing though it breaks no rule.

function inCells(cells: readonly CheckedCell[], text: string, applies: (one: CheckedCell) => unknown): string | false {
  const names = cells.filter(applies).map(({ cell }) => cell.name);
  return names.length > 0 && `${text}, in ${plural(names.length, 'cell')}: ${listOf(names)}.`;
}

const hasMasks = ({ features }: CheckedCell): boolean => features.some(({ masks }) => masks.length > 0);

function libraryNotes(
  cells: readonly CheckedCell[],
  violations: readonly CellViolation[],
  technology: Technology,
  { pins }: Rules,
): string[] {
  const stitched = new Set(cells.flatMap(({ cell }) => (marksOf(cell, 'stitch').length > 0 ? cell.name : [])));
  return compact([
    inCells(
      cells,
      'Without FIXEDMASK a placer may swap the masks, rails included',
      (checked) => !checked.cell.fixedMask && hasMasks(checked),
    ),
    cells.some(hasMasks) &&
      (layerNamed(technology, pins.layer)?.masks ?? 1) < maskCount(pins) &&
      `Layer ${pins.layer} does not declare its masks: other tools need "MASK ${maskCount(pins)} ;" in it.`,
    violations.some(({ rule, layer, other }) => rule === 'mask' && layer === pins.layer && !other) &&
      `The rules give ${pins.layer} ${maskCount(pins)} masks. --masks gives another number.`,
    violations.some(({ rule, cell }) => rule === 'stitch' && stitched.has(cell)) &&
      'The library has stitches, which SADP cannot print. For LELE, --allow-stitches verifies them.',
  ]);
}

/** Where a placement is checked too, there are no `edges` to check, and that check names the rules that it leaves out. */
function libraryUnchecked(
  all: readonly CheckedCell[],
  { cells: macros, technology }: Library,
  { pins, access }: Rules,
  { isChosen, edges, hasTable }: { isChosen: (cell: string) => boolean; edges: boolean; hasTable: boolean },
): string[] {
  const cells = all.filter(({ cell }) => isChosen(cell.name));
  const least = all.reduce((margin, checked) => Math.min(margin, rowMargin(checked)), Infinity);
  const blocks = macros.filter((cell) => !isStandardCell(cell) && isChosen(cell.name)).map(({ name }) => name);
  const used = new Set(cells.flatMap(({ stack }) => stack.layouts.map(({ layer }) => layer.name)));
  const ofLibraryAlone = [
    !hasTable && 'The masks of cells side by side, since the library has no edge spacing table.',
    inCells(
      cells,
      `Conflicts on ${pins.layer} with the row above or below, which only a placement shows`,
      (checked) => rowMargin(checked) + least < pins.sameMaskSpacing,
    ),
    blocks.length > 0 && `The macros that are no standard cells: ${listOf(blocks)}.`,
    inCells(cells, 'The layers on which a shape is slanted', ({ stack }) => stack.slanted.length > 0),
    (pins.tipToSide ?? pins.tipToTip) !== undefined && `The deck's room for tips on ${pins.layer}, between two cells.`,
    ...uncheckedRules(technology, used),
  ];
  return compact([
    inCells(
      cells,
      `The deck's line-end rules on ${access.layer} wires that have no masks`,
      ({ hasUncoloredWires }) => hasUncoloredWires,
    ),
    !!layerNamed(technology, pins.layer)?.rules.keepOuts.length &&
      `LEF58_EOLKEEPOUT on ${pins.layer} among the cells' own shapes: it binds a router there, and the deck's keys bind the cells.`,
    ...(edges ? ofLibraryAlone : []),
  ]);
}

/** How near a cell's features come to its top or bottom, rails aside. */
function rowMargin({ cell, features }: CheckedCell): number {
  return features.reduce(
    (margin, { rail, bounds }) => (rail ? margin : Math.min(margin, bounds[1], cell.height - bounds[3])),
    Infinity,
  );
}
