import { METHODS, PROCESSES } from '../../db/patterning.ts';
import { CELLS, DESIGN, INPUT, JOBS, NETLIST, PIN_MASKS, REPORT } from '../../runtime/arguments.ts';
import type { Flags, OptionsOf } from '../../runtime/flags.ts';

export const CHECK = {
  ...INPUT,
  ...PIN_MASKS,
  ...DESIGN,
  process: {
    type: PROCESSES,
    help: 'with --def, what prints its wiring; none judges it by the LEF alone (default: as it was routed)',
  },
  method: { type: METHODS, help: "the method whose rules hold (default: as it was routed, or the process's best)" },
  ...NETLIST,
  allowStitches: { type: 'flag', help: 'verify a feature on two masks as a LELE stitch, as above two masks' },
  allowNative: { type: 'flag', help: 'pass in spite of conflicts that no colouring avoids' },
  ...REPORT,
  ...CELLS,
  ...JOBS,
} as const satisfies Flags;

export type CheckOptions = OptionsOf<typeof CHECK>;
