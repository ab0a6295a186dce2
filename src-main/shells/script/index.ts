// The package's entry: each command as a function, with its flags in camel case. See docs/scripting.md.
import { exportArguments, serveArguments, validated } from '../../api/arguments.ts';
import type { ServeArguments } from '../../api/arguments.ts';
import { call as callHere } from '../../api/operations.ts';
import type { ArgumentsOf, OperationName, ResultOf } from '../../api/operations.ts';
import type { LegalizeResult } from '../../api/deliver.ts';
import type { ImportResult } from '../../api/import.ts';
import type { PrepareResult } from '../../api/prepare.ts';
import { inThread } from '../../api/thread.ts';
import type { JobContext } from '../../jobs/jobs.ts';
import type { Serving } from '../server/start.ts';
import type { CheckMasksArguments, CutsArguments, DecomposeArguments, ViasArguments } from './mask-arguments.ts';

export { InputError } from '../../model/errors.ts';
export type { Progress } from '../../jobs/jobs.ts';
export type { CheckMasksArguments, CutsArguments, DecomposeArguments, ServeArguments, ViasArguments };
export type { ImportResult, LegalizeResult, PrepareResult, Serving };

export type RunOptions = Pick<JobContext, 'signal' | 'onProgress'>;

export type PrepareArguments = ArgumentsOf<'prepare'>;
export type ImportArguments = ArgumentsOf<'import'>;
export type ExportArguments = Omit<ArgumentsOf<'export'>, 'design'>;
export type ExportDesignArguments = ExportArguments & { design: string };
export type LegalizeArguments = ArgumentsOf<'legalize'>;
export type MigrateArguments = ArgumentsOf<'migrate'>;
export type CheckArguments = ArgumentsOf<'check'>;
export type RulesArguments = ArgumentsOf<'rules'>;

export type MigrateResult = ResultOf<'migrate'>;
/** The process's `figures` are also fields of their own. These are the common ones. */
export type MasksResult = ResultOf<'cuts'> &
  Partial<Record<'conflicts' | 'stitches' | 'shots' | 'cuts' | 'extension' | 'cost' | 'lowerBound', number>>;
export type CheckResult = ResultOf<'check'>;
export type CheckMasksResult = ResultOf<'checkMasks'>;
export type RulesResult = ResultOf<'rules'>;

/** A call that may be stopped has a thread of its own, so that the signal is heard at any moment. */
const call = ((name: OperationName, args: never, options: RunOptions = {}) =>
  options.signal ? inThread('command', { name, args }, options) : callHere(name, args, options)) as typeof callHere;

/** Imports a library, finds its pin access, colours it and exports it. */
export function prepare(args: PrepareArguments, options?: RunOptions): Promise<PrepareResult> {
  return call('prepare', args, options);
}

/** Stores LEF and GDSII in a library file. With `out`, it exports them too. */
export function importLibrary(args: ImportArguments & { out: string }, options?: RunOptions): Promise<PrepareResult>;
export function importLibrary(args: ImportArguments & { out?: undefined }, options?: RunOptions): Promise<ImportResult>;
export function importLibrary(args: ImportArguments, options?: RunOptions): Promise<ImportResult | PrepareResult>;
export function importLibrary(args: ImportArguments, options?: RunOptions): Promise<ImportResult | PrepareResult> {
  return call('import', args, options);
}

/** Writes a stored library pre-coloured, with its edits. */
export function exportLibrary(args: ExportArguments, options?: RunOptions): Promise<PrepareResult> {
  return call('export', args, options);
}

/** Writes one of a stored library's designs, as it is placed now. */
export async function exportDesign(args: ExportDesignArguments, options?: RunOptions): Promise<LegalizeResult> {
  validated('export', exportArguments.required({ design: true }), args);
  return call('export', args, options);
}

/** Makes a placed design legal, and free of conflicts between its cells. */
export function legalize(args: LegalizeArguments, options?: RunOptions): Promise<LegalizeResult> {
  return call('legalize', args, options);
}

/** Redraws a library as unidirectional MOL cells. */
export function migrate(args: MigrateArguments, options?: RunOptions): Promise<MigrateResult> {
  return call('migrate', args, options);
}

/** Makes the cut mask of a one-way layer. */
export function cuts(args: CutsArguments, options?: RunOptions): Promise<MasksResult> {
  return call('cuts', args, options);
}

/** Groups the vias of a layer for DSA, and gives each group a mask. */
export function vias(args: ViasArguments, options?: RunOptions): Promise<MasksResult> {
  return call('vias', args, options);
}

/** Shares a layer that runs both ways among masks. */
export function decompose(args: DecomposeArguments, options?: RunOptions): Promise<MasksResult> {
  return call('decompose', args, options);
}

/** Verifies a coloured library or design. Violations do not reject: read `passed`. */
export function check(args: CheckArguments, options?: RunOptions): Promise<CheckResult> {
  return call('check', args, options);
}

/** Verifies a masks.gds. Violations do not reject: read `passed`. */
export function checkMasks(args: CheckMasksArguments, options?: RunOptions): Promise<CheckMasksResult> {
  return call('checkMasks', args, options);
}

/** The rule deck that a library gets. Its `text` is a file to edit. */
export function rules(args: RulesArguments, options?: RunOptions): Promise<RulesResult> {
  return call('rules', args, options);
}

/** Offers the workbench to a browser, until `close()` or the signal. */
export async function serve(args: ServeArguments = {}, options?: { signal?: AbortSignal }): Promise<Serving> {
  const { startServer } = await import('../server/start.ts');
  return startServer(validated('serve', serveArguments, args), options?.signal);
}
