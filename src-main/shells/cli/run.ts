// Runs one command, prints its result, and sets the exit status.
import type { Judgement } from '../../db/verdict.ts';
import { formatJson } from '../../formats/json.ts';
import { reservations, verdictLine } from '../../report/summary.ts';
import type { Line } from '../../report/summary.ts';
import { EXIT, printable, printableJson } from '../../report/terminal.ts';
import { commandInThread } from '../../runtime/command.ts';
import type { Declaration } from '../../runtime/command.ts';
import { selectedForm } from './forms.ts';
import { interruptible } from './interrupt.ts';
import { print } from './print.ts';
import { ProgressBar } from './progress.ts';

/** The fields that mean the same in the result of any command that has them. */
type Result = (Judgement | { verdict?: undefined }) & { passed?: boolean; run?: { notStored?: string } };

export async function run(command: Declaration, { json, quiet, ...args }: Record<string, unknown>): Promise<void> {
  const form = selectedForm(command, args);
  const bar = quiet || !process.stderr.isTTY ? undefined : new ProgressBar();
  const [result, { summarise, isFault }] = await Promise.all([
    commandInThread(form, args, { ...interruptible(), onProgress: (step) => bar?.show(step) }) as Promise<Result>,
    form.summary(),
  ]).finally(() => bar?.clear());

  const summary = json ? printableJson(formatJson(result)) : summarise(result);
  if (typeof summary === 'string') print(summary);
  else if (!quiet) print(`${textOf(summary)}\n`);
  else if (result.verdict && textOf(reservations(result)))
    console.error(textOf([verdictLine(result, 'as far as it was checked'), ...reservations(result)]));
  if (result.run?.notStored)
    console.error(
      printable(`${result.run.notStored}\nThe outputs are complete, but the next run computes them again.`),
    );
  if (result.passed === false || result.verdict === 'failed') process.exitCode = EXIT.violations;
  if (isFault?.(result)) process.exitCode = EXIT.fault;
}

const textOf = (lines: readonly Line[]): string => lines.filter(Boolean).join('\n');
