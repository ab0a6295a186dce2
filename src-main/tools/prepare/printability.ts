// Two masks without a conflict do not yet make a cell that SADP can print, so repaired cells go through the mask step.
import { isStandardCell, allShapes, onLayer } from '../../db/cell.ts';
import type { Cell } from '../../db/cell.ts';
import type { Sheet, TargetLayer } from '../../db/masks.ts';
import type { Preparation } from '../../db/preparation.ts';
import { isLele } from '../../db/rules.ts';
import { layerNamed } from '../../db/technology.ts';
import type { Technology } from '../../db/technology.ts';
import type { CellViolation } from '../../db/violation.ts';
import { unprintablePlaces } from '../sadp/index.ts';

function sheetOf(cell: Cell, layer: string): Sheet {
  const shapes = onLayer(allShapes(cell), layer);
  return {
    name: cell.name,
    bounds: [0, 0, cell.width, cell.height],
    rects: shapes.flatMap(({ rects }) => rects),
    masks: shapes.flatMap(({ rects, mask }) => rects.map(() => mask ?? 0)),
  };
}

/** One for each chosen cell that has no conflict, and yet no core and trim masks without errors. Each is taken alone. */
export async function unprintableCells({ cells, deck }: Preparation, technology: Technology): Promise<CellViolation[]> {
  const { pins } = deck.rules;
  if (isLele(pins)) return [];
  const { layer, sameMaskSpacing } = pins;
  const terms = {
    name: layer,
    layer: layerNamed(technology, layer),
    grid: technology.grid,
    sameMaskSpacing,
    notes: [],
  };
  const message = `It has no conflict, but its SADP masks on ${layer} have errors, which "sidewall decompose" shows.`;
  const found: CellViolation[] = [];
  for (const { exported, coloring, access } of cells) {
    const sheet = sheetOf(exported, layer);
    if (!access || !isStandardCell(exported) || coloring.value?.nativeConflicts !== 0 || sheet.rects.length === 0)
      continue;
    const target: TargetLayer = { ...terms, source: 'cells', sheets: [sheet] };
    const where = await unprintablePlaces(sheet, target);
    if (where.length > 0) found.push({ cell: exported.name, rule: 'sadp', layer, message, where });
  }
  return found;
}
