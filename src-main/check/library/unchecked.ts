// What a verdict on a library leaves out, and what is worth knowing though it breaks no rule.
import { compact } from '../../base/collections.ts';
import { listOf, plural } from '../../base/text.ts';
import { isStandardCell, marksOf } from '../../db/cell.ts';
import type { Library } from '../../db/library.ts';
import type { Rules } from '../../db/rules.ts';
import { layerNamed } from '../../db/technology.ts';
import type { Technology } from '../../db/technology.ts';
import type { CellViolation } from '../../db/violation.ts';
import type { CheckedCell } from '../cell/deck.ts';
import { uncheckedRules } from '../layout/stack.ts';

function inCells(
  cells: readonly CheckedCell[],
  text: string,
  applies: (checked: CheckedCell) => unknown,
): string | false {
  const names = cells.filter(applies).map(({ cell }) => cell.name);
  return names.length > 0 && `${text}, in ${plural(names.length, 'cell')}: ${listOf(names)}.`;
}

const hasMasks = ({ features }: CheckedCell): boolean => features.some(({ masks }) => masks.length > 0);

export function libraryNotes(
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
      (layerNamed(technology, pins.layer)?.masks ?? 1) < 2 &&
      `Layer ${pins.layer} does not declare its masks: other tools need "MASK 2 ;" in it.`,
    violations.some(({ rule, cell }) => rule === 'stitch' && stitched.has(cell)) &&
      'The library has stitches, which SADP cannot print. For LELE, --allow-stitches verifies them.',
  ]);
}

/** Where a placement is checked too, there are no `edges` to check, and that check names the rules that it leaves out. */
export function libraryUnchecked(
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
