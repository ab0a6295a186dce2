// The cells that a flow should do without, and what the library then lacks.
import type { Schematic } from '../../db/circuit.ts';

export const REASONS = ['conflict', 'access', 'violation', 'unchecked'] as const;
export type Reason = (typeof REASONS)[number];

export interface UnusableCell {
  name: string;
  reasons: Reason[];
  /** It has no logic, so synthesis never picks it. A flow asks for it by name, and no list keeps it out. */
  physical: boolean;
}

/** Cells that can stand in for each other. */
export interface CellFunction {
  /** Its cells' names without drive strength and flavour, such as NAND2. */
  name: string;
  /** What shows that they are alike: their transistors' truth table, or their names and pins. */
  from: 'circuit' | 'name';
  physical: boolean;
  cells: string[];
}

export interface Subset {
  cells: UnusableCell[];
  /** The numbers of standard cells that are not listed, and of all functions. */
  usable: number;
  functions: number;
  /** Those whose cells are all listed. */
  lostFunctions: CellFunction[];
}

/** What tells a cell's function. */
export interface LogicCell {
  name: string;
  physical: boolean;
  pins: { name: string; use: 'signal' | 'power' | 'ground'; direction?: 'input' | 'output' }[];
  schematic?: Schematic;
}
