import { call } from '../../api/operations.ts';
import type { OperationName } from '../../api/operations.ts';
import { formatJson } from '../../formats/json.ts';
import { ProgressBar } from './progress.ts';
import { summarise } from './summary.ts';
import { EXIT } from './terminal.ts';

export async function run(name: OperationName, { json, quiet, ...args }: Record<string, unknown>): Promise<void> {
  const isOfMasks = name === 'check' && (args.layer !== undefined || args.process !== undefined);
  const stop = new AbortController();
  // The commands that store nothing run in one piece, and a signal simply ends them. So does a second signal.
  if (name !== 'check' && name !== 'rules')
    for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => stop.abort());
  const bar = quiet || !process.stderr.isTTY ? undefined : new ProgressBar();
  const result = await call(isOfMasks ? 'checkMasks' : name, args, {
    signal: stop.signal,
    onProgress: (progress) => bar?.show(progress),
  }).finally(() => bar?.clear());

  if (json) process.stdout.write(formatJson(result));
  else if (!quiet || 'text' in result) process.stdout.write(summarise(result));
  if ('passed' in result && !result.passed) process.exitCode = EXIT.violations;
}
