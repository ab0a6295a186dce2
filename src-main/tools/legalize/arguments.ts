import { LEGALIZE_METHODS } from '../../db/legalization.ts';
import { DESIGN, INPUT, JOBS, OUTPUT } from '../../runtime/arguments.ts';
import type { Flags } from '../../runtime/flags.ts';
import { COLORING, EXPORT } from '../prepare/arguments.ts';
import { ROUTE } from '../route/arguments.ts';

const CHOICES = {
  method: { type: LEGALIZE_METHODS, default: 'optimal', help: 'greedy is the published one' },
  grow: { type: 'flag', help: 'lengthen the rows, if nothing else removes every conflict' },
  minimal: { type: 'flag', help: 'move the fewest cells instead of seeking the least wire; suits a routed design' },
  variants: { type: 'flag', help: 'add masters in other colourings where they help' },
  access: { type: 'flag', help: "give each instance an access pattern that is legal beside its neighbours'" },
  reroute: { type: 'flag', help: 'keep the wiring that is still whole and legal, and route what is missing' },
  process: { type: ROUTE.process.type, help: 'with --reroute (default: the one that the wiring was routed for)' },
  ...COLORING,
} as const satisfies Flags;

export const LEGALIZE = { ...INPUT, ...DESIGN, ...OUTPUT, ...CHOICES, ...JOBS } as const satisfies Flags;

/** Those that the workbench has a form for. */
export const LEGALIZE_FORM = { ...CHOICES, padding: DESIGN.padding } as const satisfies Flags;

export const EXPORT_DESIGN = {
  ...EXPORT,
  design: {
    type: 'text',
    value: 'name',
    isRequired: true,
    help: 'write this design of the library, as it is placed now',
  },
} as const satisfies Flags;
