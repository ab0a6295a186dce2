// Whether each cell stands where a cell may.
import { groupBy, mostCommon, once, unique } from '../../base/collections.ts';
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
import { overlaps } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { RectIndex } from '../../geometry/rect-index.ts';
import { covers } from '../../geometry/region.ts';
import type { Misplacement } from './violation-list.ts';

/** Gives an instance's first violation, if it has one. */
type Check = (instance: Instance, outline: Rect) => Misplacement | undefined;

export function legalityCheck(design: Design, cells: readonly Cell[]): Check {
  const rows = joinedRows(design.rows);
  const [rowViolation, areaViolation] = [rowCheck(rows, cells), areaCheck(design, cells)];
  // A macro or a fixed cell is where the designer wants it, blockage or not. But a cell among the rows must keep to them.
  return (instance, outline) => {
    if (!cells[instance.master].inRows) return symmetryViolation(instance, cells[instance.master]);
    const broken = rowViolation(instance, outline);
    if (!instance.fixed) return broken ?? areaViolation(instance, outline);
    const isOnRow = (row: Row): boolean => overlaps(outline, [row.x, row.y, rowEnd(row), row.y + row.height]);
    return broken && rows.some(isOnRow) ? broken : undefined;
  };
}

/** An instance stands on the sites of its rows, and faces so that its rails meet theirs. */
function rowCheck(rows: readonly Row[], cells: readonly Cell[]): Check {
  const rowsAt = groupBy(rows, ({ y }) => y);
  const sites = new Set(rows.map(({ site }) => site));
  const supplies = cells.map((cell) => [supplyAt(cell, 0), supplyAt(cell, cell.height)]);
  const usualBottom =
    mostCommon(supplies.flatMap(([bottom], i) => (cells[i].inRows && bottom ? [bottom] : []))) ?? 'ground';

  return ({ master, orientation }, [x0, y0, x1, y1]) => {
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
    const isFlipped = isMirrored(orientation) && orientation !== own.orientation;
    // No row makes a tall cell with one supply on both edges turn over.
    const isTurnedOver = bottom && bottom === top && cell.height > here[0].height && !isUpright(orientation);
    const isForbidden = (isFlipped && !cell.symmetry.includes('Y')) || (isTurnedOver && !cell.symmetry.includes('X'));
    return isForbidden ? ['orientation', `faces ${orientation}, which its SYMMETRY forbids`] : undefined;
  };
}

/** An instance lies within the die and its region, and outside blockages and the fences of others. */
function areaCheck(design: Design, cells: readonly Cell[]): Check {
  const fillers = cells.map(isFiller);
  const [die, blockages] = [design.die, design.blockages].map((rects) => new RectIndex(rects));
  const areas = design.regions.map(({ rects }) => once(() => new RectIndex(rects)));
  const fenceOf = design.regions.flatMap(({ fence, rects }, i) => (fence ? rects.map(() => i) : []));
  const fences = new RectIndex(design.regions.flatMap(({ fence, rects }) => (fence ? rects : [])));
  return ({ master, region }, outline) => {
    const isWithin = (area: RectIndex): boolean => {
      const near = area.touching(outline).map((i) => area.rects[i]);
      return covers(near, outline);
    };
    if (design.die.length > 0 && !isWithin(die)) return ['site', 'is outside the die'];
    if (blockages.overlapping(outline).length > 0) return ['blockage', 'is in a placement blockage'];
    if (fillers[master]) return undefined;
    if (region !== undefined && !isWithin(areas[region]()))
      return ['region', `is outside its region ${design.regions[region].name}`];
    const others = fences.overlapping(outline).filter((i) => fenceOf[i] !== region);
    if (others.length === 0) return undefined;
    return ['region', `is inside the fence ${design.regions[fenceOf[Math.min(...others)]].name}`];
  };
}

/** A macro that states no SYMMETRY is left to its designer. */
function symmetryViolation({ orientation }: Instance, { symmetry }: Cell): Misplacement | undefined {
  const [x, y, turns] = ['X', 'Y', 'R90'].map((axis) => symmetry.includes(axis));
  const isMirror = orientation.startsWith('F');
  const allowed = { N: true, FN: y, FS: x, S: x && y, E: false, W: false, FE: false, FW: false }[orientation];
  if (symmetry.length === 0 || allowed || (turns && (x || y || !isMirror))) return undefined;
  return ['orientation', `faces ${orientation}, which its SYMMETRY forbids`];
}

/** Where a row lies on another that faces the same way, so that the power rail of one meets the ground rail of the other. */
export function mismatchedRows({ rows, instances }: Design, cells: readonly Cell[]): Rect[] {
  const reachesEdges = ({ pins, height }: Cell): boolean => {
    const rails = pins.flatMap(({ use, shapes }) => (use === 'signal' ? [] : shapes.flatMap(({ rects }) => rects)));
    return rails.some((rect) => rect[1] <= 0) && rails.some((rect) => rect[3] >= height);
  };
  const used = unique(instances.map(({ master }) => cells[master]));
  if (!used.some((cell) => cell.inRows && reachesEdges(cell))) return [];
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
