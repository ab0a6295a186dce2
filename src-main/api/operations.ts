// Everything that Sidewall can do. Every shell goes through this one table.
import type { z } from 'zod';
import { deckJson } from '../formats/report/prepare-json.ts';
import { rulesText } from '../formats/rules/write.ts';
import type { JobContext } from '../jobs/jobs.ts';
import { InputError } from '../model/errors.ts';
import { flagOf } from '../model/processes/index.ts';
import {
  checkArguments,
  checkMasksArguments,
  exportArguments,
  importArguments,
  inputArguments,
  legalizeArguments,
  masksArguments,
  migrateArguments,
  prepareArguments,
} from './arguments.ts';
import { check } from './check.ts';
import type { LegalizeResult } from './deliver.ts';
import { exportDesign } from './export-design.ts';
import { readInputs } from './inputs.ts';
import { legalize } from './legalize.ts';
import { loadLef } from './load.ts';
import { checkMasks } from './masks/check.ts';
import { makeMasks } from './masks/command.ts';
import { migrate } from './migrate.ts';
import { exportLibrary, importLibrary, prepare } from './prepare.ts';
import type { PrepareResult } from './prepare.ts';

interface Operation<Schema extends z.ZodType, Result> {
  schema: Schema;
  run: (args: z.output<Schema>, context: JobContext) => Result | Promise<Result>;
}

const operation = <Schema extends z.ZodType, Result>(
  schema: Schema,
  run: Operation<Schema, Result>['run'],
): Operation<Schema, Result> => ({ schema, run });

export const operations = {
  prepare: operation(prepareArguments, prepare),
  import: operation(importArguments, importLibrary),
  export: operation(exportArguments, (args, context): Promise<PrepareResult | LegalizeResult> =>
    args.design === undefined ? exportLibrary(args, context) : exportDesign(args, args.design, context),
  ),
  legalize: operation(legalizeArguments, legalize),
  migrate: operation(migrateArguments, migrate),
  cuts: operation(masksArguments, (args, context) => makeMasks('cuts', args, context)),
  decompose: operation(masksArguments, (args, context) => makeMasks('decompose', args, context)),
  vias: operation(masksArguments, (args, context) => makeMasks('vias', args, context)),
  check: operation(checkArguments, check),
  checkMasks: operation(checkMasksArguments, checkMasks),
  rules: operation(inputArguments, (args) => {
    const { deck } = loadLef(readInputs(args));
    return { ...deckJson(deck), text: rulesText(deck, true) };
  }),
};

export type OperationName = keyof typeof operations;
export type ArgumentsOf<Name extends OperationName> = z.input<(typeof operations)[Name]['schema']>;
export type ResultOf<Name extends OperationName> = Awaited<ReturnType<(typeof operations)[Name]['run']>>;

/** Validates the arguments, which may come from anywhere, and runs the operation. */
export function call(
  name: 'export',
  args: ArgumentsOf<'export'> & { design: string },
  context?: JobContext,
): Promise<LegalizeResult>;
export function call(
  name: 'export',
  args: ArgumentsOf<'export'> & { design?: undefined },
  context?: JobContext,
): Promise<PrepareResult>;
export function call<Name extends OperationName>(
  name: Name,
  args: ArgumentsOf<Name>,
  context?: JobContext,
): Promise<ResultOf<Name>>;
export async function call<Name extends OperationName>(
  name: Name,
  args: ArgumentsOf<Name>,
  context: JobContext = {},
): Promise<ResultOf<Name>> {
  const { schema, run } = operations[name] as unknown as Operation<z.ZodType, ResultOf<Name>>;
  const parsed = schema.safeParse(args, { reportInput: true });
  if (parsed.success) return await run(parsed.data, context);
  const [issue] = parsed.error.issues;
  if (issue.code === 'unrecognized_keys' && name === 'check')
    throw new InputError(flagOf(issue.keys[0]), 'this is for a masks.gds.', 'Add --layer and --process.');
  const { path, message, input } = issue;
  const flag = path.length > 0 ? flagOf(String(path[0])) : name;
  throw new InputError(flag, input === undefined ? 'this is required.' : `${message}.`);
}
