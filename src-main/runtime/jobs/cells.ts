// What the tasks on single cells have in common.
import type { Outcome } from '../../base/errors.ts';
import { isStandardCell, mapShapes } from '../../db/cell.ts';
import type { Cell, CellGeometry } from '../../db/cell.ts';

/** Only what an engine looks at, so that a change elsewhere in the cell leaves its results in force. */
export function narrowedTo(
  { width, height, pins, obstructions, layout }: CellGeometry,
  layers: readonly string[],
  wholeSupplies: boolean,
): CellGeometry {
  return mapShapes({ width, height, pins, obstructions, layout }, (shapes, pin) =>
    wholeSupplies && pin && pin.use !== 'signal' ? shapes : shapes.filter(({ layer }) => layers.includes(layer)),
  );
}

/** An outcome for each cell: `run` gets the standard cells, and the others are passed over. */
export async function forStandardCells<T>(
  cells: readonly Cell[],
  run: (cells: Cell[]) => Promise<Outcome<T>[]>,
): Promise<Map<string, Outcome<T>>> {
  const standard = cells.filter(isStandardCell);
  const outcomes = new Map<string, Outcome<T>>(
    cells.map((cell) => [cell.name, { error: `it is of class ${cell.class[0]}, not a standard cell` }]),
  );
  (await run(standard)).forEach((outcome, i) => outcomes.set(standard[i].name, outcome));
  return outcomes;
}
