import { ACCESS_METHODS } from '../../db/access.ts';
import { METHODS, PROCESSES } from '../../db/patterning.ts';
import { DESIGN, INPUT, JOBS, OUTPUT } from '../../runtime/arguments.ts';
import type { Flags } from '../../runtime/flags.ts';
import { COLORING } from '../prepare/arguments.ts';

export const ROUTE = {
  ...INPUT,
  def: { ...DESIGN.def, help: 'a legally placed design; may be gzipped' },
  ...OUTPUT,
  process: {
    type: PROCESSES,
    help: "what prints the patterned layers; none obeys the LEF alone (default: the method's, or sadp)",
  },
  method: { type: METHODS, help: "how they are routed (default: the process's best)" },
  weights: { type: 'list', value: 'name=number', help: "costs of the method, in place of its paper's" },
  doubleVias: { type: 'flag', help: 'give each via a second cut where there is room; wiring that is legal stays' },
  layers: { type: 'text', value: 'range', help: 'the lowest and the highest layer for wires, such as M2-M7' },
  keep: { type: 'flag', help: 'keep the wiring that is whole and legal, and route only what is missing' },
  accessMethod: { type: ACCESS_METHODS, default: 'joint', help: 'how the access patterns of the pins are found' },
  ...COLORING,
  ...JOBS,
} as const satisfies Flags;
