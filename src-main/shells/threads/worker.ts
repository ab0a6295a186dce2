// Runs in each worker of the pool.
import { parentPort } from 'node:worker_threads';
import { OWN_FAULT, UnsupportedCell } from '../../base/errors.ts';
import type { Reply, Request } from '../../runtime/jobs/pool.ts';
import { taskNamed } from '../common/commands.ts';

// A rejection ends the worker, and with it the job.
parentPort!.on('message', (request: Request) => void work(request).then((reply) => parentPort!.postMessage(reply)));

async function work({ task, input }: Request): Promise<Reply> {
  const { run } = await taskNamed(task);
  try {
    return { json: JSON.stringify({ value: await run(JSON.parse(input), {}) }), cacheable: true };
  } catch (error) {
    const expected = error instanceof UnsupportedCell;
    const { code, syscall, message } = Object(error) as NodeJS.ErrnoException;
    // An engine that cannot be loaded says nothing about the cell.
    if (syscall || code === 'ERR_MODULE_NOT_FOUND') throw error;
    return {
      json: JSON.stringify({ error: expected ? message : `${OWN_FAULT}: ${message ?? String(error)}` }),
      cacheable: expected,
    };
  }
}
