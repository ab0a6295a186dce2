// What each command takes, and the refusal of anything else.
import { z } from 'zod';
import { ACCESS_ENGINES, ACCESS_METHODS } from '../model/access.ts';
import { CURE_KINDS, SADP_CURES } from '../model/cures.ts';
import type { CureKind } from '../model/cures.ts';
import { InputError } from '../model/errors.ts';
import { LEGALIZE_METHODS } from '../model/legalization.ts';
import { DEFAULT_BETA, DEFAULT_TRACKS, MIGRATE_METHODS, TRACK_RANGE } from '../model/migration.ts';
import { flagOf, PROCESSES } from '../model/processes/index.ts';

const path = z.string().min(1, 'must not be empty');
const paths = z.array(path).default([]);
const flag = z.boolean().default(false);

/** Where a library comes from, and under which rules. */
const input = {
  lef: paths,
  gds: paths,
  demo: flag,
  library: path.optional(),
  rules: path.optional(),
  layerMap: path.optional(),
};

/** Of every command that gives a verdict and writes a folder. */
const outcome = { waivers: path.optional(), replace: flag };

const cells = z.array(path).default([]);
const MAX_JOBS = 256;
const jobsRange = `must be a whole number from 1 to ${MAX_JOBS}`;
const jobs = z.int(jobsRange).min(1, jobsRange).max(MAX_JOBS, jobsRange).optional();

const cureList = `takes any of ${CURE_KINDS.join(', ')}, joined by commas`;
const cures = z.preprocess(
  (value: boolean | CureKind | `${CureKind},${string}` | readonly CureKind[]) =>
    value === true ? SADP_CURES : value === false ? [] : typeof value === 'string' ? value.split(',') : value,
  z.array(z.enum(CURE_KINDS, cureList), cureList),
);

const analysis = {
  cells,
  jobs,
  method: z.enum(ACCESS_METHODS).default('joint'),
  engine: z.enum(ACCESS_ENGINES).default('native'),
  timeLimit: z.number('must be a number of seconds').positive('must be above 0').optional(),
  railPolicy: z.enum(['same', 'diff']).optional(),
  promote: flag,
  repair: cures.optional(),
  recolor: flag,
};

const design = { def: path.optional(), padding: z.array(path).default([]) };

const trackRange = `must be a whole number from ${TRACK_RANGE.join(' to ')}`;
const middleRange = 'must be a whole number above 0';

/** How a library is migrated. */
export const migrateSettings = z.strictObject({
  tracks: z.int(trackRange).min(TRACK_RANGE[0], trackRange).max(TRACK_RANGE[1], trackRange).default(DEFAULT_TRACKS),
  middleTracks: z.int(middleRange).min(1, middleRange).optional(),
  method: z.enum(MIGRATE_METHODS).default('fast'),
  beta: z
    .number('must be a number')
    .min(0, 'must not be negative')
    .max(1000, 'must be at most 1000')
    .default(DEFAULT_BETA),
  timeLimit: analysis.timeLimit,
});

export const inputArguments = z.strictObject(input);
export const prepareArguments = z.strictObject({ ...input, ...analysis, ...outcome, out: path });
export const importArguments = z.strictObject({
  ...input,
  ...analysis,
  ...outcome,
  library: path,
  add: flag,
  remove: paths,
  force: flag,
  out: path.optional(),
});
export const exportArguments = z.strictObject({
  rules: input.rules,
  layerMap: input.layerMap,
  ...analysis,
  ...outcome,
  library: path,
  design: path.optional(),
  out: path,
});
export const legalizeArguments = z.strictObject({
  ...input,
  ...design,
  ...outcome,
  out: path,
  jobs,
  railPolicy: analysis.railPolicy,
  recolor: flag,
  method: z.enum(LEGALIZE_METHODS).default('optimal'),
  grow: flag,
  minimal: flag,
  variants: flag,
  access: flag,
});
export const migrateArguments = z.strictObject({
  ...input,
  ...migrateSettings.shape,
  ...outcome,
  cdl: paths,
  allowReordered: flag,
  cells,
  jobs,
  out: path,
});
export const checkArguments = z.strictObject({
  ...input,
  ...design,
  ...outcome,
  cells,
  jobs,
  cdl: paths,
  allowNative: flag,
  allowStitches: flag,
  allowReordered: flag,
  out: path.optional(),
});

const layer = { layer: path, top: path.optional(), jobs };

/** Any other argument is a setting of the process. */
export const masksArguments = z.looseObject({
  ...input,
  ...layer,
  ...outcome,
  def: design.def,
  process: path.optional(),
  cells,
  recolor: flag,
  out: path,
});
export const checkMasksArguments = z.looseObject({
  ...input,
  ...layer,
  ...outcome,
  process: path,
  out: path.optional(),
});

const portRange = 'must be a whole number from 0 to 65535';

export const serveArguments = z.strictObject({
  ...input,
  def: design.def,
  port: z.int(portRange).min(0, portRange).max(65535, portRange).optional(),
  root: path.optional(),
});

/** The arguments may come from anywhere. A fault in them is named by its flag. */
export function validated<Schema extends z.ZodType>(command: string, schema: Schema, args: unknown): z.output<Schema> {
  const parsed = schema.safeParse(args, { reportInput: true });
  if (parsed.success) return parsed.data;
  // A misspelt name explains a missing one.
  const stray = parsed.error.issues.find((issue) => issue.code === 'unrecognized_keys');
  if (stray) throw strayArgument(command, stray.keys[0]);
  const [{ path, message, input }] = parsed.error.issues;
  if (path.length === 0) throw new InputError(command, 'its arguments must be an object.');
  throw new InputError(flagOf(String(path[0])), input === undefined ? 'this is required.' : `${message}.`);
}

function strayArgument(command: string, name: string): InputError {
  const settings = Object.values(PROCESSES).flatMap(({ settings }) => settings.map((setting) => setting.name));
  return command === 'check' && ['layer', 'process', 'top', ...settings].includes(name)
    ? new InputError(flagOf(name), 'this is for a masks.gds.', 'Add --layer and --process.')
    : new InputError(flagOf(name), `${command} has no such argument.`);
}

export type ServeArguments = z.input<typeof serveArguments>;
export type MasksArguments = z.output<typeof masksArguments>;
export type CheckMasksArguments = z.output<typeof checkMasksArguments>;
export type InputArguments = z.output<typeof inputArguments>;
export type PrepareArguments = z.output<typeof prepareArguments>;
export type ImportArguments = z.output<typeof importArguments>;
export type ExportArguments = z.output<typeof exportArguments>;
export type LegalizeArguments = z.output<typeof legalizeArguments>;
export type MigrateSettings = z.output<typeof migrateSettings>;
export type MigrateArguments = z.output<typeof migrateArguments>;
export type CheckArguments = z.output<typeof checkArguments>;
