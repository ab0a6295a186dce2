// Everything that Sidewall can do. Every shell goes through this one table, whose engines load only when they run.
import type { z } from 'zod';
import type { JobContext } from '../jobs/jobs.ts';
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
  validated,
} from './arguments.ts';
import type { LegalizeResult } from './deliver.ts';
import type { MasksResult } from './masks/command.ts';
import type { PrepareResult } from './prepare.ts';

interface Operation<Schema extends z.ZodType, Result> {
  schema: Schema;
  run: (args: z.output<Schema>, context: JobContext) => Result | Promise<Result>;
}

const operation = <Schema extends z.ZodType, Result>(
  schema: Schema,
  run: Operation<Schema, Result>['run'],
): Operation<Schema, Result> => ({ schema, run });

const masksOperation = (command: string): Operation<typeof masksArguments, MasksResult> =>
  operation(masksArguments, async (args, context) =>
    (await import('./masks/command.ts')).makeMasks(command, args, context),
  );

export const operations = {
  prepare: operation(prepareArguments, async (args, context) => (await import('./prepare.ts')).prepare(args, context)),
  import: operation(importArguments, async (args, context) =>
    (await import('./import.ts')).importLibrary(args, context),
  ),
  export: operation(exportArguments, async (args, context): Promise<PrepareResult | LegalizeResult> =>
    args.design === undefined
      ? (await import('./prepare.ts')).exportLibrary(args, context)
      : (await import('./export-design.ts')).exportDesign(args, args.design, context),
  ),
  legalize: operation(legalizeArguments, async (args, context) =>
    (await import('./legalize.ts')).legalize(args, context),
  ),
  migrate: operation(migrateArguments, async (args, context) => (await import('./migrate.ts')).migrate(args, context)),
  cuts: masksOperation('cuts'),
  decompose: masksOperation('decompose'),
  vias: masksOperation('vias'),
  check: operation(checkArguments, async (args, context) => (await import('./check.ts')).check(args, context)),
  checkMasks: operation(checkMasksArguments, async (args, context) =>
    (await import('./masks/check.ts')).checkMasks(args, context),
  ),
  rules: operation(inputArguments, async (args) => (await import('./rules.ts')).rulesOf(args)),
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
  context.signal?.throwIfAborted();
  return await run(validated(name, schema, withDemoFolder(name, args)), context);
}

const WRITERS: OperationName[] = ['prepare', 'legalize', 'migrate', 'cuts', 'decompose', 'vias'];

/** The demo needs no `out`. Its folder is not one that a user's own outputs would be in. */
function withDemoFolder(name: OperationName, args: unknown): unknown {
  const { demo, out } = (args ?? {}) as { demo?: unknown; out?: unknown };
  return demo === true && out === undefined && WRITERS.includes(name)
    ? { ...args!, out: `sidewall-demo/${name}` }
    : args;
}
