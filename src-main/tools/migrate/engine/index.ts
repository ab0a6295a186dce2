import { UnsupportedCell } from '../../../base/errors.ts';
import { POLARITIES } from '../../../db/circuit.ts';
import type { MilpSolver } from '../../../solve/milp/milp.ts';
import type { MigratedCell, MigrateInput } from '../model.ts';
import { alignGates, columnsOf, withDummy } from './columns.ts';
import { Routing } from './routing.ts';
import { drawCell } from './shapes.ts';

const MAX_TRANSISTORS = 400;
const MAX_ADDED_COLUMNS = 16;

/** The same circuit on the grid. What the listed routes cannot do falls to general routing, and then to more columns. */
export function migrateCell(input: MigrateInput, solver: MilpSolver): MigratedCell {
  const { circuit, rules, options } = input;
  const { transistors } = circuit;
  if (transistors.length > MAX_TRANSISTORS)
    throw new UnsupportedCell(`with ${transistors.length} transistors, it is too large for a standard cell`);
  let polys = alignGates(circuit);
  const dummyColumns =
    polys.length - Math.max(...POLARITIES.map((type) => transistors.filter((t) => t.type === type).length));

  for (let addedColumns = 0; addedColumns <= MAX_ADDED_COLUMNS; addedColumns++) {
    const columns = columnsOf(circuit, polys, transistors.length > 0 ? 1 : input.sites);
    const routing = new Routing(columns, input, solver);
    const fast = routing.fast() ? { optimal: false } : undefined;
    const listed = options.method === 'exact' && addedColumns === 0 ? routing.exact(options.timeLimit) : fast;
    if (listed || routing.general()) {
      const { board } = routing;
      return {
        ...drawCell(board, input),
        split: board.grid.split,
        dummyColumns,
        wirelength: board.steps * rules.pitch,
        pinAccess: Math.round(10 * board.pinAccess) / 10,
        optimal: listed?.optimal ?? false,
        ...((!listed || addedColumns > 0) && { fallback: { generalRouting: !listed, addedColumns } }),
      };
    }
    const contention = routing.contention();
    polys = withDummy(columns, (column) => contention[column]);
  }
  throw new UnsupportedCell(
    `no routing was found on ${rules.tracks} tracks, even with ${MAX_ADDED_COLUMNS} more dummy columns`,
  );
}
