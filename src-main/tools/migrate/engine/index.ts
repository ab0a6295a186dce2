// After Ye, Yu, Ban, Liebmann and Pan (GLSVLSI 2015): the transistors go into columns, the tracks are shared among P,
// the gates and N, and each net takes one of its listed routes. The rip-up and the fallbacks are not in the paper.
import { UnsupportedCell } from '../../../base/errors.ts';
import { POLARITIES } from '../../../db/circuit.ts';
import type { MilpSolver } from '../../../solve/milp/milp.ts';
import type { MigratedCell, MigrateInput } from '../model.ts';
import { alignGates, columnsOf, withDummy } from './columns.ts';
import { drawCell } from './draw-cell.ts';
import { CellRouter } from './route/router.ts';
import { gateLengthOf } from './tracks.ts';

const MAX_TRANSISTORS = 400;
const MAX_ADDED_COLUMNS = 16;

/** Draws a circuit on the grid. If the listed routes fail, it tries general routing, and then more dummy columns. */
export function migrateCell(input: MigrateInput, solver: MilpSolver): MigratedCell {
  const { circuit, rules, options } = input;
  const { transistors } = circuit;
  if (transistors.length > MAX_TRANSISTORS)
    throw new UnsupportedCell(`with ${transistors.length} transistors, it is too large for a standard cell`);
  let polys = alignGates(circuit, (transistor) => gateLengthOf(transistor, rules));
  const dummyColumns =
    polys.length - Math.max(...POLARITIES.map((type) => transistors.filter((t) => t.type === type).length));

  for (let addedColumns = 0; addedColumns <= MAX_ADDED_COLUMNS; addedColumns++) {
    const columns = columnsOf(circuit, polys, transistors.length > 0 ? 1 : input.sites);
    const router = new CellRouter(columns, input, solver);
    const fast = router.fast() ? { optimal: false } : undefined;
    const listed = options.method === 'exact' && addedColumns === 0 ? router.exact(options.timeLimit) : fast;
    if (listed || router.general()) {
      const { solution } = router;
      return {
        ...drawCell(solution, input),
        split: solution.grid.split,
        dummyColumns,
        wirelength: Math.round(solution.steps * rules.columnPitch),
        pinAccess: Math.round(10 * solution.pinAccess) / 10,
        optimal: listed?.optimal ?? false,
        ...((!listed || addedColumns > 0) && { fallback: { generalRouting: !listed, addedColumns } }),
      };
    }
    polys = withDummy(columns, router.congestion());
  }
  throw new UnsupportedCell(
    `no routing was found on ${rules.tracks} tracks, even with ${MAX_ADDED_COLUMNS} more dummy columns`,
  );
}
