// The workbench in Chromium, served from a folder with the real store and engines.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { chromium } from 'playwright-core';
import { CHROMIUM } from './programs.ts';
import { serve } from './serve.ts';

export const launch = () => chromium.launch({ executablePath: CHROMIUM, args: ['--disable-gpu', '--disable-quic'] });

/** An empty window. `errors` gathers whatever its pages throw or the browser objects to. */
export async function openWindow(browser, errors, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, ...options });
  page.setDefaultTimeout(120_000);
  page.on('pageerror', (error) => errors.push(error.stack));
  page.on('dialog', (dialog) => errors.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
  page.on('console', (message) => {
    if (message.type() === 'error' && !/status of 40\d/.test(message.text())) errors.push(message.text());
  });
  return { ...driverOf(page), page };
}

/** A server with a window of its own. */
export async function openWorkbench(browser, root, args = [], options = {}) {
  const server = await serve(['--root', root, ...args], { cwd: root });
  const errors = [];
  const window = await openWindow(browser, errors, options);
  await window.page.goto(server.url);
  return { ...window, errors, close: () => window.page.close().then(() => server.stop()) };
}

/** What a user does, in the user's terms. Points are in nm. */
function driverOf(page) {
  const button = (name) => page.getByRole('button', { name, exact: typeof name === 'string' });
  const region = (name) => page.getByRole('region', { name, exact: true });
  const figure = (label) => page.getByRole('group', { name: label, exact: true }).locator('output');
  const canvas = (label) =>
    label ? page.getByRole('application', { name: label, exact: true }) : page.getByRole('application').first();
  const frames = () =>
    page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));

  /** Until nothing is being computed, saved or moved. */
  async function settled() {
    await frames();
    await page.waitForFunction(() => !document.querySelector('[aria-busy=true], progress'));
    await frames();
  }

  async function onScreen([x, y], label) {
    let window, last;
    while ((window = await canvas(label).getAttribute('data-window')) !== last) [last] = [window, await frames()];
    const [[x0, y0, x1, y1], box] = [window.split(' ').map(Number), await canvas(label).boundingBox()];
    return [box.x + (box.width * (x - x0)) / (x1 - x0), box.y + (box.height * (y1 - y)) / (y1 - y0)];
  }

  /** Runs an action, or opens a cell, from the palette. */
  async function find(text) {
    await page.keyboard.press('Control+K');
    await page.getByRole('textbox', { name: 'Find', exact: true }).fill(text);
    await page.keyboard.press('Enter');
  }

  return {
    button,
    region,
    figure,
    canvas,
    settled,
    onScreen,
    dialogButton: (name) => page.getByRole('dialog').getByRole('button', { name, exact: true }),
    number: async (label) => Number((await figure(label).innerText()).replace(/[^\d.+-]/g, '')),
    view: (name) => page.getByRole('tab', { name }).click(),
    click: async (point, label) => page.mouse.click(...(await onScreen(point, label))),

    /** `during` runs with the button still down. */
    async drag(from, to, { label, during } = {}) {
      const [start, end] = [await onScreen(from, label), await onScreen(to, label)];
      await page.mouse.move(...start);
      await page.mouse.down();
      await page.mouse.move(...end, { steps: 6 });
      await during?.();
      await page.mouse.up();
    },

    find,

    async openCell(name) {
      await find(name);
      await canvas(name).waitFor();
      await settled();
    },

    /** Each file is a path, or a name and its content. */
    async drop(...files) {
      const named = files.map((file) => (typeof file === 'string' ? [basename(file), readFileSync(file)] : file));
      await page.evaluate(
        (dropped) => {
          const dataTransfer = new DataTransfer();
          for (const [name, base64] of dropped)
            dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (sign) => sign.charCodeAt(0))], name));
          for (const type of ['dragover', 'drop'])
            document.body.dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true }));
        },
        named.map(([name, content]) => [name, Buffer.from(content).toString('base64')]),
      );
    },
  };
}
