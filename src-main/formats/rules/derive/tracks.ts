// Where the access tracks could lie. The wires that cells draw on the access layer show that best.
import { mostCommon, range } from '../../../base/collections.ts';
import { floorTo } from '../../../base/units.ts';
import { lefShapes, onLayer, rectsOf } from '../../../db/cell.ts';
import type { Cell } from '../../../db/cell.ts';
import type { AccessRules } from '../../../db/rules.ts';
import { centreOf, transpose } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { union } from '../../../geometry/region.ts';
import type { Chosen, Stack } from './stack.ts';

export type Tracks = AccessRules['access']['tracks'];

/** Where the access tracks could lie, in order of preference. The cells' own wires count for more than the LEF. */
export function trackOptions(
  { grid, metal, across, width, pitch }: Stack,
  cells: readonly Cell[],
  rowHeight: number,
): Chosen<Tracks>[] {
  // Horizontal tracks start anew in each row that is no whole number of pitches high.
  const period = across === 1 && rowHeight % pitch !== 0 && rowHeight > pitch ? rowHeight : pitch;
  const from = (offset: number, reason: string): Chosen<Tracks> => {
    const all = range(Math.ceil(period / pitch)).map((i) => (((offset % pitch) + pitch) % pitch) + i * pitch);
    return [
      { period, offsets: period === pitch ? all : all.filter((at) => at >= pitch / 2 && at <= period - pitch / 2) },
      reason,
    ];
  };
  const centres = wireCentres(cells, metal.name, across, width);
  const { edge } = metal.rowTracks ?? {};
  if (edge !== undefined && across === 1 && rowHeight >= 2 * edge && (rowHeight - 2 * edge) % pitch === 0) {
    const tracks = {
      period: rowHeight,
      offsets: range((rowHeight - 2 * edge) / pitch + 1).map((i) => edge + i * pitch),
    };
    if (areOnTracks(centres, tracks)) return [[tracks, `${metal.name}'s LEF58_PITCH, in each row`]];
  }
  const usual = mostCommon(centres.map((centre) => (centre % period) % pitch));
  const own = usual === undefined ? undefined : from(usual, `where the cells' own ${metal.name} wires lie`);
  if (own && areOnTracks(centres, own[0])) return [own];
  const options = [
    ...(metal.offset ? [from(metal.offset[across], `${metal.name}'s OFFSET`)] : []),
    ...(period === pitch ? [] : [from(floorTo(((period % pitch) + pitch) / 2, grid), 'centred in each row')]),
    from(pitch / 2, "half a pitch from the cell's edge"),
    from(0, "whole pitches from the cell's edge"),
  ];
  return options.filter(([{ offsets }]) => offsets.length > 0);
}

/** The centre line of each wire of this width. `across` is the axis of the tracks' positions. */
export function wireCentres(cells: readonly Cell[], layer: string, across: 0 | 1, width: number): number[] {
  // Merged along the tracks, so that it does not matter in what rectangles a wire is drawn.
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
