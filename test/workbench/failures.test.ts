// What the workbench shows when the store or the server fails it: never an edit that is not stored, nor a verdict that was not reached.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { cellLef, folderWith, macro, TECH } from '../support/files.ts';
import { withChromium } from '../support/outside.ts';
import { analysedDemo, errors, it, openDemo, openImported, openServed, poll, unaware } from './set-up.ts';

withChromium('a failure', () => {
  /** The next calls of this operation are answered as the store answers one that it refuses. */
  const refuse = ({ page }, operation) =>
    page.route(`**/api/${operation}`, (route) =>
      route.fulfill({ json: { failure: { kind: 'input', message: 'Refused.' } } }),
    );

  it('to store a legalisation leaves the cells and their conflicts, and claims no success', async () => {
    const app = await openDemo();
    await app.view('Placement');
    await app.canvas('Row').waitFor();
    await app.settled();
    const before = await app.region('As it stands').innerText();
    await refuse(app, 'move');
    await app.button('Legalise row').click();
    await app.page.getByRole('alert').getByText('Refused.').waitFor();
    await app.settled();
    expect(await app.page.getByText(/^Legalised/).count()).toBe(0);
    expect(await app.region('As it stands').innerText()).toBe(before);
  });

  it('to analyse an edit marks the figures as older than it', async () => {
    const app = await openDemo();
    await refuse(app, 'analyse');
    await app.find('NOR3_X1');
    await app.drag([96, 336], [96, 312]);
    await app.view('Library');
    await app.page.getByText('Refused.').waitFor();
    expect(await app.region('The whole library').innerText()).toContain('before the last edit');
    expect(await app.region('Current cell').innerText()).not.toContain('valid');
    await app.view('Rules');
    expect(await app.figure('Native conflicts').count()).toBe(0);
  });

  it('of the server takes the unstored edit back, and says what to do', async () => {
    const app = await openServed(folderWith({ 'demo.swlib': await analysedDemo() })(), '--demo');
    await app.openCell('NOR3_X1');
    await app.server.stop('SIGKILL');
    await app.drag([96, 336], [96, 312]);
    await app.page.getByRole('alert').getByText('Start "sidewall serve" again').waitFor();
    await app.settled();
    expect(await app.page.getByText('edited', { exact: true }).count()).toBe(0);
    await poll(() => app.number('Conflicts')).toBe(1);
    expect(await app.page.getByRole('contentinfo').innerText()).toContain('The last change is not confirmed');
    expect(await app.page.locator('aside').innerText()).not.toContain('Not handled');
    await app.page.goto('about:blank');
    // The browser logs each call that it could not make.
    errors.splice(0, Infinity, ...errors.filter((text) => !text.includes('net::ERR_')));
  });

  it('to edit what another process has edited keeps that edit, and shows it', async () => {
    const first = await openDemo();
    const second = await openServed(first.root, '--library', 'demo.swlib');
    for (const app of [first, second]) await app.openCell('NOR3_X1');
    await unaware(second);
    await first.drag([96, 336], [96, 312]);
    await first.page.getByText('Saved', { exact: true }).waitFor();
    await second.button('Lock').click();
    await second.page.getByRole('alert').getByText('Your last change was not made').waitFor();
    await second.page.getByText('The last change failed').waitFor();
    await second.view('Library');
    await poll(() => second.figure('Two-colourable').innerText()).toBe('21/24');
  });

  it('to take a cell is never shown as a clean result', async () => {
    const slanted = macro('SLANTED', { a: 'POLYGON 0.012 0.1 0.036 0.1 0.048 0.19 0.012 0.19 ;' });
    const app = await openImported({ 'tech.lef': TECH, 'cells.lef': cellLef(macro('PLAIN'), slanted) });
    await app.view('Masks');
    await app.find('Masks of all cells');
    await app.region('Cells').waitFor();
    const verdictIn = (place) => place.getByRole('group', { name: 'Verdict' }).innerText();
    expect(await verdictIn(app.region('Result'))).toMatch(/^(Findings|Failed):.*1 cell/);

    await app.find('Export the library');
    await app.dialogButton('Export').click();
    expect(await verdictIn(app.page.getByRole('dialog'))).toMatch(/^Findings:/);
    expect(readFileSync(join(app.root, 'cells-out/report.html'), 'utf8')).toContain(
      '<b>1</b><span>cells not fully handled',
    );
  });
});
