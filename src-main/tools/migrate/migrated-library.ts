// What `migrate` finds for a library: all that its reports and views show.
import type { Outcome } from '../../base/errors.ts';
import type { Cell } from '../../db/cell.ts';
import type { Circuit, DeviceStack, Port, TracedLayout } from '../../db/circuit.ts';
import type { MigratedCell, MigrateOptions, MolRules } from './model.ts';

/** How a drawn cell compares with the given netlist. */
export interface CdlVerdict {
  status: 'equal' | 'differs' | 'absent';
  /** What differs, a sentence each. Of an equal circuit, only widths can. */
  notes: string[];
  /** The order of transistors in series differs, and nothing else. */
  reordered?: true;
}

export interface CellMigration {
  name: string;
  /** As drawn: its width, and that in sites. */
  width: number;
  sites: number;
  /** The drawn cell and its circuit, unless they could not be extracted. */
  drawn?: TracedLayout;
  circuit?: Circuit;
  /** The new cell, which `check/` has passed, or why there is none. */
  outcome: Outcome<MigratedCell>;
  /** Absent unless a netlist was given. */
  cdl?: CdlVerdict;
  /** Those of its subcircuit in that netlist. */
  ports?: Port[];
}

export interface Migration {
  rules: MolRules;
  options: MigrateOptions;
  /** New transistor width over old. */
  scale: number;
  /** That of the drawn cells. */
  stack: DeviceStack;
  site: Pick<Cell, 'width' | 'height'>;
  /** The chosen ones, in the library's order. */
  cells: CellMigration[];
}
