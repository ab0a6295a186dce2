// How a tool declares a command. A declaration loads the rest only when it is needed, so that --help is quick.
import type { Line } from '../report/summary.ts';
import type { ArgumentsOf, Flags, OptionsOf } from './flags.ts';
import type { JobContext } from './jobs/context.ts';
import { runInThread } from './jobs/thread.ts';

export interface Declaration<F extends Flags = Flags, Result = unknown> {
  /** As it is typed. "check --process" is the form of `check` that this flag selects. */
  name: string;
  /** Of a form: with this flag, the one that selects it is the plain command's own. */
  unless?: string;
  /** One line for --help. */
  purpose: string;
  flags: F;
  /** Further flags, which the tool validates itself. */
  settings?: Flags;
  examples: readonly string[];
  /** The tool's steps. */
  run(options: OptionsOf<F>, context: JobContext): Promise<Result>;
  summary(): Promise<Summariser<NoInfer<Result>>>;
  /** The modules that export its tasks, by the first word of the tasks' names. */
  tasks?: Record<string, () => Promise<object>>;
  /** What its view can ask for. */
  workbench?(): Promise<{ operations: object }>;
}

interface Summariser<Result> {
  /** A string is the command's product, which --quiet does not hold back. */
  summarise(this: void, result: Result): Line[] | string;
  /** Whether the result shows a fault in Sidewall. */
  isFault?(this: void, result: Result): boolean;
}

export type RunOptions = Pick<JobContext, 'signal' | 'onProgress'>;

/** A command is also the function that scripts call. */
export interface Command<Arguments, Result> {
  (args: Arguments, options?: RunOptions): Promise<Result>;
  readonly declaration: Declaration;
}

export function defineCommand<F extends Flags, Result>(own: Declaration<F, Result>): Command<ArgumentsOf<F>, Result> {
  const declaration = own as Declaration;
  // In a thread of its own, a command hears the signal at any moment.
  const call = (args: unknown, context: JobContext = {}): Promise<unknown> =>
    context.signal ? commandInThread(declaration, args, context) : runCommand(declaration, args, context);
  return Object.assign(call, { declaration }) as Command<ArgumentsOf<F>, Result>;
}

export const commandInThread = ({ name }: Declaration, args: unknown, context: JobContext): Promise<unknown> =>
  runInThread({ command: name, input: args }, context);

export async function runCommand(declaration: Declaration, args: unknown, context: JobContext): Promise<unknown> {
  const { name, flags, settings } = declaration;
  const { validated } = await import('./validate.ts');
  return declaration.run(validated(name, flags, withDemoFolder(declaration, args), settings !== undefined), context);
}

/** The demo needs no `out`. Its folder is not one that a user's own outputs would be in. */
function withDemoFolder({ name, flags }: Declaration, args: unknown): unknown {
  const { demo, out } = (args ?? {}) as { demo?: unknown; out?: unknown };
  return demo === true && out === undefined && flags.out?.isRequired
    ? { ...args!, out: `sidewall-demo/${name}` }
    : args;
}
