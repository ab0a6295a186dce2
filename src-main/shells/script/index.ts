// The package's entry: each command as a function, with its flags in camel case. See docs/reference/scripting.md.
import { SERVE } from '../server/arguments.ts';
import type { ServeArguments } from '../server/arguments.ts';
import type { Serving } from '../server/start.ts';

export { InputError } from '../../base/errors.ts';
export type { RulesJson } from '../../formats/rules/schema.ts';
export type { RunOptions } from '../../runtime/command.ts';
export type { Progress } from '../../runtime/jobs/context.ts';
export * from '../../tools/index.ts';
export type { ServeArguments, Serving };

/** Offers the workbench to a browser, until `close()` or the signal. */
export async function serve(args: ServeArguments = {}, options?: { signal?: AbortSignal }): Promise<Serving> {
  const [{ validated }, { startServer }] = await Promise.all([
    import('../../runtime/validate.ts'),
    import('../server/start.ts'),
  ]);
  return startServer(validated('serve', SERVE, args), options?.signal);
}
