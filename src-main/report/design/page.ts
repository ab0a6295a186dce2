// What the pages of `legalize` and `check` show of a placement.
import type { Markup } from '../../base/markup.ts';
import type { Cell } from '../../db/cell.ts';
import type { Instance } from '../../db/design.ts';
import { heightOf, widthOf } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { scenePicture } from '../parts.ts';
import { dieScene } from './die.ts';
import type { JudgedDesign } from './json.ts';

const DIE_PIXELS = 540;

export function diePicture(
  caption: string,
  { design, verdict }: JudgedDesign,
  cells: readonly Cell[],
  bounds: Rect,
  isChanged?: (instance: Instance) => boolean,
): Markup {
  const conflicts = [...verdict.conflicts.centres, ...verdict.accessConflicts.centres];
  const pixel = Math.max(widthOf(bounds), heightOf(bounds)) / DIE_PIXELS;
  return scenePicture(caption, dieScene(design, cells, bounds, conflicts, isChanged), pixel);
}
