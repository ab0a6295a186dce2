// The workbench in headless Chromium without a GPU, through `sidewall serve`.
import { copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { range } from '../../src-main/base/collections.ts';
import { toNm } from '../../src-main/base/units.ts';
import { centreOf } from '../../src-main/geometry/rect.ts';
import { loadLef } from '../../src-main/runtime/library/load.ts';
import { readSource } from '../../src-main/runtime/read-source.ts';
import { launch, openWorkbench } from '../support/browser.ts';
import { DESIGNS, LIBRARIES } from '../support/libraries.ts';
import { folder, printTable, target, timed, whole } from './measure.ts';

const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))];
const spread = (what, values) => ({
  what,
  samples: values.length,
  'median, ms': quantile(values, 0.5).toFixed(1),
  '90%': quantile(values, 0.9).toFixed(1),
  most: quantile(values, 1).toFixed(1),
});

/** Milliseconds from an event to the end of the frame in which something busy is so no longer. */
async function untilFresh(page, type, act) {
  const watch = await page.evaluateHandle((type) => {
    let start;
    addEventListener(type, (event) => (start = event.timeStamp), { capture: true, once: true });
    const done = new Promise((resolve) => {
      const observer = new MutationObserver((changes) => {
        if (start === undefined || !changes.some(({ target }) => target.ariaBusy === 'false')) return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
      });
      observer.observe(document.body, { subtree: true, attributeFilter: ['aria-busy'] });
    });
    return { done };
  }, type);
  await act();
  return watch.evaluate(({ done }) => done);
}

async function openings(browser, root) {
  const times = [];
  for (let run = 0; run < 5; run++) {
    const app = await openWorkbench(browser, root);
    await app.button(/^asap7\.swlib/).waitFor();
    times.push(await untilFresh(app.page, 'click', () => app.button(/^asap7\.swlib/).click()));
    await app.close();
  }
  return times;
}

async function edits(browser, root) {
  const { cells } = loadLef({ lef: LIBRARIES.asap7.lef.map(readSource), gds: [], rules: 'auto' }).library;
  const app = await openWorkbench(browser, root, ['--library', 'edited.swlib']);
  await app.page.getByRole('grid').waitFor();
  const times = [];
  for (const { name, pins } of cells) {
    const shape = pins.find(({ use }) => use === 'signal')?.shapes.find(({ layer }) => layer === 'M1');
    if (!shape) continue;
    await app.find(name);
    await app.canvas(name).waitFor();
    await app.click(centreOf(shape.rects[0]).map(toNm));
    await app.settled();
    times.push(await untilFresh(app.page, 'keydown', () => app.page.keyboard.press('ArrowRight')));
  }
  await app.close();
  return times;
}

/** Zooms from the whole die to a few cells and back, and pans at every scale on the way. */
async function frames(browser, root, design, view) {
  const { lef, def } = DESIGNS[design];
  const app = await openWorkbench(browser, root, ['--lef', ...lef, '--def', def]);
  const { page } = app;
  await app.canvas('Row').waitFor();
  await app.settled();
  await app.view(view);
  await app.settled();
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Performance.enable');
  const clocks = async () => {
    const { metrics } = await devtools.send('Performance.getMetrics');
    return ['ScriptDuration', 'TaskDuration'].map(
      (name) => 1000 * metrics.find((metric) => metric.name === name).value,
    );
  };
  const times = [];
  const frame = async (act) => {
    const before = await clocks();
    await act();
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    times.push((await clocks()).map((after, i) => after - before[i]));
  };
  const box = await app.canvas().boundingBox();
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  await page.mouse.move(x, y);
  for (const step of range(48)) {
    await frame(() => page.mouse.wheel(0, step < 24 ? -100 : 100));
    await page.mouse.down({ button: 'middle' });
    for (const shift of [30, 60, 30, 0]) await frame(() => page.mouse.move(x + shift, y + shift / 2));
    await page.mouse.up({ button: 'middle' });
  }
  await app.close();
  return [0, 1].map((i) => times.map((pair) => pair[i]));
}

export async function benchWorkbench() {
  const root = join(folder, 'workbench');
  const library = join(root, 'asap7.swlib');
  mkdirSync(root);
  timed(
    'import',
    '--lef',
    ...LIBRARIES.asap7.lef,
    '--gds',
    ...LIBRARIES.asap7.gds,
    '--library',
    library,
    '--out',
    join(root, 'out'),
  );
  copyFileSync(library, join(root, 'edited.swlib'));
  const browser = await launch();
  // Opening it once makes it a recent library.
  await (await openWorkbench(browser, root, ['--library', library])).close();
  const opened = await openings(browser, root);
  const [script, all] = await frames(browser, root, 'asap7/nvdla_a_routed', 'Placement');
  const [ofWiring, allOfWiring] = await frames(browser, root, 'nangate45/aes_routed', 'Routing');
  const edited = await edits(browser, root);
  await browser.close();

  printTable('The workbench', [
    spread('open a stored ASAP7 library', opened),
    spread('an edit to fresh access and colouring', edited),
    spread('script in a frame of nvdla_a_routed', script),
    spread("the page's whole thread in that frame", all),
    spread('script in a frame of aes_routed with its wiring', ofWiring),
    spread("the page's whole thread in that frame", allOfWiring),
  ]);
  target(`a stored ASAP7 library opens within 1 s: ${whole(quantile(opened, 0.5))} ms`, quantile(opened, 0.5) <= 1000);
  target(
    `an edit of the median cell shows within 100 ms: ${whole(quantile(edited, 0.5))} ms`,
    quantile(edited, 0.5) <= 100,
  );
  target(
    `under 30 ms of script in every frame: at most ${quantile(script, 1).toFixed(1)} ms`,
    quantile(script, 1) < 30,
  );
  target(`and with all wiring: at most ${quantile(ofWiring, 1).toFixed(1)} ms`, quantile(ofWiring, 1) < 30);
}
