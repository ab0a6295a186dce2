// The grid model with two masks: any border between cells may be a stitch, and costs count pairs of cells.
import { groupBy, minBy, range, sum, unique } from '../../../base/collections.ts';
import type { Steps } from '../../../base/steps.ts';
import type { Sheet } from '../../../db/masks.ts';
import { translate } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import type { Reach } from '../../../geometry/spacing.ts';
import { conflictGraph, featuresOfSheet, onceForEqual } from '../../../solve/graph/conflict-graph.ts';
import { componentsOf, graphOf } from '../../../solve/graph/graph.ts';
import { ParitySets } from '../../../solve/graph/parity-sets.ts';
import { leastAtOnce } from '../../../solve/network/by-components.ts';
import type { Factor } from '../../../solve/network/network.ts';
import type { LeleRules, Printed, Printing } from '../model.ts';
import { cellPairs, isCharged, rasterise } from './cells.ts';
import type { CellPair, GridCell } from './cells.ts';
import { withOverlaps } from './overlap.ts';

/** In stitches. */
const CONFLICT_WEIGHT = 10;
/** Of a part, in which each cell weighs one more than it has pairs. */
const HEAVIEST = 1500;
/** How far from its share of the weight a cut may lie. */
const IMBALANCE = 0.1;

export interface GridColoring {
  /** 0 or 1 for each cell. */
  colors: number[];
  conflicts: number;
  stitches: number;
  cost: number;
  bound: number;
  parts: number;
}

const weightOf = ({ isStitch }: CellPair): number => (isStitch ? 1 : CONFLICT_WEIGHT);
const cellsOf = ({ a, b, paths }: CellPair): number[] => unique([a, b, ...paths.flat()]);

/** All corners of the sheet's features lie on one grid of `rules.cell`. */
export function* decomposeOnGrid(
  sheet: Pick<Sheet, 'rects' | 'masks'>,
  rules: LeleRules & { cell: number },
): Steps<Printing> {
  const { cell: size, distance, clearance } = rules;
  const graph = conflictGraph(featuresOfSheet(sheet), rules);
  const solve = onceForEqual((features) => {
    const cells = rasterise(features, size);
    return { cells, ...colorCells(cells, { distance: distance / size, clearance }) };
  });
  const components = componentsOf(graph.neighbours);
  const [parts, results]: [Printed[], GridColoring[]] = [[], []];
  for (const members of components) {
    yield { stage: 'Decomposing', done: results.length, total: components.length };
    const { result, offset } = solve(graph.features, members);
    const rects = result.cells.map(({ x, y }): Rect => [x * size, y * size, (x + 1) * size, (y + 1) * size]);
    for (const [color, own] of groupBy(rects.keys(), (i) => result.colors[i]))
      parts.push({ mask: color + 1, rects: own.map((i) => translate(rects[i], ...offset)) });
    results.push(result);
  }
  const total = (figure: (result: GridColoring) => number): number => sum(results.map(figure));
  return {
    parts: rules.overlap > 0 ? withOverlaps(parts, rules) : parts,
    optimal: results.every((result) => result.parts === 1 && result.bound === result.cost),
    figures: {
      cellConflicts: total(({ conflicts }) => conflicts),
      cellStitches: total(({ stitches }) => stitches),
      cellCost: total(({ cost }) => cost),
      cellLowerBound: total(({ bound }) => bound),
      partitioned: total((result) => Number(result.parts > 1)),
      polygons: graph.features.length,
    },
  };
}

/** `reach` is the colouring distance, in cells. */
export function colorCells(cells: readonly GridCell[], reach: Reach, heaviest = HEAVIEST): GridColoring {
  const pairs = cellPairs(cells, reach);
  const parts = partition(cells, pairs, heaviest);
  const partOf = new Int32Array(cells.length);
  parts.forEach((part, i) => part.forEach((cell) => (partOf[cell] = i)));
  const isInside = (pair: CellPair): boolean => cellsOf(pair).every((cell) => partOf[cell] === partOf[pair.a]);
  const held = new Set(range(cells.length).flatMap((cell) => (cells[cell].mask ? [partOf[cell]] : [])));

  // What lies between the parts is left out, so their least costs add up to a lower bound.
  const values = firstColors(cells, pairs);
  const factors = pairs.filter(isInside).map((pair) => ({
    scope: cellsOf(pair).filter((cell) => !cells[cell].mask),
    cost: (own: Int32Array) => (isCharged(pair, (cell) => own[cell]) ? weightOf(pair) : 0),
  }));
  const bound = leastAtOnce({ sizes: cells.map(() => 2), factors }, values);

  const flips = new Int32Array(parts.length);
  const borders = pairs
    .filter((pair) => !isInside(pair))
    .map((pair): Factor => ({
      scope: unique(cellsOf(pair).map((cell) => partOf[cell])).filter((part) => !held.has(part)),
      cost: (own) => (isCharged(pair, (cell) => values[cell] ^ own[partOf[cell]]) ? weightOf(pair) : 0),
    }));
  leastAtOnce({ sizes: parts.map(() => 2), factors: borders }, flips);

  const colors = cells.map((_, cell) => values[cell] ^ flips[partOf[cell]]);
  const charged = pairs.filter((pair) => isCharged(pair, (cell) => colors[cell]));
  const stitches = charged.filter(({ isStitch }) => isStitch).length;
  const cost = sum(charged.map(weightOf));
  return { colors, conflicts: charged.length - stitches, stitches, cost, bound, parts: parts.length };
}

/** No stitch, and as few conflicts as come in order. */
function firstColors(cells: readonly GridCell[], pairs: readonly CellPair[]): Int32Array {
  // Member 0 stands for the first mask.
  const sets = new ParitySets(cells.length + 1);
  cells.forEach(({ mask }, cell) => mask && sets.join(0, cell + 1, mask - 1));
  for (const { a, b, isStitch } of pairs) if (isStitch) sets.join(a + 1, b + 1, 0);
  for (const { a, b, isStitch } of pairs) if (!isStitch) sets.join(a + 1, b + 1);
  return Int32Array.from(cells, (_, cell) => sets.parityOf(cell + 1));
}

/** Parts of about equal weight, by straight cuts that part the fewest pairs. */
function partition(cells: readonly GridCell[], pairs: readonly CellPair[], heaviest: number): number[][] {
  const partners = graphOf(
    cells.length,
    pairs.map(({ a, b }) => [a, b]),
  );
  const weigh = (some: readonly number[]): number => sum(some.map((cell) => partners[cell].length + 1));
  const divide = (members: number[], count: number): number[][] => {
    if (count < 2 || members.length < 2) return [members];
    const [total, inside, fewer] = [weigh(members), new Set(members), count >> 1];
    const cuts = (['x', 'y'] as const).flatMap((axis) => {
      const order = members.toSorted((a, b) => cells[a][axis] - cells[b][axis]);
      const before = new Set<number>();
      let [weight, parted] = [0, 0];
      return order.slice(0, -1).map((cell) => {
        for (const other of partners[cell]) if (inside.has(other)) parted += before.has(other) ? -1 : 1;
        weight += partners[cell].length + 1;
        const excess = Math.max(0, Math.abs((weight * count) / (total * fewer) - 1) - IMBALANCE);
        return { order, at: before.add(cell).size, cost: parted + excess * total * total };
      });
    });
    const { order, at } = minBy(cuts, ({ cost }) => cost)!;
    return [...divide(order.slice(0, at), fewer), ...divide(order.slice(at), count - fewer)];
  };
  const all = range(cells.length);
  return divide(all, Math.ceil(weigh(all) / heaviest));
}
