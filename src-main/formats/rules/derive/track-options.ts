import { mostCommon, range } from '../../../base/collections.ts';
import { floorTo } from '../../../base/units.ts';
import type { Cell } from '../../../db/cell.ts';
import type { AccessRules } from '../../../db/rules.ts';
import { areOnTracks, wireCentres } from './own-wires.ts';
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
