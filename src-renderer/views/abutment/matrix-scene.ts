// The least gaps between edge types, as a square whose rows and columns are headed by the types' profiles.
import { groupBy } from '../../../src-main/base/collections.ts';
import type { Profile } from '../../../src-main/db/coloring.ts';
import { centreOf, grow, touches } from '../../../src-main/geometry/rect.ts';
import type { Point, Rect } from '../../../src-main/geometry/rect.ts';
import { maskStyle } from '../../../src-main/report/library/scenes.ts';
import { area, label } from '../../../src-main/report/scene.ts';
import type { Item, View } from '../../../src-main/report/scene.ts';

export interface EdgeMatrix {
  types: { name: string; profile: Profile }[];
  /** In sites. */
  gapOf: (row: number, column: number) => number;
  rowHeight: number;
  /** How deep into its cell a profile is drawn. */
  depth: number;
}

/** A square's side is 1. The headings take this much, above and to the left. */
const HEADING = 2.6;

export const matrixBounds = ({ types }: EdgeMatrix): Rect => [-HEADING, -types.length, types.length, HEADING];

export const squareOf = (row: number, column: number): Rect => [column, -row - 1, column + 1, -row];

export function squareAt({ types }: EdgeMatrix, [x, y]: Point): [row: number, column: number] | undefined {
  const [row, column] = [Math.floor(-y), Math.floor(x)];
  return row >= 0 && column >= 0 && row < types.length && column < types.length ? [row, column] : undefined;
}

/** A side as its neighbour sees it, in a frame whose right edge is the cell's. */
function profileItems(
  profile: Profile,
  frame: Rect,
  { rowHeight, depth }: Pick<EdgeMatrix, 'rowHeight' | 'depth'>,
): Item[] {
  const [x0, y0, x1, y1] = frame;
  const height = (y: number): number => y0 + ((y1 - y0) * Math.max(0, Math.min(rowHeight, y))) / rowHeight;
  return [
    area('outline', [frame]),
    ...profile.map(({ depth: own, span, mask }) => {
      const right = x1 - ((x1 - x0) * Math.max(0, Math.min(0.8 * depth, own))) / depth;
      return area(maskStyle('mask', mask), [[x0, height(span[0]), right, height(span[1])]]);
    }),
  ];
}

export function matrixItems(matrix: EdgeMatrix, { window, pixel }: View): Item[] {
  const { types, gapOf } = matrix;
  const squares = types
    .flatMap((_, row) => types.map((_, column) => ({ rect: squareOf(row, column), gap: gapOf(row, column) })))
    .filter(({ rect }) => touches(rect, window));
  const isLegible = 1 / pixel >= 13;
  const headings = types.flatMap(({ name, profile }, i) => {
    const number = name.replace(/^\D+/, '');
    return [
      ...profileItems(profile, [i + 0.14, 0.15, i + 0.86, 1.7], matrix),
      ...profileItems(profile, [-0.8, -i - 0.94, -0.2, -i - 0.06], matrix),
      ...(isLegible ? [label(number, [i + 0.5, 2.2], 'note'), label(number, [-1.6, -i - 0.5], 'note')] : []),
    ];
  });
  return [
    ...[...groupBy(squares, ({ gap }) => Math.min(3, gap) as 0 | 1 | 2 | 3)].map(([gap, own]) =>
      area(
        `gap${gap}`,
        own.map(({ rect }) => grow(rect, -Math.min(0.1, pixel / 2))),
      ),
    ),
    ...(isLegible
      ? squares.flatMap(({ rect, gap }) => (gap > 0 ? label(String(gap), centreOf(rect), 'figure') : []))
      : []),
    ...headings,
  ];
}
