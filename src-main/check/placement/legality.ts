// Whether each cell stands where a cell may.
import { groupBy, mostCommon, once } from '../../base/collections.ts';
import type { Cell } from '../../db/cell.ts';
import {
  baseRows,
  isFiller,
  isMirrored,
  isSideways,
  isUpright,
  joinedRows,
  rowEnd,
  supplyAt,
} from '../../db/design.ts';
import type { Design, Instance, Row } from '../../db/design.ts';
import { contains, overlaps } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { RectIndex } from '../../geometry/rect-index.ts';
import { covers } from '../../geometry/region.ts';
import type { BrokenRule } from './violation-list.ts';

/** A function that gives an instance's first violation, if it has one. */
export function legalityJudge(
  design: Design,
  cells: readonly Cell[],
): (instance: Instance, outline: Rect) => BrokenRule | undefined {
  const rows = joinedRows(design.rows);
  const rowsAt = groupBy(rows, ({ y }) => y);
  const sites = new Set(rows.map(({ site }) => site));
  const supplies = cells.map((cell) => [supplyAt(cell, 0), supplyAt(cell, cell.height)]);
  const usualBottom =
    mostCommon(supplies.flatMap(([bottom], i) => (cells[i].inRows && bottom ? [bottom] : []))) ?? 'ground';
  const fillers = cells.map(isFiller);

  const rowViolation = ({ master, orientation }: Instance, [x0, y0, x1, y1]: Rect): BrokenRule | undefined => {
    const cell = cells[master];
    if (isSideways(orientation)) return ['orientation', 'lies on its side'];
    const under = (y: number): Row[] =>
      (rowsAt.get(y) ?? []).filter((row) => row.x <= x0 && x1 <= rowEnd(row)).sort((a, b) => a.height - b.height);
    const here = under(y0);
    const own = sites.has(cell.site ?? '') ? here.find(({ site }) => site === cell.site) : here.at(0);
    if (!own || (x0 - own.x) % own.step !== 0)
      return ['site', here.length > 0 && !own ? `is on no row of site ${cell.site}` : 'is not on the sites of a row'];
    for (let y = y0; y !== y1; y += under(y)[0].height) {
      if (under(y).length === 0 || (y === y0 && here[0].height > cell.height))
        return ['site', 'does not fit the rows that it covers'];
      if (y + under(y)[0].height > y1) break;
    }

    const [bottom, top] = supplies[master];
    const facesRightly =
      cell.height === here[0].height || !bottom
        ? isUpright(orientation) === isUpright(own.orientation)
        : ((isUpright(orientation) ? bottom : top) === usualBottom) === isUpright(here[0].orientation);
    if (!facesRightly) return ['orientation', `faces ${orientation}, so its rails do not meet those of its row`];
    const forbidden =
      (isMirrored(orientation) && !cell.symmetry.includes('Y') && orientation !== own.orientation) ||
      (bottom &&
        bottom === top &&
        cell.height > here[0].height &&
        !isUpright(orientation) &&
        !cell.symmetry.includes('X'));
    return forbidden ? ['orientation', `faces ${orientation}, which its SYMMETRY forbids`] : undefined;
  };

  const [die, blockages] = [design.die, design.blockages].map((rects) => new RectIndex(rects));
  const areas = design.regions.map(({ rects }) => once(() => new RectIndex(rects)));
  const fenceOf = design.regions.flatMap(({ fence, rects }, i) => (fence ? rects.map(() => i) : []));
  const fences = new RectIndex(design.regions.flatMap(({ fence, rects }) => (fence ? rects : [])));
  const areaViolation = ({ master, region }: Instance, outline: Rect): BrokenRule | undefined => {
    const isWithin = (area: RectIndex): boolean => {
      const near = area.touching(outline).map((i) => area.rects[i]);
      return near.some((rect) => contains(rect, outline)) || covers(near, outline);
    };
    if (design.die.length > 0 && !isWithin(die)) return ['site', 'is outside the die'];
    if (blockages.overlapping(outline).length > 0) return ['blockage', 'is in a placement blockage'];
    if (fillers[master]) return undefined;
    if (region !== undefined && !isWithin(areas[region]()))
      return ['region', `is outside its region ${design.regions[region].name}`];
    const others = fences.overlapping(outline).filter((i) => fenceOf[i] !== region);
    const fence = others.length > 0 ? design.regions[fenceOf[others.sort((a, b) => a - b)[0]]] : undefined;
    return fence && ['region', `is inside the fence ${fence.name}`];
  };

  // A macro or a fixed cell is where the designer wants it, blockage or not. But a cell among the rows must keep to them.
  return (instance, outline) => {
    if (!cells[instance.master].inRows) return symmetryViolation(instance, cells[instance.master]);
    if (!instance.fixed) return rowViolation(instance, outline) ?? areaViolation(instance, outline);
    const broken = rowViolation(instance, outline);
    return broken && rows.some((row) => overlaps(outline, [row.x, row.y, rowEnd(row), row.y + row.height]))
      ? broken
      : undefined;
  };
}

/** A macro that states no SYMMETRY is left to its designer. */
function symmetryViolation({ orientation }: Instance, { symmetry }: Cell): BrokenRule | undefined {
  const [x, y, turns] = ['X', 'Y', 'R90'].map((axis) => symmetry.includes(axis));
  const isMirror = orientation.startsWith('F');
  const allowed = { N: true, FN: y, FS: x, S: x && y, E: false, W: false, FE: false, FW: false }[orientation];
  if (symmetry.length === 0 || allowed || (turns && (x || y || !isMirror))) return undefined;
  return ['orientation', `faces ${orientation}, which its SYMMETRY forbids`];
}

/** Where a row lies on another that faces the same way, so that the power rail of one meets the ground rail of the other. */
export function railClashes({ rows, instances }: Design, cells: readonly Cell[]): Rect[] {
  const reachesEdges = ({ pins, height }: Cell): boolean => {
    const rails = pins.flatMap(({ use, shapes }) => (use === 'signal' ? [] : shapes.flatMap(({ rects }) => rects)));
    return rails.some((rect) => rect[1] <= 0) && rails.some((rect) => rect[3] >= height);
  };
  if (![...new Set(instances.map(({ master }) => cells[master]))].some((cell) => cell.inRows && reachesEdges(cell)))
    return [];
  const base = baseRows(rows);
  const rowsAt = groupBy(base, ({ y }) => y);
  const heights = new Set(
    cells
      .filter((cell) => cell.inRows && supplyAt(cell, 0) !== supplyAt(cell, cell.height))
      .map(({ height }) => height),
  );
  return base.flatMap((row) =>
    (heights.has(row.height) ? (rowsAt.get(row.y + row.height) ?? []) : [])
      .filter(
        (above) =>
          isUpright(above.orientation) === isUpright(row.orientation) && above.x < rowEnd(row) && row.x < rowEnd(above),
      )
      .map((above): Rect => [Math.max(row.x, above.x), above.y, Math.min(rowEnd(row), rowEnd(above)), above.y]),
  );
}
