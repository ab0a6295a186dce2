import type { OperationName } from '../../api/operations.ts';
import { inThread } from '../../api/thread.ts';
import { formatJson } from '../../formats/json.ts';
import { isOwnFault } from '../../model/errors.ts';
import type { Judgement } from '../../model/verdict.ts';
import { interruptible } from './interrupt.ts';
import { reservations, verdictLine } from './lines.ts';
import { print } from './print.ts';
import { ProgressBar } from './progress.ts';
import { EXIT, printable, printableJson } from './terminal.ts';

export async function run(name: OperationName, { json, quiet, ...args }: Record<string, unknown>): Promise<void> {
  const isOfMasks = name === 'check' && (args.layer !== undefined || args.process !== undefined);
  const bar = quiet || !process.stderr.isTTY ? undefined : new ProgressBar();
  const [result, { summarise }] = await Promise.all([
    inThread(
      'command',
      { name: isOfMasks ? 'checkMasks' : name, args },
      { ...interruptible(), onProgress: (progress) => bar?.show(progress) },
    ),
    import('./summary/index.ts'),
  ]).finally(() => bar?.clear());

  if (json) print(printableJson(formatJson(result)));
  else if (!quiet || 'text' in result) print(summarise(result));
  else if (isJudged(result)) printReservations(result);
  if ('run' in result && 'notStored' in result.run && result.run.notStored)
    console.error(
      printable(`${result.run.notStored}\nThe outputs are complete, but the next run computes them again.`),
    );
  if ('passed' in result && !result.passed) process.exitCode = EXIT.violations;
  if (isJudged(result) && result.verdict === 'failed') process.exitCode = EXIT.violations;
  if ('totals' in result && result.cells.some(({ reason = '' }) => isOwnFault(reason))) process.exitCode = EXIT.fault;
}

const isJudged = (result: object): result is Judgement => 'verdict' in result;

function printReservations(judgement: Judgement): void {
  const lines = reservations(judgement).filter((line) => line !== false);
  if (lines.length > 0) console.error([verdictLine(judgement, 'as far as it was checked'), ...lines].join('\n'));
}
