import { CELLS, DESIGN, INPUT, JOBS, NETLIST, PIN_MASKS, REPORT } from '../../runtime/arguments.ts';
import type { Flags, OptionsOf } from '../../runtime/flags.ts';

export const CHECK = {
  ...INPUT,
  ...PIN_MASKS,
  ...DESIGN,
  ...NETLIST,
  allowStitches: { type: 'flag', help: 'verify a feature on two masks as a LELE stitch, as above two masks' },
  allowNative: { type: 'flag', help: 'pass in spite of conflicts that no colouring avoids' },
  ...REPORT,
  ...CELLS,
  ...JOBS,
} as const satisfies Flags;

export type CheckOptions = OptionsOf<typeof CHECK>;
