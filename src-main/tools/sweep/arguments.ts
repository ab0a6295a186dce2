import { CELLS, INPUT, JOBS, OUTPUT, PIN_MASKS } from '../../runtime/arguments.ts';
import type { Flags } from '../../runtime/flags.ts';

const VALUE = { type: 'number', value: 'nm', isRequired: true } as const;

export const RANGE = {
  rule: { type: 'text', value: 'key', isRequired: true, help: 'a key of the deck, such as pins.sameMaskSpacing' },
  from: { ...VALUE, help: 'its first value' },
  to: { ...VALUE, help: 'its last value' },
  step: { type: 'number', value: 'nm', help: 'between two values (default: a round one that gives about ten)' },
} as const satisfies Flags;

export const SWEEP = {
  ...INPUT,
  ...PIN_MASKS,
  ...RANGE,
  out: OUTPUT.out,
  replace: OUTPUT.replace,
  cells: { ...CELLS.cells, help: 'count only these cells, such as "NAND*"' },
  ...JOBS,
} as const satisfies Flags;
