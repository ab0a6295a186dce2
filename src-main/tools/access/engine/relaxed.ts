// The relaxed method turns the MILP into an LP by settling each either-or from where the wires start.
import type { Interval } from '../../../geometry/rect.ts';
import { areAdjacent } from './problem.ts';
import type { AccessProblem } from './problem.ts';

export type LineEndRule = 'onTrackSpace' | 'offTrackOverlap' | 'offTrackSpace' | 'offTrackOffset';

/** A wire before extension, with the variables of its two ends. */
export interface StartingWire {
  track: number;
  cover: Interval;
  ends: readonly [number, number];
}

/** Rows "x[a] - x[b] >= c" between two wires, each with its rule. */
export function settledRows(
  problem: AccessProblem,
  p: StartingWire,
  q: StartingWire,
): [LineEndRule, a: number, b: number, c: number][] {
  const { onTrackSpace, offTrackOverlap, offTrackSpace, offTrackOffset } = problem;
  if (p.track === q.track) {
    const [first, second] = p.cover[0] <= q.cover[0] ? [p, q] : [q, p];
    return [['onTrackSpace', second.ends[0], first.ends[1], onTrackSpace]];
  }
  if (!areAdjacent(problem, p.track, q.track)) return [];
  const rows: ReturnType<typeof settledRows> = [];
  for (const [a, b] of [
    [p, q],
    [q, p],
  ]) {
    if (b.cover[0] - a.cover[1] >= offTrackSpace) rows.push(['offTrackSpace', b.ends[0], a.ends[1], offTrackSpace]);
    else rows.push(['offTrackOverlap', a.ends[1], b.ends[0], offTrackOverlap]);
    for (const side of [0, 1]) {
      const ahead = a.cover[side] - b.cover[side];
      if (ahead >= offTrackOffset) rows.push(['offTrackOffset', a.ends[side], b.ends[side], offTrackOffset]);
      else if (-ahead < offTrackOffset) rows.push(['offTrackOffset', a.ends[side], b.ends[side], 0]);
    }
  }
  return rows;
}
