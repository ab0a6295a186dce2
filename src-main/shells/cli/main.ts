import { CommanderError } from 'commander';
import { InputError } from '../../base/errors.ts';
import { EXIT, printable } from '../../report/terminal.ts';
import { WorkerLost } from '../../runtime/jobs/worker.ts';
import { STOPPED } from './interrupt.ts';
import { cannotPrint } from './print.ts';
import { buildProgram } from './program.ts';

// A reader that has seen enough, such as `head`, is no error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') process.exitCode = report(cannotPrint(error));
});
// Nobody is left to tell.
process.stderr.on('error', () => undefined);

// Not awaited: with an await at the top of any file, the bundler splits the build into far more files.
buildProgram()
  .parseAsync()
  .catch((error: unknown) => (process.exitCode = report(error)));

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  if (error instanceof InputError || error instanceof WorkerLost) {
    console.error(printable(error.message));
    return error instanceof InputError ? EXIT.badInput : EXIT.fault;
  }
  if (error instanceof Error && error.name === 'AbortError') {
    console.error(STOPPED);
    return EXIT.interrupted;
  }
  const detail = error instanceof Error ? (process.env.SIDEWALL_DEBUG ? error.stack : error.message) : String(error);
  console.error(
    `Sidewall failed, through no fault of the input: ${printable(String(detail))}\nPlease report it; SIDEWALL_DEBUG=1 shows where.`,
  );
  return EXIT.fault;
}
