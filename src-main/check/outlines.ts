// Whether each standard cell fits its rows: a whole number of sites wide, with its rails from side to side.
import { isStandardCell } from '../model/cell.ts';
import type { Cell, Pin } from '../model/cell.ts';
import { mergeIntervals } from '../model/geometry.ts';
import type { Interval } from '../model/geometry.ts';
import { rowSite } from '../model/library.ts';
import type { Library } from '../model/library.ts';
import { nm } from '../model/text.ts';
import type { CellFinding } from './finding.ts';
import { sidesOf } from './sides.ts';

export function checkOutlines(library: Library): CellFinding[] {
  const sites = new Map(library.technology.sites.map((site) => [site.name, site]));
  const usual = rowSite(library);
  const cells = library.cells.filter(isStandardCell);
  return cells.flatMap((cell) => {
    const { name, width } = sites.get(cell.site ?? '') ?? usual;
    const message = `It is ${nm(cell.width)} wide, which is no whole number of sites: ${name} is ${nm(width)}.`;
    const where = [[0, 0, cell.width, cell.height] as const];
    return [
      ...(cell.width % width === 0 ? [] : [{ cell: cell.name, rule: 'site', layer: '', message, where }]),
      ...shortRails(cell, usual.height),
    ];
  });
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
