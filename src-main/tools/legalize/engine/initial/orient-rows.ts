// Rows that abut must alternate in orientation, or the power rail of one lies on the ground rail of the next.
import { groupBy, minBy, mostCommon, remember, sum, unique } from '../../../../base/collections.ts';
import { isStandardCell, rectsOf } from '../../../../db/cell.ts';
import type { Cell, Supply } from '../../../../db/cell.ts';
import { baseRows, isMirrored, isSideways, isUpright, orientationOf, rowEnd, supplyAt } from '../../../../db/design.ts';
import type { Design, Row } from '../../../../db/design.ts';
import type { Legalization } from '../../../../db/legalization.ts';
import { heightOf, widthOf } from '../../../../geometry/rect.ts';
import { breadthFirst } from '../../../../solve/graph/graph.ts';

/** A fixed instance or a rail wire, which decides the orientation of its row. */
interface RowConstraint {
  upright: boolean;
  what: string;
}

const overlapsX = (a: Row, from: number, to: number): boolean => a.x < to && from < rowEnd(a);

/** Flips the fewest rows that the fixed instances and the supplies' wiring allow. */
export function orientRows(design: Design, cells: readonly Cell[]): Pick<Legalization, 'rows' | 'railShort'> {
  const used = unique(design.instances.map(({ master }) => cells[master]));
  const heights = new Set(used.filter(hasOpposedRails).map(({ height }) => height));
  const base = baseRows(design.rows).filter(({ height }) => heights.has(height));
  const [byBottom, byTop] = [groupBy(base, ({ y }) => y), groupBy(base, ({ y, height }) => y + height)];
  const touching = (row: Row): Row[] =>
    [...(byBottom.get(row.y + row.height) ?? []), ...(byTop.get(row.y) ?? [])].filter((other) =>
      overlapsX(other, row.x, rowEnd(row)),
    );
  const isUp = (row: Row): boolean => isUpright(row.orientation);
  const clashing = base.filter((row) => touching(row).some((other) => isUp(other) === isUp(row)));
  if (clashing.length === 0) return { rows: design.rows };

  const constraints = constraintsOf(design, cells, byBottom, byTop);
  const wanted = new Map<Row, boolean>();
  let railShort: string | undefined;
  for (const first of clashing) {
    if (wanted.has(first)) continue;
    const stack = new Map<Row, boolean>();
    for (const [row, by] of breadthFirst(touching, [first])) stack.set(row, row === by ? isUp(row) : !stack.get(by));
    const ways = [false, true].map((swap) => {
      const rows = [...stack].map(([row, upright]) => [row, upright !== swap] as const);
      const against = rows.flatMap(([row, upright]) =>
        (constraints.get(row) ?? []).filter((constraint) => constraint.upright !== upright),
      );
      return { rows, against, turns: sum(rows.map(([row, upright]) => Number(upright !== isUp(row)))) };
    });
    const { rows, against } = minBy(ways, (way) => way.against.length * (stack.size + 1) + way.turns)!;
    if (against.length > 0)
      railShort ??= `The rows cannot be turned to face in turn, since ${against[0].what} would then lie on the wrong rail.`;
    for (const [row, upright] of rows) wanted.set(row, against.length > 0 ? isUp(row) : upright);
  }
  const turn = (row: Row): Row => {
    const own = byBottom
      .get(row.y)
      ?.find((other) => other.height === row.height && overlapsX(other, row.x, rowEnd(row)));
    const upright = (own && wanted.get(own)) ?? isUp(row);
    return upright === isUp(row) ? row : { ...row, orientation: orientationOf(upright, isMirrored(row.orientation)) };
  };
  return { rows: design.rows.map(turn), railShort };
}

function hasOpposedRails(cell: Cell): boolean {
  const rails = cell.pins.flatMap(({ use, shapes }) => (use === 'signal' ? [] : rectsOf(shapes)));
  const reachesEdges = rails.some((rect) => rect[1] <= 0) && rails.some((rect) => rect[3] >= cell.height);
  return cell.inRows && reachesEdges && supplyAt(cell, 0) !== supplyAt(cell, cell.height);
}

/** The supply along the bottom of an upright row. */
export const supplyBelow = (cells: readonly Cell[]): Supply =>
  mostCommon(cells.filter(isStandardCell).flatMap((cell) => supplyAt(cell, 0) ?? [])) ?? 'ground';

function constraintsOf(
  { instances, routing }: Design,
  cells: readonly Cell[],
  byBottom: Map<number, Row[]>,
  byTop: Map<number, Row[]>,
): Map<Row, RowConstraint[]> {
  const below = supplyBelow(cells);
  const constraints = new Map<Row, RowConstraint[]>();
  const constrain = (rows: Row[] = [], from: number, to: number, upright: boolean, what: string): void => {
    for (const row of rows) if (overlapsX(row, from, to)) remember(constraints, row, () => []).push({ upright, what });
  };
  for (const { name, master, x, y, orientation, fixed, prewired, unplaced } of instances) {
    const cell = cells[master];
    if (!(fixed || prewired) || unplaced || !cell.inRows || isSideways(orientation)) continue;
    const foot = supplyAt(cell, isUpright(orientation) ? 0 : cell.height);
    if (foot) constrain(byBottom.get(y), x, x + cell.width, foot === below, `the fixed cell ${name}`);
  }
  const railPins = cells.filter(isStandardCell).flatMap(({ pins }) => pins.filter(({ use }) => use !== 'signal'));
  const layers = new Set(railPins.flatMap(({ shapes }) => shapes.map(({ layer }) => layer)));
  for (const { name, supply: given, specialPins, wires } of routing?.nets ?? []) {
    const supply = given ?? railPins.find((pin) => pin.name === (specialPins.at(0)?.pin ?? name))?.use;
    for (const { layer, rect } of supply ? wires : []) {
      if (!layers.has(layer) || widthOf(rect) <= heightOf(rect)) continue;
      const y = (rect[1] + rect[3]) / 2;
      constrain(byBottom.get(y), rect[0], rect[2], supply === below, `the wiring of ${name}`);
      constrain(byTop.get(y), rect[0], rect[2], supply !== below, `the wiring of ${name}`);
    }
  }
  return constraints;
}
