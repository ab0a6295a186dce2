// Curing a conflict in the Cell view, in Chromium, with the real store and engines.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { call } from '../../dist/api/operations.js';
import { launch, openWorkbench } from '../support/browser.ts';
import { scratch, withChromium } from '../support/outside.ts';

withChromium('the Cell view', () => {
  it('cures a conflict in one undoable edit, which reaches the export', async () => {
    const [browser, root] = [await launch(), scratch()];
    const app = await openWorkbench(browser, root, ['--demo']);
    onTestFinished(() => app.close().then(() => browser.close()));
    const { page } = app;
    const conflicts = () => expect.poll(() => app.number('Conflicts'), { timeout: 60_000 });
    await page.getByRole('grid').waitFor();
    await app.find('XOR2_X1');
    await conflicts().toBeGreaterThan(0);
    await app.settled();
    const before = await app.number('Conflicts');

    await page.getByRole('list', { name: 'Conflicts' }).getByRole('button').first().click();
    const cure = app.button(/Merge and cut.*of edge exposed/).first();
    await cure.waitFor();
    const plain = await app.canvas().screenshot();
    await cure.hover();
    await app.settled();
    expect(plain.equals(await app.canvas().screenshot())).toBe(false);
    await cure.click();
    await conflicts().toBe(before - 1);
    await app.settled();

    const out = join(root, 'out');
    await call('export', { library: join(root, 'demo.swlib'), out }, {});
    expect(readFileSync(join(out, 'cells.lef'), 'utf8')).toContain('SIDEWALL_CURES "CUT ');
    await page.keyboard.press('Control+Z');
    await conflicts().toBe(before);
    expect(app.problems).toEqual([]);
  });
});
