// Whether each standard cell fits its rows: a whole number of sites, with its rails from side to side and the right way up.
import { groupBy, mostCommon, sum, uniqueBy } from '../../base/collections.ts';
import { nm } from '../../base/text.ts';
import { isStandardCell, lefShapes, onLayer, rectsOf } from '../../db/cell.ts';
import type { Cell, Supply } from '../../db/cell.ts';
import { rowSite } from '../../db/library.ts';
import type { Library } from '../../db/library.ts';
import type { Site } from '../../db/technology.ts';
import type { CellViolation } from '../../db/violation.ts';
import { centreOf, subtractIntervals, widthOf } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { applyToRect, invert } from '../../geometry/transform.ts';
import type { Transform } from '../../geometry/transform.ts';
import { sidesOf } from './sides.ts';

export function checkOutlines(library: Library): CellViolation[] {
  const sites = new Map(library.technology.sites.map((site) => [site.name, site]));
  const usual = rowSite(library);
  const bySite = groupBy(library.cells.filter(isStandardCell), (cell) => sites.get(cell.site ?? '') ?? usual);
  return [...bySite].flatMap(([site, cells]) => [
    ...cells.flatMap((cell) => siteViolations(cell, site)),
    ...shortRails(cells, usual.height),
    ...swappedRails(cells.filter(({ height }) => height === site.height && height === usual.height)),
  ]);
}

const outlineViolation = ({ name, width, height }: Cell, rule: string, message: string): CellViolation => {
  return { cell: name, rule, layer: '', message, where: [[0, 0, width, height]] };
};

function siteViolations(cell: Cell, site: Site): CellViolation[] {
  if (cell.width % site.width === 0 && cell.height % site.height === 0) return [];
  const size = ({ width, height }: Cell | Site): string => `${nm(width)} by ${nm(height)}`;
  const message = `It is ${size(cell)}, which is no whole number of sites: ${site.name} is ${size(site)}.`;
  return [outlineViolation(cell, 'site', message)];
}

/** Cells that are one row high all face the way of their row, so they must have the same supply below. */
function swappedRails(cells: readonly Cell[]): CellViolation[] {
  const supplied = cells.filter(({ pins }) => pins.some(({ use, shapes }) => use !== 'signal' && shapes.length > 0));
  const below = supplied.map((cell) => sidesOf(cell, cell.height).find(({ name }) => name === 'bottom')!.kind);
  const usual = mostCommon(below);
  return supplied.flatMap((cell, i) =>
    below[i] === usual
      ? []
      : outlineViolation(cell, 'short', `It has ${below[i]} below, where the cells beside it have ${usual}.`),
  );
}

/** The line along the middle of a rail, by its distance from the cell's bottom or top. */
interface RailLine {
  supply: Supply;
  layer: string;
  depth: number;
}

/** A cell's metal must run from side to side wherever it, or most cells, begin a rail. A filler may rely on the grid. */
function shortRails(cells: readonly Cell[], rowHeight: number): CellViolation[] {
  const edges = cells.flatMap((cell) =>
    sidesOf(cell, rowHeight).flatMap(({ kind: supply, turn }) => {
      const pins = cell.pins.filter(({ use }) => use === supply);
      if (supply === 'row' || pins.length === 0) return [];
      const lines = pins
        .flatMap(({ shapes }) => shapes)
        .flatMap(({ layer, rects }) =>
          rects
            .map((rect) => applyToRect(turn, rect))
            .filter((rect) => beginsRail(rect, cell, rowHeight))
            .map((rect): RailLine => ({ supply, layer, depth: centreOf(rect)[0] })),
        );
      return { cell, supply, turn, lines: uniqueBy(lines, keyOf) };
    }),
  );
  return [...groupBy(edges, ({ supply }) => supply).values()].flatMap((alike) => {
    const all = alike.flatMap(({ lines }) => lines);
    const usual = [...groupBy(all, keyOf).values()].flatMap((same) => (2 * same.length > alike.length ? same[0] : []));
    // A stub on a layer where the library has no rails need not run on.
    const isOfRails = (line: RailLine): boolean =>
      usual.length === 0 || usual.some(({ layer }) => layer === line.layer);
    return alike.flatMap(({ cell, turn, lines }) => {
      if (cell.pins.every(({ use }) => use !== 'signal')) return [];
      const byLayer = groupBy([...lines, ...usual].filter(isOfRails), ({ layer }) => layer);
      return [...byLayer.values()].flatMap((own) => railGaps(cell, turn, own));
    });
  });
}

const keyOf = ({ layer, depth }: RailLine): string => `${layer} ${depth}`;

/** For a rectangle turned with the cell's top or bottom: it lies along that edge, and reaches a side. */
const beginsRail = ([near, x0, far, x1]: Rect, { width }: Cell, rowHeight: number): boolean =>
  Math.abs(near + far) < rowHeight / 4 && x1 - x0 > far - near && (x0 <= 0 || x1 >= width);

/** Of the lines on one layer, one must be whole. `turn` takes the cell to depths and places along its edge. */
function railGaps(cell: Cell, turn: Transform, lines: readonly RailLine[]): CellViolation[] {
  const [{ layer, supply, depth }] = lines;
  const metal = rectsOf(onLayer(lefShapes(cell), layer)).map((rect) => applyToRect(turn, rect));
  const gaps = lines.map((line) =>
    subtractIntervals(
      [[0, cell.width]],
      metal.flatMap(([near, x0, far, x1]) => (near <= line.depth && line.depth <= far ? [[x0, x1] as const] : [])),
    ),
  );
  if (gaps.some(({ length }) => length === 0)) return [];
  const where = gaps[0].map(([from, to]) => applyToRect(invert(turn), [depth, from, depth, to]));
  const message = `Its ${supply} rail on ${layer} does not run from side to side: it lacks ${nm(sum(where.map(widthOf)))}.`;
  return [{ cell: cell.name, rule: 'open', layer, message, where }];
}
