// Method 1 (Ding, Chu and Mak): spacer is metal, and mandrels lie in pre-coloured panels between the tracks.
import type { Tile } from '../detail/tile.ts';
import type { Policy } from './policy.ts';
import { oneWayStreets } from './switches.ts';

export function panels(tile: Tile): Policy {
  const { process, weights, stack } = tile.job;
  const jog = weights.jog * stack.layers[0].pitch;
  const streets = oneWayStreets(tile, (points) => ({
    runsUp: (axis, line) => (line & 1) === axis,
    turnCost: (before, from, to) => {
      const [x, y] = [points.lines[0][from], points.lines[1][from]];
      // Under SAQP only the two tracks beside a mandrel, or the two between mandrels, meet in a turn.
      if (process === 'saqp' && (x & 2) !== (y & 2)) return Infinity;
      const horizontalArm = points.axisOf(before, from) === 0 ? before : to;
      const isInsideColored = (x - Number(horizontalArm < from)) % 2 === 0;
      // The spacer rounds off where it goes round a corner: that of the mandrel, or under SAQP of the first spacer.
      return isInsideColored === (process === 'sadp') ? jog : 0;
    },
  }));
  return { ...streets, prices: { present: 4, history: 1 }, startsIndependently: true, ripsUpBySaving: true };
}
