import { expect, it } from 'vitest';
import { Repeats } from '../../src-main/shells/common/repeats.ts';

/** Each try gives its number, unless `before` throws. */
function tries(before) {
  const repeats = new Repeats();
  let count = 0;
  return (id) =>
    repeats.run(id, {}, async (context) => {
      const own = ++count;
      await before(context, own);
      return own;
    });
}

it.each(['onChanged', 'beforeChange'])('gives a repeated call the result of the try that called %s', async (hook) => {
  const send = tries((context) => context[hook]());
  expect(await Promise.all([send('a'), send('a')])).toEqual([1, 1]);
  expect([await send('b'), await send('a')]).toEqual([2, 1]);
});

it('runs a call again that changed nothing', async () => {
  const send = tries(() => {});
  expect([await send('a'), await send('a')]).toEqual([1, 2]);
});

it('runs a call once more whose first try was stopped, however many repeats wait for it', async () => {
  const send = tries((context, own) => (own === 1 ? Promise.reject(new Error('Stopped')) : context.onChanged()));
  const outcomes = await Promise.allSettled([send('a'), send('a'), send('a')]);
  expect(outcomes.map(({ value }) => value)).toEqual([undefined, 2, 2]);
});
