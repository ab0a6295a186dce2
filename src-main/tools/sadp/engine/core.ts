// The mandrels: the main ones, the links that merge them, and assists that give the secondary features a spacer.
import { ceilTo } from '../../../base/units.ts';
import { grow, heightOf, translate, transpose, widthOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { RectIndex, touchingRects } from '../../../geometry/rect-index.ts';
import { grown, intersect, subtract, union } from '../../../geometry/region.ts';
import type { SadpRules } from '../model.ts';
import { closeCorners, narrowGaps, narrowRuns, spaceViolations } from '../../../solve/masks/width-and-space.ts';

const ROUNDS = 4;

/** The core mask's rules, for mandrels after the etch. */
const sizesOf = ({ coreWidth, coreSpace, etchBias, grid }: SadpRules): { width: number; space: number } => ({
  width: Math.max(grid, ceilTo(coreWidth - 2 * etchBias, grid)),
  space: coreSpace + 2 * etchBias,
});

export function mandrelsOf(
  main: readonly Rect[],
  links: readonly Rect[],
  secondary: readonly Rect[],
  rules: SadpRules,
): Rect[] {
  const barred = grown(secondary, rules.spacer);
  const merged = bridged(union(main, subtract(links, barred)), barred, rules);
  const clearance = ceilTo(Math.max(rules.spacer + 2 * rules.etchBias, sizesOf(rules).space), rules.grid);
  const taken = [...barred, ...grown(merged, clearance)];
  return union(merged, tidied(subtract(rawAssists(secondary, rules), taken), taken, rules));
}

/** With its narrow gaps filled, where that is not barred. */
function bridged(region: Rect[], barred: readonly Rect[], rules: SadpRules): Rect[] {
  const { width, space } = sizesOf(rules);
  for (let round = 0; round < ROUNDS; round++) {
    const corners = grown(closeCorners(region, space), ceilTo(width / 2, rules.grid));
    const fills = subtract([...narrowGaps(region, space), ...corners], barred);
    if (fills.length === 0) break;
    region = union(region, fills);
  }
  return region;
}

function rawAssists(secondary: readonly Rect[], rules: SadpRules): Rect[] {
  const reach = rules.spacer + sizesOf(rules).width;
  if (rules.assists === 'none') return [];
  if (rules.assists === 'longer') return grown(secondary, reach);
  // An edge about as long as a wire is wide is a line end.
  const shortest = rules.assists === 'directional' ? 1.5 * rules.width : 0;
  const strips = (rects: readonly Rect[]): Rect[] => {
    const shifted = (side: number): Rect[] => rects.map((rect) => translate(rect, side, 0));
    const edges = (side: number): Rect[] => subtract(shifted(side), rects).filter((edge) => heightOf(edge) > shortest);
    return [
      ...edges(1).map(([x, y0, , y1]): Rect => [x, y0, x + reach, y1]),
      ...edges(-1).map(([, y0, x, y1]): Rect => [x - reach, y0, x, y1]),
    ];
  };
  return [...strips(secondary), ...strips(secondary.map(transpose)).map(transpose)];
}

/** Joins assists that are too close, and deletes what still breaks a rule: first the offending rectangles, then whole assists. */
function tidied(raw: Rect[], taken: readonly Rect[], rules: SadpRules): Rect[] {
  const { width, space } = sizesOf(rules);
  let assists = subtract(raw, narrowRuns(raw, width));
  assists = union(assists, subtract(narrowGaps(assists, space), taken));
  for (let round = 0; ; round++) {
    const narrow = narrowRuns(assists, width);
    const gaps = narrow.length > 0 && round < 2 * ROUNDS ? [] : spaceViolations(assists, space);
    if (narrow.length + gaps.length === 0) return assists;
    assists =
      round < 2 * ROUNDS
        ? subtract(assists, narrow, smallerSides(assists, gaps, ceilTo(space, rules.grid)))
        : withoutFeaturesAt(assists, [...narrow, ...gaps]);
  }
}

/** What to take from the smaller rectangle at each violation. */
function smallerSides(region: readonly Rect[], gaps: readonly Rect[], space: number): Rect[] {
  const index = new RectIndex(region);
  const area = (i: number): number => widthOf(region[i]) * heightOf(region[i]);
  return gaps.flatMap((gap) => {
    const sides = index.touching(gap).sort((a, b) => area(a) - area(b) || a - b);
    return intersect([region[sides[0]]], [grow(region[sides.at(-1)!], space)]);
  });
}

function withoutFeaturesAt(region: readonly Rect[], gaps: readonly Rect[]): Rect[] {
  const index = new RectIndex(gaps);
  return touchingRects(region)
    .filter((assist) => assist.every((rect) => index.touching(rect).length === 0))
    .flat();
}
