// Where the layout has a via on every site of a forbidden pattern.
import { remember } from '../../../base/collections.ts';
import { centreOf, grow } from '../../../geometry/rect.ts';
import type { Point, Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import type { ViaRules } from '../model.ts';
import type { ViaGraph } from './graph.ts';

/** A window reaches less than half a pitch beyond its outer sites, and holds the vias whose centres are in it. */
export function addPlacements(graph: ViaGraph, { hotspots, maxGroup }: ViaRules): void {
  if (!hotspots) return;
  const [dx, dy] = hotspots.grid;
  const centres = graph.map(({ box }) => centreOf(box));
  const rows = new Map<number, Map<number, number>>();
  centres.forEach(([x, y], via) => {
    if (!graph[via].bar) remember(rows, y, () => new Map<number, number>()).set(x, via);
  });
  const index = new RectIndex(centres.map(([x, y]): Rect => [x, y, x, y]));
  const isRun = (vias: readonly number[]): boolean =>
    vias.length <= maxGroup && vias.slice(1).every((via, i) => graph[vias[i]].links.some(({ b }) => b === via));

  for (const { name, columns, rows: height, groups: sites } of hotspots.patterns) {
    const [[[column, row]]] = sites;
    for (const centre of centres) {
      const [x, y] = [centre[0] - column * dx, centre[1] - row * dy];
      const viaAt = (site: Point): number | undefined => rows.get(y + site[1] * dy)?.get(x + site[0] * dx);
      if (sites.some((group) => group.some((site) => viaAt(site) === undefined))) continue;
      const groups = sites.map((group) => group.map((site) => viaAt(site)!).sort((a, b) => a - b));
      if (!groups.every(isRun)) continue;
      const window: Rect = [x - dx / 2, y - dy / 2, x + (columns - 0.5) * dx, y + (height - 0.5) * dy];
      // Centres are multiples of a half.
      const others = index.touching(grow(window, -0.25)).filter((via) => !groups.some((group) => group.includes(via)));
      const first = graph[groups[0][0]];
      first.placements = [...first.placements, { name, groups, others: others.sort((a, b) => a - b) }];
    }
  }
}
