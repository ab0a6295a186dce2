import { CELLS, INPUT, JOBS, PIN_MASKS, REPORT } from '../../runtime/arguments.ts';
import type { Flags } from '../../runtime/flags.ts';

const RELEASE = { type: 'text', isRequired: true, isPositional: true } as const;

export const DIFF = {
  old: { ...RELEASE, help: "the baseline: an export's folder, or a library file" },
  new: { ...RELEASE, help: 'the one to judge against it' },
  rules: { ...INPUT.rules, help: 'judge both by this deck, instead of each by its own' },
  masks: { ...PIN_MASKS.masks, help: 'judge both by this number of masks, instead of each by its own' },
  ...REPORT,
  cells: { ...CELLS.cells, help: 'compare only these cells, such as "NAND*"' },
  ...JOBS,
} as const satisfies Flags;
