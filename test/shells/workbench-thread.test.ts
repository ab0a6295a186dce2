import { expect, it, onTestFinished } from 'vitest';
import { WorkbenchThread } from '../../src-main/shells/common/workbench-thread.ts';

/** A thread that answers, dies or spins, by the name of the call. */
const ENTRY = `
  import { parentPort } from 'node:worker_threads';
  parentPort.on('message', ({ type, name, id }) => {
    if (type === 'close') process.exit();
    if (name === 'die') throw new Error('out of memory');
    while (name === 'spin');
    if (name === 'answer') parentPort.postMessage({ id, reply: { json: '{"result":1}' } });
  });`;

function thread() {
  const workbench = new WorkbenchThread({ home: '.' }, new URL(`data:text/javascript,${encodeURIComponent(ENTRY)}`));
  onTestFinished(() => workbench.close());
  return workbench;
}

it('fails every call of a thread that dies, and starts another for the next', async () => {
  const workbench = thread();
  const replies = await Promise.all([workbench.call('wait', '{}'), workbench.call('die', '{}')]);
  const failure = { kind: 'fault', message: expect.stringContaining('out of memory') };
  expect(replies.map(({ json }) => JSON.parse(json))).toEqual([{ failure }, { failure }]);
  expect(await workbench.call('answer', '{}')).toEqual({ json: '{"result":1}' });
});

it('closes even a thread that never yields', async () => {
  const workbench = thread();
  const spinning = workbench.call('spin', '{}');
  await workbench.close();
  expect((await spinning).failure.kind).toBe('cancelled');
});

it('does not begin a call that is already cancelled', async () => {
  expect((await thread().call('die', '{}', { signal: AbortSignal.abort() })).failure.kind).toBe('cancelled');
});
