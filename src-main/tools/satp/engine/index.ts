// The litho-friendly SATP decomposition of Mirsaeedi, Torres and Anis: as much as can be is printed by the structural
// spacer, and the trim mask keeps away from the features. The mandrel is found first, with the trim mask's rules left
// out. That is a bound, and is the answer if a legal trim mask then costs no more. Otherwise both are solved together.
import { boundsOf, grow, hasArea, totalArea } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { grown, intersect, subtract, union } from '../../../geometry/region.ts';
import type { Feature } from '../../../solve/graph/conflict-graph.ts';
import { MOST_TILES } from '../model.ts';
import type { SatpPlan, SatpRules } from '../model.ts';
import { solveMandrel, solveTrim } from './model.ts';
import type { Ground } from './model.ts';
import type { Further } from './program.ts';
import { evenTiling, tilingAlong } from './tiling.ts';
import type { Tiling } from './tiling.ts';

export function planSatp(features: readonly Feature[], rules: SatpRules, further?: Further): SatpPlan {
  const { inner, outer, core, trim, overlay, tile } = rules;
  const drawn = features.flatMap(({ rects }) => rects);
  if (drawn.length === 0) return { status: 'optimal', core: [], trim: [] };
  const room = grow(boundsOf(drawn), inner + core.width);
  const margin = inner + outer + trim.width;
  const around = (region: readonly Rect[], ...offsets: number[]): Rect[] => offsets.flatMap((by) => grown(region, by));
  const tilingFor = (lines: Rect[]): Tiling =>
    tile ? evenTiling([room], tile, margin) : tilingAlong([...lines, grow(room, margin)]);
  // A wide feature may be two spacers that meet.
  const wide = grown(drawn, -outer).filter(hasArea);
  const lines = [...around(drawn, 0, overlay, inner, inner + core.width), ...wide];
  const size = tile ? totalArea([grow(room, margin)]) / tile ** 2 : tilingFor(lines).size;
  if (size > MOST_TILES) return { status: 'too large', tiles: size };

  const ground: Ground = { features, tiling: tilingFor(lines), room };
  const first = solveMandrel(ground, rules, false, further);
  if (!('core' in first)) return first;

  const outline = grown(first.core, inner + outer);
  const waste = subtract([...first.core, ...subtract(outline, grown(first.core, inner))], drawn);
  const edges = [...around(drawn, 0, overlay, overlay + trim.width), ...waste];
  const second = solveTrim({ ...ground, tiling: tilingFor(edges) }, waste, rules);
  const near = (region: readonly Rect[]): number => totalArea(intersect(region, grown(drawn, overlay)));
  if (second && near(second) <= near(first.trim)) return { ...first, trim: second };

  const both = solveMandrel(ground, rules, true, further);
  if (!second) return both;
  const split: SatpPlan = { status: 'feasible', core: first.core, trim: second };
  if (!('core' in both)) return split;
  const cost = (plan: typeof both): number =>
    totalArea(intersect(plan.core, union(drawn))) + rules.beta * near(plan.trim);
  return cost(both) <= cost(split) ? both : { ...split, status: both.status };
}
