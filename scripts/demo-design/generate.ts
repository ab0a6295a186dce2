// A legal placement of any library, drawn from a seed: rows with taps, cells with random gaps, and mostly local nets.
import { sum } from '../../src-main/base/collections.ts';
import { PER_MICRON } from '../../src-main/base/units.ts';
import type { Cell } from '../../src-main/db/cell.ts';
import { isFiller, isTap, orientationOf } from '../../src-main/db/design.ts';
import { rowSite } from '../../src-main/db/library.ts';
import type { Library } from '../../src-main/db/library.ts';
import { seededRandom } from '../../src-main/solve/random.ts';

export interface Plan {
  name: string;
  /** About this many cells, taps aside. */
  cells: number;
  /** The share of each row that cells and taps take. */
  utilisation: number;
  seed: number;
}

const DATABASE_UNITS = 2000;
const TAP_PITCH = 240;

interface Placed {
  cell: Cell;
  name: string;
}

export function generateDesign(library: Library, { name, cells, utilisation, seed }: Plan): string {
  const random = seededRandom(seed);
  const below = (limit: number): number => Math.floor(random() * limit);
  const site = rowSite(library);
  const dbu = (length: number): number => (length * DATABASE_UNITS) / PER_MICRON;
  const sitesOf = (cell: Cell): number => cell.width / site.width;
  const usable = library.cells.filter(
    (cell) => cell.inRows && cell.height === site.height && Number.isInteger(sitesOf(cell)),
  );
  const tap = usable.find(isTap);
  const logic = usable.filter((cell) => !isFiller(cell) && cell.pins.filter(({ use }) => use === 'signal').length > 1);
  // Real designs are mostly small cells.
  const deck = logic.flatMap((cell) => new Array<Cell>(Math.ceil(200 / sitesOf(cell) ** 2)).fill(cell));

  const totalSites = (cells * sum(deck.map(sitesOf))) / deck.length / utilisation;
  const rowCount = Math.max(1, Math.round(Math.sqrt((totalSites * site.width) / site.height)));
  const columns = Math.ceil(totalSites / rowCount);
  const components: string[] = [];
  const rows: Placed[][] = [];
  const margin = 2 * site.height;
  const left = site.width * Math.ceil(margin / site.width);

  for (let row = 0; row < rowCount; row++) {
    const place = (id: string, cell: Cell, column: number, status: string, mirrored: boolean): void =>
      void components.push(
        `  - ${id} ${cell.name} + ${status} ( ${dbu(left + column * site.width)} ${dbu(margin + row * site.height)} ) ${orientationOf(row % 2 === 0, mirrored)} ;`,
      );
    rows.push([]);
    for (let start = 0; start < columns; start += TAP_PITCH) {
      const length = Math.min(TAP_PITCH, columns - start);
      let used = tap && length >= sitesOf(tap) ? sitesOf(tap) : 0;
      let column = start + used;
      if (used > 0) place(`tap_${row}_${start}`, tap!, start, 'FIXED', false);
      const chosen: Cell[] = [];
      for (let misses = 0; misses < 8;) {
        const cell = deck[below(deck.length)];
        if (used + sitesOf(cell) > Math.min(length, Math.round(length * utilisation))) misses++;
        else used += sitesOf(chosen[chosen.push(cell) - 1]);
      }
      const gaps = new Array<number>(chosen.length + 1).fill(0);
      // A placer pulls cells into clumps, so the free sites go to a third of the places.
      const open = Array.from({ length: Math.ceil(gaps.length / 3) }, () => below(gaps.length));
      for (; used < length; used++) gaps[open[below(open.length)]]++;
      chosen.forEach((cell, i) => {
        const id = `u${components.length}`;
        place(id, cell, (column += gaps[i]), 'PLACED', cell.symmetry.includes('Y') && random() < 0.5);
        rows[row].push({ cell, name: id });
        column += sitesOf(cell);
      });
    }
  }

  // Each cell's last signal pin drives a net, and each of its other pins joins that of a cell nearby.
  const signals = new Map(
    logic.map((cell) => [cell, cell.pins.filter(({ use }) => use === 'signal').map((pin) => pin.name)]),
  );
  const nets = rows.map((row) => row.map(({ cell, name: id }) => `  - n${id} ( ${id} ${signals.get(cell)!.at(-1)} )`));
  const step = (reach: number): number => Math.round((random() - random()) * reach * (random() < 0.05 ? 4 : 1));
  const within = (index: number, length: number): number => Math.max(0, Math.min(length - 1, index));
  rows.forEach((row, y) =>
    row.forEach(({ cell, name: id }, x) => {
      for (const pin of signals.get(cell)!.slice(0, -1)) {
        const drivers = nets[within(y + step(3), nets.length)];
        if (drivers.length > 0)
          drivers[within(Math.round((x * drivers.length) / row.length) + step(5), drivers.length)] +=
            ` ( ${id} ${pin} )`;
      }
    }),
  );

  const section = (keyword: string, items: readonly string[]): string =>
    `${keyword} ${items.length} ;\n${items.join('\n')}\nEND ${keyword}`;
  return [
    'VERSION 5.8 ;\nDIVIDERCHAR "/" ;\nBUSBITCHARS "[]" ;',
    `DESIGN ${name} ;\nUNITS DISTANCE MICRONS ${DATABASE_UNITS} ;`,
    `DIEAREA ( 0 0 ) ( ${dbu(2 * left + columns * site.width)} ${dbu(2 * margin + rowCount * site.height)} ) ;`,
    ...rows.map(
      (_, row) =>
        `ROW row_${row} ${site.name} ${dbu(left)} ${dbu(margin + row * site.height)} ${orientationOf(row % 2 === 0, false)} DO ${columns} BY 1 STEP ${dbu(site.width)} 0 ;`,
    ),
    section('COMPONENTS', components),
    section(
      'NETS',
      nets.flat().map((net) => `${net} ;`),
    ),
    'END DESIGN\n',
  ].join('\n');
}
