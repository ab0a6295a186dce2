// Pictures of every view with real data, after a build: `npx tsx test/workbench/screenshots.ts DIR [VIEW...]`.
// Each is taken in both themes and two sizes; with --manual, once, as docs/images has it.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { launch, openWorkbench } from '../support/browser.ts';
import { DESIGNS, LIBRARIES } from '../support/libraries.ts';

const { values, positionals } = parseArgs({ options: { manual: { type: 'boolean' } }, allowPositionals: true });
const [folder = 'out/screenshots', ...asked] = positionals;
const SIZES = [
  { width: 1280, height: 800 },
  { width: 1024, height: 700 },
];

const picturesOf = (name) =>
  values.manual
    ? [{ name, colorScheme: name === 'migration' ? 'dark' : 'light', size: { width: 1440, height: 900 } }]
    : ['light', 'dark'].flatMap((colorScheme) =>
        SIZES.map((size) => ({ name: `${name}-${colorScheme}-${size.width}`, colorScheme, size })),
      );

const files = ({ lef, gds }) => ['--lef', ...lef, '--gds', ...gds];

/** For each way to start the workbench, what brings each view to a state worth a picture. */
const SCENES = [
  {
    args: files(LIBRARIES.asap7),
    views: {
      Library: (app) => app.find('Sort by weakest access'),
      Cell: (app) => app.find('AOI221xp5'),
      Abutment: (app) => app.view('Abutment'),
      Release: (app) => app.view('Release'),
      async Rules(app) {
        await app.view('Rules');
        await app.page.getByLabel('pins.sameMaskSpacing').fill('30');
        await app.page.getByRole('list', { name: 'Cells that change' }).waitFor();
      },
    },
  },
  {
    args: files(LIBRARIES.asap7),
    views: {
      async Redraw(app) {
        await app.page.getByLabel('Filter the table').fill('XOR2');
        await app.find('Select the listed cells');
        await app.button('Redraw…').click();
        await app.page.getByRole('dialog').getByRole('status').waitFor();
      },
    },
  },
  {
    args: [...files(LIBRARIES.nangate45), '--def', DESIGNS['nangate45/aes_routed'].def],
    views: { Placement: (app) => app.canvas('Row').waitFor() },
  },
  {
    args: [...files(LIBRARIES.asap7), '--def', DESIGNS['asap7/gcd_routed'].def],
    views: {
      async Routing(app) {
        await app.button('Legalise all').click();
        await app.settled();
        await app.view('Routing');
        await app.settled();
        await app.page.getByLabel('Process', { exact: true }).selectOption('sadp');
        await app.button('Route all').click();
        await app.settled();
        for (let step = 0; step < 4; step++) await app.find('Zoom in');
      },
    },
  },
  {
    args: files(LIBRARIES.nangate45),
    views: {
      async Migration(app) {
        await app.view('Migration');
        await app.find('Migrate the whole library');
        await app.settled();
        await app.find('DFF_X1');
        await app.canvas('DFF_X1 migrated').waitFor();
      },
    },
  },
  {
    args: [...files(LIBRARIES.asap7), '--def', DESIGNS['asap7/gcd_routed'].def],
    views: {
      async Masks(app) {
        await app.view('Masks');
        await app.page.getByLabel('Source').selectOption({ index: 2 });
        await app.settled();
        await app.page.getByLabel('Process', { exact: true }).selectOption('dsa');
        await app.settled();
        await app.page.getByRole('textbox', { name: 'Extension limit' }).fill('36');
        await app.page.getByRole('textbox', { name: 'Extension limit' }).blur();
        await app.settled();
        for (let step = 0; step < 9; step++) await app.page.keyboard.press('n');
        await app.onScreen([0, 0]);
        await app.page.keyboard.press('-');
      },
    },
  },
];

mkdirSync(folder, { recursive: true });
const browser = await launch();
for (const { args, views } of SCENES) {
  const wanted = Object.entries(views).filter(([view]) => asked.length === 0 || asked.includes(view));
  if (wanted.length === 0) continue;
  const root = mkdtempSync(join(tmpdir(), 'sidewall-'));
  const app = await openWorkbench(browser, root, args);
  await app.page.getByRole('tab', { name: 'Library' }).waitFor();
  await app.settled();
  for (const [view, show] of wanted) {
    await show(app);
    for (const { name, colorScheme, size } of picturesOf(view.toLowerCase())) {
      await app.page.emulateMedia({ colorScheme });
      await app.page.setViewportSize(size);
      await app.settled();
      await app.page.screenshot({ path: join(folder, `${name}.png`) });
    }
  }
  await app.close();
  rmSync(root, { recursive: true });
}
await browser.close();
