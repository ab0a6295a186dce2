// The litho-friendly SATP decomposition of Mirsaeedi, Torres and Anis: as much as can be is printed by the structural
// spacer, and the trim mask keeps away from the features. The mandrel is found first, with the trim mask's rules left
// out. That is a bound, and is the answer if a legal trim mask then costs no more. Otherwise both are solved together.
import { range, remember, sum } from '../../../base/collections.ts';
import { boundsOf, contains, grow, hasArea, totalArea } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { grown, intersect, subtract, union } from '../../../geometry/region.ts';
import type { Feature } from '../../../solve/graph/conflict-graph.ts';
import type { Terms } from '../../../solve/milp/milp.ts';
import { MOST_TILES } from '../model.ts';
import type { SatpPlan, SatpRules } from '../model.ts';
import { evenTiling, OFF, ON, TileProgram, tilingAlong } from './program.ts';
import type { Mask, Tiling, TimedSolver } from './program.ts';

export function planSatp(features: readonly Feature[], rules: SatpRules, solver?: TimedSolver): SatpPlan {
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

  const layout: TiledLayout = { features, tiling: tilingFor(lines), room };
  const first = solveMandrel(layout, rules, false, solver);
  if (!('core' in first)) return first;

  const outline = grown(first.core, inner + outer);
  const waste = subtract([...first.core, ...subtract(outline, grown(first.core, inner))], drawn);
  const edges = [...around(drawn, 0, overlay, overlay + trim.width), ...waste];
  const second = solveTrim({ ...layout, tiling: tilingFor(edges) }, waste, rules);
  const near = (region: readonly Rect[]): number => totalArea(intersect(region, grown(drawn, overlay)));
  if (second && near(second) <= near(first.trim)) return { ...first, trim: second };

  const both = solveMandrel(layout, rules, true, solver);
  if (!second) return both;
  const split: SatpPlan = { status: 'feasible', core: first.core, trim: second };
  if (!('core' in both)) return split;
  const cost = (plan: typeof both): number =>
    totalArea(intersect(plan.core, union(drawn))) + rules.beta * near(plan.trim);
  return cost(both) <= cost(split) ? both : { ...split, status: both.status };
}

interface TiledLayout {
  /** A given mask 1 is the mandrel, and mask 2 the structural spacer. */
  features: readonly Feature[];
  /** It has a line along every edge of a feature. */
  tiling: Tiling;
  /** Where there may be mandrel. */
  room: Rect;
}

const WORK = { main: 30_000_000, ties: 3_000_000 };

const tilesOf = (tiling: Tiling, region: readonly Rect[]): Set<number> =>
  new Set(region.flatMap((rect) => tiling.over(rect)));

/**
 * The tile model. Each feature has one variable, and the spacers none of their own: they follow from the mandrel.
 * Without `wholeTrim`, the trim is only what must go within the overlay of a feature, and obeys no rules.
 */
export function solveMandrel(
  layout: TiledLayout,
  rules: SatpRules,
  wholeTrim: boolean,
  solver?: TimedSolver,
): SatpPlan {
  const { features, tiling, room } = layout;
  const { inner, outer, overlay, beta } = rules;
  const program = new TileProgram(tiling);
  const { milp } = program;
  const tiles = range(tiling.size);
  const drawn = features.flatMap(({ rects }) => rects);
  const [inside, halo] = [tilesOf(tiling, drawn), tilesOf(tiling, grown(drawn, overlay))];

  const byMandrel = features.map(({ mask }) => (mask === undefined ? milp.binary() : mask === 1 ? ON : OFF));
  const own = new Map(features.flatMap(({ rects }, i) => [...tilesOf(tiling, rects)].map((tile) => [tile, i])));
  const core = tiles.map((tile) => {
    if (own.has(tile)) return byMandrel[own.get(tile)!];
    return contains(room, tiling.rectOf(tile)) ? milp.binary() : OFF;
  });
  const trim = tiles.map((tile) => (!inside.has(tile) && (wholeTrim || halo.has(tile)) ? milp.binary() : OFF));
  program.obey(core, rules.core);
  if (wholeTrim) program.obey(trim, rules.trim);

  /** The tiles that cover all of a tile when they grow by `reach`. */
  const covering = (tile: number, reach: number): number[] => {
    const rect = tiling.rectOf(tile);
    return tiling.over(grow(rect, reach)).filter((other) => contains(grow(tiling.rectOf(other), reach), rect));
  };
  const coreOn = (some: readonly number[]): number[] => some.map((tile) => core[tile]);
  // A feature that the spacer prints has no mandrel within the inner spacer, and some within both of all its tiles.
  features.forEach(({ rects }, i) => {
    const clear = tilesOf(tiling, grown(rects, inner));
    for (const tile of clear) program.require([byMandrel[i]], [core[tile]]);
    for (const tile of tilesOf(tiling, rects)) {
      program.require([byMandrel[i], ...coreOn(covering(tile, inner + outer).filter((other) => !clear.has(other)))]);
    }
  });
  const reached = reachOf(program, core, inner + outer);
  for (const tile of tiles.filter((tile) => trim[tile] !== OFF)) {
    program.require([trim[tile]], [core[tile]]);
    program.require([trim[tile], ...coreOn(covering(tile, inner))], [reached(tile)]);
  }

  const areas = (mask: Mask, counts: (tile: number) => boolean, weight = 1): Terms =>
    areaTerms(tiling, mask, counts, weight / outer ** 2);
  const cost = [...areas(core, (tile) => inside.has(tile)), ...areas(trim, (tile) => halo.has(tile), beta)];
  milp.objective = cost;
  const best = program.solve(WORK.main, solver);
  if (!('values' in best)) return best;

  // Of the cheapest, one with little mandrel.
  milp.atMost(cost, sum(cost.map(([price, variable]) => price * Math.round(best.values[variable]))) + 1e-6);
  milp.objective = [...areas(core, () => true), ...areas(trim, () => true, TIE)];
  const tidy = program.solve(WORK.ties);
  const { values } = 'values' in tidy ? tidy : best;
  return { status: best.status, core: program.regionOf(core, values), trim: program.regionOf(trim, values) };
}

/** What an area of trim weighs where it only breaks a tie. */
const TIE = 1e-3;

/** A legal trim mask over the waste and off the features, with the least near them. */
function solveTrim({ features, tiling }: TiledLayout, waste: readonly Rect[], rules: SatpRules): Rect[] | undefined {
  const program = new TileProgram(tiling);
  const drawn = features.flatMap(({ rects }) => rects);
  const [inside, halo, needed] = [drawn, grown(drawn, rules.overlay), waste].map((region) => tilesOf(tiling, region));
  const trim = range(tiling.size).map((tile) =>
    inside.has(tile) ? OFF : needed.has(tile) ? ON : program.milp.binary(),
  );
  program.obey(trim, rules.trim);
  program.milp.objective = [true, false].flatMap((near) =>
    areaTerms(tiling, trim, (tile) => halo.has(tile) === near, (near ? 1 : TIE) / rules.outer ** 2),
  );
  const result = program.solve(WORK.ties);
  return 'values' in result ? program.regionOf(trim, result.values) : undefined;
}

function areaTerms(tiling: Tiling, mask: Mask, counts: (tile: number) => boolean, price: number): Terms {
  const prices = new Map<number, number>();
  mask.forEach((variable, tile) => {
    if (variable >= 0 && counts(tile))
      prices.set(variable, (prices.get(variable) ?? 0) + price * totalArea([tiling.rectOf(tile)]));
  });
  return [...prices].map(([variable, total]) => [total, variable]);
}

/** For a tile, a variable that is set if the mask comes within `reach`: grown along x and then along y, for fewer rows. */
function reachOf(program: TileProgram, mask: Mask, reach: number): (tile: number) => number {
  const { tiling, milp } = program;
  const anyOf = (variables: readonly number[]): number => {
    if (variables.every((variable) => variable === OFF)) return OFF;
    const any = milp.binary();
    for (const variable of variables) program.require([any], [variable]);
    return any;
  };
  const along = (tile: number, dx: number, dy: number): number[] => tiling.over(grow(tiling.rectOf(tile), dx, dy));
  const inRows = new Map<number, number>();
  const inRow = (tile: number): number =>
    remember(inRows, tile, () => anyOf(along(tile, reach, 0).map((other) => mask[other])));
  return (tile) => anyOf(along(tile, 0, reach).map(inRow));
}
