// Lengthens the rows at the core's right edge. A segment that is too full passes its last instances on to the next.
import { coreRight, rowEnd } from '../../../../db/design.ts';
import { pack } from '../initial/abacus.ts';
import { segmentEnd } from '../state/instance.ts';
import type { Segment } from '../state/instance.ts';
import type { Placement } from '../state/placement.ts';
import type { Capacity } from './capacity.ts';

/** Returns the length that was added, and the segments whose instances now have room but are yet to be spread. */
export function growRows(
  placement: Placement,
  crowded: readonly Segment[],
  capacityOf: (segment: Segment) => Capacity,
): { growth: number; changed: Segment[] } {
  const right = coreRight(placement.input.design.rows);
  const tails = placement.floorplan.levels.map((_, level) => tailOf(placement, level, right));
  const changed = new Set<Segment>();
  let growth = 0;
  for (const start of crowded) {
    const tail = tails[start.level];
    const line = placement.segments[start.level].filter(
      (segment) => segment.x >= start.x && segment.region === start.region,
    );
    if (!tail || !line.includes(tail)) continue;
    if (!line.every(({ instances }) => instances.every((instance) => placement.suits(instance, tail)))) continue;
    for (const [i, segment] of line.entries()) {
      if (capacityOf(segment).excess <= 0) break;
      changed.add(segment);
      if (segment === tail) growth = Math.max(growth, capacityOf(tail).excess * tail.row.step);
      while (segment !== tail && capacityOf(segment).excess > 0) {
        line[i + 1].instances.unshift(segment.instances.pop()!);
        changed.add(line[i + 1]);
      }
    }
  }
  for (const tail of tails.filter((segment) => segment !== undefined)) {
    tail.sites += Math.floor(growth / tail.row.step);
    tail.touched ||= growth > 0;
  }
  for (const segment of changed) {
    segment.touched = true;
    pack(placement, segment);
  }
  return { growth, changed: [...changed] };
}

/** The segment that ends at the core's edge on this level; behind a fixed instance or a fence, a new, empty one. */
function tailOf(placement: Placement, level: number, right: number): Segment | undefined {
  const { rows, blocked } = placement.floorplan.levels[level];
  const row = rows.find((other) => rowEnd(other) === right);
  if (!row || blocked.some(([, hi]) => hi > right)) return undefined;
  const segments = placement.segments[level];
  const last = segments.at(-1);
  if (last && segmentEnd(last) === right && last.region === undefined) return last;
  segments.push({ level, row, x: right, sites: 0, instances: [], touched: false });
  return segments.at(-1);
}
