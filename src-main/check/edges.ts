// Whether the edge spacing table keeps every two cells clear of each other, side by side in a row.
import { SIDES } from '../model/cell.ts';
import type { Cell, Side, Supply } from '../model/cell.ts';
import { groupBy, range } from '../model/collections.ts';
import { boundsOf, centreOf } from '../model/geometry.ts';
import type { Rect } from '../model/geometry.ts';
import type { ColorRules } from '../model/rules.ts';
import type { EdgeSpacing } from '../model/technology.ts';
import { nm } from '../model/text.ts';
import { strapsOf } from './features.ts';
import type { Feature } from './features.ts';
import type { CellFinding } from './finding.ts';
import { bareParts, gapSquared } from './shapes.ts';

/** One row of one side, turned so that the side is at x = 0, the cell lies toward +x, and ground is below. */
interface Edge {
  cell: string;
  side: Side;
  types: string[];
  shapes: { rect: Rect; mask: number; rail?: Supply; strap: boolean }[];
}

export function checkEdgeSpacing(
  cells: readonly { cell: Cell; features: Feature[] }[],
  table: readonly EdgeSpacing[],
  rowHeight: number,
  rules: ColorRules,
): CellFinding[] {
  const spacings = new Map<string, number>();
  // An entry with an exception lets the two edges touch, or come close.
  for (const { a, b, spacing } of table.filter(({ exact, exceptAbutted }) => !exact && !exceptAbutted))
    for (const key of [`${a} ${b}`, `${b} ${a}`]) spacings.set(key, Math.max(spacing, spacings.get(key) ?? 0));
  const all = cells.flatMap(({ cell, features }) => edgesOf(cell, features, rowHeight, rules.sameMaskSpacing));
  const edges = [...groupBy(all, ({ types, shapes }) => JSON.stringify([types, shapes])).values()].map(
    ([first]) => first,
  );

  const reach =
    rules.sameMaskSpacing -
    2 * edges.reduce((least, { shapes }) => Math.min(least, ...shapes.map(({ rect }) => rect[0])), 0);

  return edges.flatMap((a, i) => {
    const distanceTo = (b: Edge): number =>
      Math.max(0, ...a.types.flatMap((p) => b.types.map((q) => spacings.get(`${p} ${q}`) ?? 0)));
    const b = edges
      .slice(i)
      .find((other) => distanceTo(other) < reach && clash(a, other, distanceTo(other), rules.sameMaskSpacing));
    if (!b) return [];
    const message = `Its ${a.side} edge conflicts with the ${b.side} edge of ${b.cell} at ${nm(distanceTo(b))}, which the edge spacing table allows.`;
    return [{ cell: a.cell, rule: 'edgeSpacing', layer: rules.layer, message, where: [] }];
  });
}

function edgesOf(cell: Cell, features: readonly Feature[], rowHeight: number, spacing: number): Edge[] {
  const supplies = cell.pins.flatMap(({ use, shapes }) =>
    use === 'signal'
      ? []
      : shapes.flatMap(({ rects }) => rects.map((rect) => ({ use, y: Math.abs(centreOf(rect)[1]) }))),
  );
  const powerBelow = supplies.sort((a, b) => a.y - b.y).at(0)?.use === 'power';
  const shapes = features.flatMap(({ boxes, masks, rail }) => {
    const straps = rail ? strapsOf(cell, boxes).map(([, y0, , y1]): Rect => [-Infinity, y0, Infinity, y1]) : [];
    const rects = [
      ...groupBy(
        boxes.map(({ rect }) => rect),
        String,
      ).values(),
    ].map(([rect]) => rect);
    return [
      ...bareParts(rects, straps).map((rect) => ({ rect, mask: masks[0], rail, strap: false })),
      ...straps.map(([, y0, , y1]) => {
        const [x0, , x1] = boundsOf([[0, y0, cell.width, y1], ...rects.filter((rect) => rect[1] < y1 && rect[3] > y0)]);
        return { rect: [x0, y0, x1, y1] as const, mask: masks[0], rail, strap: true };
      }),
    ];
  });
  return SIDES.flatMap((side) =>
    range(Math.max(1, Math.ceil(cell.height / rowHeight))).map((row) => {
      const turn = ([x0, y0, x1, y1]: Rect): Rect => {
        const depth = side === 'left' ? x0 : cell.width - x1;
        const [base, top] = [row * rowHeight, (row + 1) * rowHeight];
        return powerBelow === (row % 2 === 0)
          ? [depth, top - y1, spacing, top - y0]
          : [depth, y0 - base, spacing, y1 - base];
      };
      return {
        cell: cell.name,
        side,
        types: cell.edgeTypes
          .filter((type) => type.side === side && !type.partial && (type.row ?? row + 1) === row + 1)
          .map(({ name }) => name),
        shapes: shapes
          .map((shape) => ({ ...shape, rect: turn(shape.rect) }))
          .filter(({ rect }) => rect[0] < spacing && rect[3] > -spacing && rect[1] < rowHeight + spacing),
      };
    }),
  );
}

function clash(a: Edge, b: Edge, distance: number, spacing: number): boolean {
  const [near, far] = [
    [a, b],
    [b, a],
  ].map(([own, other]) => {
    // A strap that the other cell has too brings it nothing new.
    const shared = (mask: number): Rect[] =>
      other.shapes
        .filter((shape) => shape.strap && shape.mask === mask)
        .map(({ rect }) => [-Infinity, rect[1], Infinity, rect[3]]);
    return own.shapes.filter(({ strap, rect, mask }) => !strap || bareParts([rect], shared(mask)).length > 0);
  });
  return near.some(({ rect: [x0, y0, x1, y1], mask, rail, strap }) => {
    const mirrored: Rect = [-distance - x1, y0, -distance - x0, y1];
    return far.some(
      (other) =>
        !(rail && rail === other.rail) &&
        !(strap && other.strap) &&
        gapSquared(mirrored, other.rect) < (mask === other.mask ? spacing ** 2 : 1),
    );
  });
}
