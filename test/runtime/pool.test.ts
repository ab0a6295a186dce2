import { expect, it, onTestFinished } from 'vitest';
import { Pool } from '../../src-main/runtime/jobs/pool.ts';

const request = { task: 'access.picks', input: 'null' };

it('runs the task behind one that is cancelled just as it ends', async () => {
  const pool = new Pool(1);
  onTestFinished(() => pool.close());
  const reply = await pool.run(request);
  const stop = new AbortController();
  const [cancelled, next] = [pool.run(request, stop.signal), pool.run(request)];
  // Long enough for the answer to be on its way.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
  stop.abort();
  await expect(cancelled).rejects.toMatchObject({ name: 'AbortError' });
  expect(await next).toEqual(reply);
});

it('fails the running and the queued tasks of a signal, and no others', async () => {
  const pool = new Pool(1);
  onTestFinished(() => pool.close());
  const stop = new AbortController();
  const runs = [pool.run(request, stop.signal), pool.run(request), pool.run(request, stop.signal)];
  stop.abort();
  expect((await Promise.allSettled(runs)).map(({ status }) => status)).toEqual(['rejected', 'fulfilled', 'rejected']);
});

it('fails every task when it is closed', async () => {
  const pool = new Pool(1);
  const runs = Promise.allSettled([pool.run(request), pool.run(request)]);
  await pool.close();
  expect((await runs).map(({ reason }) => reason.name)).toEqual(['AbortError', 'AbortError']);
});

it('fails a task that no command declares, instead of waiting for it', async () => {
  const pool = new Pool(1);
  await expect(pool.run({ task: 'absent.task', input: 'null' })).rejects.toThrow(/no command declares the task/);
});
