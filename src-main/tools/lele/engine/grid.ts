// The grid model with two masks: any border between cells may be a stitch, and costs count pairs of cells.
import { groupBy, minBy, range, remember, sum, unique } from '../../../base/collections.ts';
import { setIndices } from '../../../base/disjoint-sets.ts';
import type { Steps } from '../../../base/steps.ts';
import type { Sheet } from '../../../db/masks.ts';
import { grow } from '../../../geometry/rect.ts';
import type { Point, Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import { grown, intersect } from '../../../geometry/region.ts';
import { inReach } from '../../../geometry/spacing.ts';
import type { Reach } from '../../../geometry/spacing.ts';
import { conflictEdges, conflictGraph, featuresOfSheet, flattened } from '../../../solve/graph/conflict-graph.ts';
import type { Feature } from '../../../solve/graph/conflict-graph.ts';
import { componentsOf, edgeEnds, graphOf } from '../../../solve/graph/graph.ts';
import { ParitySets } from '../../../solve/graph/parity-sets.ts';
import { leastAtOnce } from '../../../solve/network/by-components.ts';
import type { Factor } from '../../../solve/network/network.ts';
import type { Decomposition, LeleRules, MaskShape } from '../model.ts';
import { solveEach } from './components.ts';
import { mergedOn } from './result.ts';

/** In stitches. */
const CONFLICT_WEIGHT = 10;
/** The most that a partition may weigh, where a cell weighs 1, and 1 more for each of its pairs. */
const HEAVIEST = 1500;
/** How far from its share of the weight a cut may lie. */
const IMBALANCE = 0.1;

interface GridColoring {
  /** 0 or 1 for each cell. */
  colors: number[];
  conflicts: number;
  stitches: number;
  cost: number;
  bound: number;
  partitions: number;
}

const weightOf = ({ isStitch }: CellPair): number => (isStitch ? 1 : CONFLICT_WEIGHT);
const cellsOf = ({ a, b, paths }: CellPair): number[] => unique([a, b, ...paths.flat()]);

/** All corners of the sheet's features lie on one grid of `rules.cell`. */
export function* decomposeOnGrid(sheet: Sheet, rules: LeleRules & { cell: number }): Steps<Decomposition> {
  const { cell: size, distance, clearance } = rules;
  const graph = conflictGraph(featuresOfSheet(sheet), rules);
  const results = yield* solveEach(graph.features, componentsOf(graph.neighbours), (features) => {
    const cells = rasterise(features, size);
    const coloring = colorCells(cells, { distance: distance / size, clearance });
    const rectOf = ({ x, y }: GridCell): Rect => [x * size, y * size, (x + 1) * size, (y + 1) * size];
    const byColor = groupBy(cells.keys(), (i) => coloring.colors[i]);
    const shapes = [...byColor].map(([color, own]) => ({ mask: color + 1, rects: own.map((i) => rectOf(cells[i])) }));
    return { ...coloring, shapes };
  });
  const shapes = results.flatMap((result) => result.shapes);
  const total = (figure: (result: GridColoring) => number): number => sum(results.map(figure));
  return {
    shapes: rules.overlap > 0 ? withOverlaps(shapes, rules) : shapes,
    optimal: results.every((result) => result.partitions === 1 && result.bound === result.cost),
    figures: {
      cellConflicts: total(({ conflicts }) => conflicts),
      cellStitches: total(({ stitches }) => stitches),
      cellCost: total(({ cost }) => cost),
      cellLowerBound: total(({ bound }) => bound),
      partitioned: total((result) => Number(result.partitions > 1)),
      polygons: graph.features.length,
    },
  };
}

/** `reach` is the colouring distance, in cells. */
export function colorCells(cells: readonly GridCell[], reach: Reach, heaviest = HEAVIEST): GridColoring {
  const pairs = cellPairs(cells, reach);
  const partitions = partition(cells, pairs, heaviest);
  const partitionOf = setIndices(partitions, cells.length);
  const isInside = (pair: CellPair): boolean =>
    cellsOf(pair).every((cell) => partitionOf[cell] === partitionOf[pair.a]);
  const held = new Set(range(cells.length).flatMap((cell) => (cells[cell].mask ? [partitionOf[cell]] : [])));

  // What lies between the partitions is left out, so their least costs add up to a lower bound.
  const values = firstColors(cells, pairs);
  const factors = pairs.filter(isInside).map((pair) => ({
    scope: cellsOf(pair).filter((cell) => !cells[cell].mask),
    cost: (own: Int32Array) => (isCharged(pair, (cell) => own[cell]) ? weightOf(pair) : 0),
  }));
  const bound = leastAtOnce({ sizes: cells.map(() => 2), factors }, values);

  const flips = new Int32Array(partitions.length);
  const borders = pairs
    .filter((pair) => !isInside(pair))
    .map((pair): Factor => ({
      scope: unique(cellsOf(pair).map((cell) => partitionOf[cell])).filter((one) => !held.has(one)),
      cost: (own) => (isCharged(pair, (cell) => values[cell] ^ own[partitionOf[cell]]) ? weightOf(pair) : 0),
    }));
  leastAtOnce({ sizes: partitions.map(() => 2), factors: borders }, flips);

  const colors = cells.map((_, cell) => values[cell] ^ flips[partitionOf[cell]]);
  const charged = pairs.filter((pair) => isCharged(pair, (cell) => colors[cell]));
  const stitches = charged.filter(({ isStitch }) => isStitch).length;
  const cost = sum(charged.map(weightOf));
  return { colors, conflicts: charged.length - stitches, stitches, cost, bound, partitions: partitions.length };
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

/** Partitions of about equal weight, by straight cuts that separate the fewest pairs. */
function partition(cells: readonly GridCell[], pairs: readonly CellPair[], heaviest: number): number[][] {
  const partners = graphOf(cells.length, edgeEnds(pairs));
  const weigh = (some: readonly number[]): number => sum(some.map((cell) => partners[cell].length + 1));
  const divide = (members: number[], count: number): number[][] => {
    if (count < 2 || members.length < 2) return [members];
    const [total, inside, fewer] = [weigh(members), new Set(members), count >> 1];
    const cuts = (['x', 'y'] as const).flatMap((axis) => {
      const order = members.toSorted((a, b) => cells[a][axis] - cells[b][axis]);
      const before = new Set<number>();
      let [weight, separated] = [0, 0];
      return order.slice(0, -1).map((cell) => {
        for (const other of partners[cell]) if (inside.has(other)) separated += before.has(other) ? -1 : 1;
        weight += partners[cell].length + 1;
        const excess = Math.max(0, Math.abs((weight * count) / (total * fewer) - 1) - IMBALANCE);
        return { order, at: before.add(cell).size, cost: separated + excess * total * total };
      });
    });
    const { order, at } = minBy(cuts, ({ cost }) => cost)!;
    return [...divide(order.slice(0, at), fewer), ...divide(order.slice(at), count - fewer)];
  };
  const all = range(cells.length);
  return divide(all, Math.ceil(weigh(all) / heaviest));
}

/** Gives masks that only abut an overlap at each stitch. The side that so adds fewer conflicts runs on over the other. */
function withOverlaps(shapes: readonly MaskShape[], rules: LeleRules): MaskShape[] {
  const { overlap, distance } = rules;
  const merged = [1, 2].flatMap((mask) => mergedOn(mask, shapes));
  const { rects, owners } = flattened(merged);
  const index = new RectIndex(rects);
  const likeNear = (own: number, metal: readonly Rect[]): Set<number> =>
    new Set(
      metal
        .flatMap((rect) => index.touching(grow(rect, distance)).filter((i) => inReach(rect, rects[i], rules)))
        .map((i) => owners[i])
        .filter((other) => merged[other].mask === merged[own].mask),
    );
  const overlaps = conflictEdges(merged, 1).map(({ a, b }) => {
    const ways = [a, b].map((own) => {
      const other = own === a ? b : a;
      const added = intersect(grown(merged[own].rects, overlap), merged[other].rects);
      const before = likeNear(own, merged[own].rects);
      const conflicts = [...likeNear(own, added)].filter((i) => !before.has(i)).length;
      return { mask: merged[own].mask, rects: added, conflicts };
    });
    return minBy(ways, ({ conflicts }) => conflicts)!;
  });
  return [...shapes, ...overlaps];
}

// Features as cells of a square grid, and what each pair of cells costs (Yuan, Yang and Pan, 2009).

interface GridCell {
  x: number;
  y: number;
  /** The one that the input gives it. */
  mask?: number;
}

/** Two cells that share an edge, or else that are closer than the colouring distance. */
interface CellPair {
  a: number;
  b: number;
  isStitch: boolean;
  /** The cells between the two on each chain that links them inside their bounding box. */
  paths: number[][];
}

const STEPS: Point[] = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];

/** The features' corners are multiples of `size`. */
function rasterise(features: readonly Feature[], size: number): GridCell[] {
  const cells = new Map<string, GridCell>();
  for (const { rects, mask } of features)
    for (const [x0, y0, x1, y1] of rects)
      for (let y = y0 / size; y < y1 / size; y++)
        for (let x = x0 / size; x < x1 / size; x++) cells.set(`${x} ${y}`, { x, y, mask });
  return [...cells.values()];
}

/** `reach` is the colouring distance, in cells. */
export function cellPairs(cells: readonly GridCell[], reach: Reach): CellPair[] {
  const places = new Map(cells.map(({ x, y }, i) => [`${x} ${y}`, i]));
  const most = Math.ceil(reach.distance);
  const offsets = range(most + 1)
    .flatMap((dy) => range(2 * most + 1).map((i): Point => [i - most, dy]))
    .filter(([dx, dy]) => dy > 0 || dx > 0)
    .filter(([dx, dy]) => inReach([0, 0, 1, 1], [dx, dy, dx + 1, dy + 1], reach));
  const known = new Map<string, number[][]>();
  return cells.flatMap(({ x, y }, a) =>
    offsets.flatMap(([dx, dy]): CellPair[] => {
      const b = places.get(`${x + dx} ${y + dy}`);
      if (b === undefined) return [];
      if (Math.abs(dx) + dy === 1) return [{ a, b, isStitch: true, paths: [] }];
      const columns = Math.abs(dx) + 1;
      const box = range(columns * (dy + 1)).map((i) =>
        places.get(`${x + Math.sign(dx) * (i % columns)} ${y + Math.floor(i / columns)}`),
      );
      const full = box.map((cell) => cell !== undefined);
      const paths = remember(known, `${columns} ${full.join()}`, () => blockingPaths(full, columns));
      return [{ a, b, isStitch: false, paths: paths.map((path) => path.map((i) => box[i]!)) }];
    }),
  );
}

/** From the first cell of a box to its last. A path that passes beside itself holds a shorter one, and is left out. */
function blockingPaths(full: readonly boolean[], columns: number): number[][] {
  const beside = (cell: number): number[] =>
    STEPS.filter(([dx]) => (cell % columns) + dx >= 0 && (cell % columns) + dx < columns)
      .map(([dx, dy]) => cell + dx + dy * columns)
      .filter((next) => full[next]);
  const extend = (path: number[]): number[][] => {
    const last = path.at(-1)!;
    if (last === full.length - 1) return [path.slice(1, -1)];
    return beside(last)
      .filter((next) => !path.includes(next) && beside(next).every((cell) => cell === last || !path.includes(cell)))
      .flatMap((next) => extend([...path, next]));
  };
  return extend([0]);
}

/** Whether the pair is a stitch or a conflict under these colours. */
function isCharged({ a, b, isStitch, paths }: CellPair, colorOf: (cell: number) => number): boolean {
  const color = colorOf(a);
  if (isStitch) return color !== colorOf(b);
  return color === colorOf(b) && !paths.some((path) => path.every((cell) => colorOf(cell) === color));
}
