// Whether each standard cell fits its rows: a whole number of sites, with its rails from side to side and the right way up.
import { isStandardCell } from '../model/cell.ts';
import type { Cell, Pin } from '../model/cell.ts';
import { groupBy, mostCommon } from '../model/collections.ts';
import { mergeIntervals } from '../model/geometry.ts';
import type { Interval } from '../model/geometry.ts';
import { rowSite } from '../model/library.ts';
import type { Library } from '../model/library.ts';
import type { Site } from '../model/technology.ts';
import { nm } from '../model/text.ts';
import type { CellFinding } from './finding.ts';
import { sidesOf } from './sides.ts';

export function checkOutlines(library: Library): CellFinding[] {
  const sites = new Map(library.technology.sites.map((site) => [site.name, site]));
  const usual = rowSite(library);
  const bySite = groupBy(library.cells.filter(isStandardCell), (cell) => sites.get(cell.site ?? '') ?? usual);
  return [...bySite].flatMap(([site, cells]) => [
    ...cells.flatMap((cell) => [...partSites(cell, site), ...shortRails(cell, usual.height)]),
    ...swappedRails(cells.filter(({ height }) => height === site.height && height === usual.height)),
  ]);
}

const outlineViolation = ({ name, width, height }: Cell, rule: string, message: string): CellFinding => ({
  cell: name,
  rule,
  layer: '',
  message,
  where: [[0, 0, width, height]],
});

function partSites(cell: Cell, site: Site): CellFinding[] {
  if (cell.width % site.width === 0 && cell.height % site.height === 0) return [];
  const size = ({ width, height }: Cell | Site): string => `${nm(width)} by ${nm(height)}`;
  return [
    outlineViolation(
      cell,
      'site',
      `It is ${size(cell)}, which is no whole number of sites: ${site.name} is ${size(site)}.`,
    ),
  ];
}

/** Cells that are one row high all face the way of their row, so they must have the same supply below. */
function swappedRails(cells: readonly Cell[]): CellFinding[] {
  const supplied = cells.filter(({ pins }) => pins.some(({ use, shapes }) => use !== 'signal' && shapes.length > 0));
  const below = supplied.map((cell) => sidesOf(cell, cell.height).find(({ name }) => name === 'bottom')!.kind);
  const usual = mostCommon(below);
  return supplied.flatMap((cell, i) =>
    below[i] === usual
      ? []
      : outlineViolation(cell, 'short', `It has ${below[i]} below, where the cells beside it have ${usual}.`),
  );
}

/** A rail that starts at one side and lies on the top or the bottom edge must reach the other. A filler may rely on the grid. */
function shortRails(master: Cell, rowHeight: number): CellFinding[] {
  const { name: cell, pins, width, height } = master;
  const railOf = ({ name, shapes }: Pin, y: number): CellFinding[] => {
    const along = shapes.flatMap(({ layer, rects }) =>
      rects.flatMap((rect) => (rect[1] + rect[3] === 2 * y ? { layer, rect } : [])),
    );
    const spans = mergeIntervals(along.map(({ rect }): Interval => [rect[0], rect[2]]));
    const [[from, to]] = spans.length === 1 ? spans : [[0, width]];
    if (from <= 0 === to >= width) return [];
    const [{ layer, rect }] = along;
    const where = [from <= 0 ? ([to, rect[1], width, rect[3]] as const) : ([0, rect[1], from, rect[3]] as const)];
    const message = `The rail of ${name} stops ${nm(from <= 0 ? width - to : from)} short of the cell's side.`;
    return [{ cell, rule: 'open', layer, message, where }];
  };
  if (!pins.some(({ use }) => use === 'signal')) return [];
  return sidesOf(master, rowHeight).flatMap(({ name, kind }) =>
    pins.flatMap((pin) => (pin.use === kind ? railOf(pin, name === 'top' ? height : 0) : [])),
  );
}
