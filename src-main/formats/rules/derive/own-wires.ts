// The wires that cells draw on the access layer, which show where its tracks are.
import { lefShapes, onLayer, rectsOf } from '../../../db/cell.ts';
import type { Cell } from '../../../db/cell.ts';
import type { AccessRules } from '../../../db/rules.ts';
import { centreOf, transpose } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { union } from '../../../geometry/region.ts';

/** The centre line of each wire of this width. `across` is the axis of the tracks' positions. */
export function wireCentres(cells: readonly Cell[], layer: string, across: 0 | 1, width: number): number[] {
  // Merged along the tracks, so that it does not matter in what pieces a wire is drawn.
  const wiresOf = (rects: Rect[]): Rect[] => (across === 1 ? union(rects) : union(rects.map(transpose)).map(transpose));
  return cells
    .flatMap((cell) => wiresOf(rectsOf(onLayer(lefShapes(cell), layer))).map((rect) => ({ cell, rect })))
    .filter(({ rect }) => rect[across + 2] - rect[across] === width)
    .map(({ cell, rect }) => ({ at: centreOf(rect)[across], size: across === 1 ? cell.height : cell.width }))
    .flatMap(({ at, size }) => (at > 0 && at < size ? at : []));
}

/** Whether most of them lie on these tracks, or there are none. */
export function areOnTracks(centres: readonly number[], { period, offsets }: AccessRules['access']['tracks']): boolean {
  const on = centres.filter((centre) => offsets.some((offset) => (centre - offset) % period === 0));
  return centres.length === 0 || 2 * on.length > centres.length;
}
