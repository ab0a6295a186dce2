// Features as cells of a square grid, and what each pair of cells costs (Yuan, Yang and Pan, 2009).
import { range, remember } from '../../../base/collections.ts';
import type { Point } from '../../../geometry/rect.ts';
import { inReach } from '../../../geometry/spacing.ts';
import type { Reach } from '../../../geometry/spacing.ts';
import type { Feature } from '../../../solve/graph/conflict-graph.ts';

export interface GridCell {
  x: number;
  y: number;
  /** The one that the input gives it. */
  mask?: number;
}

/** Two cells that share an edge, or else that are closer than the colouring distance. */
export interface CellPair {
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
export function rasterise(features: readonly Feature[], size: number): GridCell[] {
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
export function isCharged({ a, b, isStitch, paths }: CellPair, colorOf: (cell: number) => number): boolean {
  const color = colorOf(a);
  if (isStitch) return color !== colorOf(b);
  return color === colorOf(b) && !paths.some((path) => path.every((cell) => colorOf(cell) === color));
}
