// Slides each forbidden pattern over the written masks.
import { groupBy } from '../../../base/collections.ts';
import type { Rect } from '../../../geometry/rect.ts';
import type { ViaRules } from '../model.ts';
import type { Hole } from './layout.ts';

/** Once for each pattern, place and mask, with the vias that form it. */
export function findHotspots(
  holes: readonly Hole[],
  near: (window: Rect) => Hole[],
  { hotspots }: ViaRules,
): { name: string; holes: Hole[] }[] {
  if (!hotspots) return [];
  const [pitchX, pitchY] = hotspots.grid;
  const reach = Math.max(...hotspots.patterns.flatMap(({ columns, rows }) => [columns * pitchX, rows * pitchY]));
  const patterns = hotspots.patterns.map((pattern) => ({
    ...pattern,
    sites: pattern.groups.flatMap((group, label) => group.map(([column, row]) => ({ column, row, label }))),
  }));

  return holes.flatMap((anchor) => {
    const around = near([anchor.x - reach, anchor.y - reach, anchor.x + reach, anchor.y + reach])
      .filter(({ mask }) => mask === anchor.mask)
      .map((hole) => ({ hole, right: (hole.x - anchor.x) / pitchX, up: (hole.y - anchor.y) / pitchY }));
    return patterns.flatMap(({ name, columns, rows, sites, groups }) => {
      const { column, row } = sites[0];
      const seen = around.filter(({ right, up }) => within(column + right, columns) && within(row + up, rows));
      if (seen.length !== sites.length) return [];
      const found = sites.flatMap((site) => {
        const match = seen.find(({ right, up }) => column + right === site.column && row + up === site.row);
        return match && !match.hole.bar ? { hole: match.hole, label: site.label } : [];
      });
      if (found.length < sites.length) return [];
      const written = [...groupBy(found, ({ hole }) => hole.group).values()];
      const agree =
        written.length === groups.length &&
        written.every((group) => group.every(({ label }) => label === group[0].label));
      return agree ? { name, holes: found.map(({ hole }) => hole) } : [];
    });
  });
}

const within = (position: number, sites: number): boolean => position > -0.5 && position < sites - 0.5;
