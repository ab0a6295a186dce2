// The mandrels: the main ones, the links that merge them, and assists that give the secondary features a spacer.
import { ceilTo } from '../../../base/units.ts';
import { heightOf, translate } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { grown, intersect, subtract, union } from '../../../geometry/region.ts';
import { mended } from '../../../solve/masks/mend.ts';
import { bothWays, narrowGaps, narrowRows, narrowRuns } from '../../../solve/masks/width-and-space.ts';
import type { SadpRules } from '../model.ts';

type Region = readonly Rect[];

/** The labelled layer, or a window of it. */
export interface Drawn {
  field: Rect;
  main: Region;
  secondary: Region;
}

/** The core mask's rules, for mandrels after the etch. */
export const mandrelSizes = ({
  coreWidth,
  coreSpace,
  etchBias,
  grid,
}: SadpRules): Record<'width' | 'space', number> => ({
  width: Math.max(grid, ceilTo(coreWidth - 2 * etchBias, grid)),
  space: ceilTo(coreSpace + 2 * etchBias, grid),
});

/**
 * A first drawing. Assists keep out of `crowded` places, and clear of the main mandrels, but for those that carry a wire
 * on along its track.
 */
export function mandrelsOf({ main, secondary }: Drawn, rules: SadpRules, crowded: Region = []): Rect[] {
  const { width, space } = mandrelSizes(rules);
  const barred = grown(secondary, rules.spacer);
  const clearance = Math.max(space, rules.spacer + 2 * rules.etchBias);
  const wished = subtract(rawAssists(secondary, rules), barred, crowded);
  const inLine = bothWays([main, secondary], (own, other) =>
    intersect(
      grown(narrowRows(own, rules.trimSpace), 0, clearance),
      grown(narrowRows(other, rules.trimSpace), rules.spacer + width, 0),
    ),
  );
  const first = opened(union(main, subtract(wished, subtract(grown(main, clearance), inLine))), main, width);
  const draft = opened(closed(closed(first, barred, space), barred, space), main, width);
  const least = { run: [space, width], corner: [space, width] } as const;
  return mended(draft, { inside: main, outside: barred, least, grid: rules.grid }).region;
}

/** The runs that are thinner than `size`, and what is within `depth` of their sides. */
export const thinSides = (region: Region, size: number, depth: number): Rect[] =>
  bothWays([region], (own) => grown(narrowRows(own, size), depth, 0));

/** With its narrow gaps filled, where that is not barred. */
export function closed(mandrels: Rect[], barred: Region, space: number): Rect[] {
  const gaps = narrowGaps(mandrels, space);
  return gaps.length === 0 ? mandrels : union(mandrels, subtract(gaps, barred));
}

/** Without its narrow assists. */
export function opened(mandrels: Rect[], main: Region, width: number): Rect[] {
  const runs = narrowRuns(mandrels, width);
  return runs.length === 0 ? mandrels : subtract(mandrels, subtract(runs, main));
}

function rawAssists(secondary: Region, rules: SadpRules): Rect[] {
  const reach = rules.spacer + mandrelSizes(rules).width;
  if (rules.assists === 'none') return [];
  if (rules.assists === 'longer') return grown(secondary, reach);
  // An edge about as long as a wire is wide is a line end.
  const shortest = rules.assists === 'directional' ? 1.5 * rules.width : 0;
  return bothWays([secondary], (rects) => {
    const shifted = (side: number): Rect[] => rects.map((rect) => translate(rect, side, 0));
    const edges = (side: number): Rect[] => subtract(shifted(side), rects).filter((edge) => heightOf(edge) > shortest);
    return [
      ...edges(1).map(([x, y0, , y1]): Rect => [x, y0, x + reach, y1]),
      ...edges(-1).map(([, y0, x, y1]): Rect => [x - reach, y0, x, y1]),
    ];
  });
}
