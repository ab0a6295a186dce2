import { METHODS, PROCESSES } from '../../db/patterning.ts';
import { CELLS, DESIGN, INPUT, JOBS, NETLIST, PIN_MASKS, REPORT } from '../../runtime/arguments.ts';
import { picked } from '../../runtime/flags.ts';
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

/** What the workbench's dialog has. */
export const CHECK_FORM = picked(
  CHECK,
  ...(['lef', 'gds', 'def', 'library', 'rules', 'layerMap', 'cdl', 'waivers', 'out'] as const),
  ...(['masks', 'cells', 'padding', 'process', 'method', 'allowNative', 'allowStitches', 'allowReordered'] as const),
);

export type CheckOptions = OptionsOf<typeof CHECK>;
