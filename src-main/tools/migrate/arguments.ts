import { TRACK_RANGE } from '../../formats/target/deck.ts';
import { CELLS, INPUT, JOBS, NETLIST, OUTPUT } from '../../runtime/arguments.ts';
import { picked } from '../../runtime/flags.ts';
import type { Flags, OptionsOf } from '../../runtime/flags.ts';
import { DEFAULT_BETA, MIGRATE_METHODS } from './model.ts';

const MIGRATION = {
  tracks: {
    type: 'count',
    range: TRACK_RANGE,
    help: `M1 tracks between the rails, ${TRACK_RANGE.join(' to ')} (default: the target's, or 9)`,
  },
  middleTracks: {
    type: 'count',
    range: [1, Infinity],
    help: "the most of them for contacting gates (default: the target's, or about half)",
  },
  method: { type: MIGRATE_METHODS, default: 'fast', help: 'exact solves a MILP for each cell' },
  beta: {
    type: 'number',
    range: [0, 1000],
    default: DEFAULT_BETA,
    help: 'the µm of wire that a unit of pin access is worth',
  },
  timeLimit: { type: 'seconds', help: 'for each MILP; a cell that runs out is not called optimal' },
} as const satisfies Flags;

export type MigrateSettings = OptionsOf<typeof MIGRATION>;

export const MIGRATE = {
  ...INPUT,
  ...OUTPUT,
  target: {
    type: 'text',
    value: 'deck',
    default: 'mol',
    help: 'the process to migrate to: mol (48 nm), asap7 or a JSON file',
  },
  ...MIGRATION,
  ...NETLIST,
  cells: { ...CELLS.cells, help: 'migrate and write only these cells, such as "NAND*"' },
  ...JOBS,
} as const satisfies Flags;

/** Those that the Migration view has in its inspector, and all that it has but for the target. */
export const MIGRATE_OPTIONS = picked(MIGRATE, 'cells', 'timeLimit', 'cdl', 'allowReordered');
export const MIGRATE_FORM = { ...MIGRATION, ...MIGRATE_OPTIONS };
