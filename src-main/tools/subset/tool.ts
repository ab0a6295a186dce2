// The safe subset of an export: the cells to do without, and the functions that are lost with them.
import { groupBy } from '../../base/collections.ts';
import { isStandardCell } from '../../db/cell.ts';
import type { Schematic } from '../../db/circuit.ts';
import { isLimit } from '../../db/violation.ts';
import type { CellViolation } from '../../db/violation.ts';
import { circuitFinder } from '../../formats/cdl/read.ts';
import type { Macro } from '../../formats/lef/macro.ts';
import { childOf, childrenOf, nameOf, wordsOf } from '../../formats/lef/syntax.ts';
import { functionsOf } from './engine/functions.ts';
import { REASONS } from './model.ts';
import type { LogicCell, Reason, Subset } from './model.ts';

type Netlist = ReadonlyMap<string, Schematic>;

/** `found` is all that the checks have found and no waiver excuses. Synthesis picks no block, so none is listed. */
export function safeSubset(
  macros: readonly Macro[],
  found: readonly CellViolation[],
  netlist: Netlist = new Map(),
): Subset {
  const byCell = groupBy(found, ({ cell }) => cell);
  const schematicOf = schematicFinder(netlist);
  const cells = macros
    .filter(({ cell }) => isStandardCell(cell))
    .map((macro) => ({ ...logicCell(macro), schematic: schematicOf(macro.cell.name) }));
  const unusable = cells.flatMap(({ name, physical }) => {
    const reasons = REASONS.filter((reason) => byCell.get(name)?.some((one) => reasonOf(one) === reason));
    return reasons.length > 0 ? { name, reasons, physical } : [];
  });
  const listed = new Set(unusable.map(({ name }) => name));
  const functions = functionsOf(cells);
  return {
    cells: unusable,
    usable: cells.length - unusable.length,
    functions: functions.length,
    lostFunctions: functions.filter((one) => one.cells.every((name) => listed.has(name))),
  };
}

/** The other limits leave a cell fit for use: a router adds to a small shape, and reaches a cell that is not promoted. */
function reasonOf(violation: CellViolation): Reason | undefined {
  const { rule, native } = violation;
  if (native || rule.includes('.sameMask')) return 'conflict';
  if (rule === 'access' || rule === 'unchecked') return rule;
  return isLimit(violation) ? undefined : 'violation';
}

/** A subcircuit may lack the last words of its cell's name. */
function schematicFinder(netlist: Netlist): (cell: string) => Schematic | undefined {
  const find = circuitFinder(netlist);
  return (cell) => {
    const words = cell.split('_');
    return words.map((_, dropped) => find(words.slice(0, words.length - dropped).join('_'))).find(Boolean);
  };
}

function logicCell({ cell, block }: Macro): LogicCell {
  const directions = new Map(
    childrenOf(block, 'PIN').map((pin) => [nameOf(pin), wordsOf(childOf(pin, 'DIRECTION') ?? pin)[0]]),
  );
  const pins = cell.pins.map(({ name, use }) => ({
    name,
    use,
    direction: (['input', 'output'] as const).find((one) => one.toUpperCase() === directions.get(name)),
  }));
  const signals = pins.filter(({ use }) => use === 'signal');
  const hasLogic = signals.length > 0 && !cell.class.some((word) => ['SPACER', 'ANTENNACELL'].includes(word));
  return { name: cell.name, pins, physical: !hasLogic };
}
