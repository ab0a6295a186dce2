// Two tabs do things at random. After each, no page has thrown, and the screen's figures are those of a fresh export.
import { join } from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { withChromium } from '../support/outside.ts';
import { runs } from '../support/runs.ts';
import { ACTIONS } from './monkey/actions.ts';
import { expectInStep, takeAlerts } from './monkey/screen.ts';
import { CELLS, FILES, Store } from './monkey/store.ts';
import { errors, it, openImported, show } from './set-up.ts';

const FIRST_SEED = Number(process.env.SIDEWALL_SEED ?? 1);
const SEEDS = Array.from({ length: runs(1, 3) }, (_, i) => FIRST_SEED + i);
/** A round has every action, in an order of its own. */
const ROUND = [...Object.keys(ACTIONS), 'command', 'command', 'view', 'view'];
const EXPECTED_ALERTS = /^(Your last change was not made|The server does not answer)/;

withChromium('a monkey', () => {
  it.each(SEEDS)('finds every tab in step with the store, with seed %i', async (seed) => {
    const first = await openImported(FILES);
    const { root, server } = first;
    const store = new Store(join(root, 'cells.swlib'));
    const tabs = [first, await show(server.url)].map((tab) => ({ ...tab, shown: 'Library', cell: CELLS[0] }));

    // The browser begins to hand over requests some time after the first route is set, so one stays throughout.
    for (const { page } of tabs) await page.route('**/never', (route) => route.abort());

    const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 5000 });
    const oneOf = (choices) => choices[numbers.pop() % choices.length];
    const rounds = fc.sample(fc.shuffledSubarray(ROUND, { minLength: ROUND.length }), { seed, numRuns: runs(1, 3) });
    const steps = [];
    const story = () => `After: ${steps.join('; ')}\n`;
    const note = (detail) => (steps[steps.length - 1] += ` (${detail})`);
    const check = async (tab) => {
      await expectInStep(tab, store, story);
      const alerts = (await takeAlerts(tab)).filter((text) => !EXPECTED_ALERTS.test(text));
      expect(alerts, story()).toEqual([]);
      // The browser logs each call that it could not make.
      expect(
        errors.splice(0).filter((text) => !text.includes('net::ERR_')),
        story(),
      ).toEqual([]);
    };

    for (const name of rounds.flat()) {
      const [tab, other] = oneOf([tabs, tabs, tabs.toReversed()]);
      await check(tab);
      steps.push(`${name} in tab ${tabs.indexOf(tab) + 1}`);
      const turn = { tab, other, store, root, oneOf, note, step: steps.length, expectInStep: check };
      try {
        await ACTIONS[name](turn);
        await check(tab);
      } catch (error) {
        throw new Error(`${story()}${errors.join('\n')}`, { cause: error });
      }
    }
    for (const tab of tabs) await check(tab);
  });
});
