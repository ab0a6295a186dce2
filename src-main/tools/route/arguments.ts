import { ACCESS_METHODS } from '../../db/access.ts';
import { DESIGN, INPUT, JOBS, OUTPUT } from '../../runtime/arguments.ts';
import type { Flags } from '../../runtime/flags.ts';
import { COLORING } from '../prepare/arguments.ts';
import { PROCESSES } from './model.ts';

export const ROUTE = {
  ...INPUT,
  def: { ...DESIGN.def, help: 'a legally placed design; may be gzipped' },
  ...OUTPUT,
  process: { type: PROCESSES, default: 'sadp', help: 'sadp colours the patterned layers; none obeys the LEF alone' },
  layers: { type: 'text', value: 'range', help: 'the lowest and the highest layer for wires, such as M2-M7' },
  keep: { type: 'flag', help: 'keep the wiring that is whole and legal, and route only what is missing' },
  accessMethod: { type: ACCESS_METHODS, default: 'joint', help: 'how the access patterns of the pins are found' },
  ...COLORING,
  ...JOBS,
} as const satisfies Flags;
