// What the tests in Chromium have in common. All that run in one process share a browser, a window and a server.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { launch, openWindow } from '../support/browser.ts';
import { scratch } from '../support/outside.ts';
import { serve } from '../support/serve.ts';

export const demo = (name) => join(import.meta.dirname, '../../resources/demo', name);

export const poll = (read) => expect.poll(read, { timeout: 120_000 });

/** What the pages have thrown during this test, which allows none. */
export const errors = [];

const idleWindows = [];
let browser, demoServer;

export const it = test.extend({
  sharing: [
    // eslint-disable-next-line no-empty-pattern -- Vitest reads a fixture's needs from this pattern.
    async ({}, use) => {
      await use();
      await Promise.all([browser?.close(), demoServer?.stop()]);
      browser = demoServer = undefined;
      idleWindows.length = 0;
    },
    { scope: 'worker', auto: true },
  ],
});

/** A test must not find what an earlier one has typed or chosen in the same tab. */
async function forgetChoices(page, url) {
  const body = '<link rel="icon" href="data:,"><script>sessionStorage.clear()</script>';
  const { href } = new URL('/blank', url);
  await page.route(href, (route) => route.fulfill({ contentType: 'text/html', body }), { times: 1 });
  await page.goto(href);
}

/** Shows an address until the test ends. Animations are off, since they cost much without a GPU. */
export async function show(url, prepare = (page) => page) {
  browser ??= await launch();
  const window = idleWindows.pop() ?? (await openWindow(browser, errors));
  onTestFinished(async () => {
    await window.page.goto('about:blank');
    await window.page.unrouteAll({ behavior: 'ignoreErrors' });
    idleWindows.push(window);
    expect(errors.splice(0)).toEqual([]);
  });
  await window.page.emulateMedia({ reducedMotion: 'reduce' });
  if (url.startsWith('http')) await forgetChoices(window.page, url);
  await prepare(window.page);
  await window.page.goto(url);
  return window;
}

/** The page no longer learns of changes from elsewhere, until a call of its own is refused. */
export const unaware = ({ page }) => page.route('**/api/keepUp', (route) => route.fulfill({ json: { result: null } }));

async function showLibrary(server, root, prepare?) {
  const window = await show(server.url, prepare);
  await window.page.getByRole('group', { name: 'Verdict' }).waitFor();
  await window.settled();
  return { ...window, server, root };
}

/** Runs `sidewall serve` with these arguments until the test ends, for a test of its start or of its end. */
export async function openServed(root, ...args) {
  const server = await serve(['--root', root, ...args], { cwd: root });
  onTestFinished(() => server.stop());
  return showLibrary(server, root);
}

async function call({ url }, name, args = {}) {
  const headers = {
    Authorization: `Bearer ${new URL(url).searchParams.get('token')}`,
    'Content-Type': 'application/json',
  };
  const response = await fetch(new URL(`/api/${name}`, url), { method: 'POST', headers, body: JSON.stringify(args) });
  const answer = JSON.parse((await response.text()).trim().split('\n').at(-1));
  expect(answer.failure).toBeUndefined();
  return answer;
}

async function startDemoServer() {
  const root = scratch();
  const server = await serve(['--root', root, '--demo'], { cwd: root });
  await call(server, 'analyse', { library: 'demo.swlib' });
  const verdict = await call(server, 'judge', { library: 'demo.swlib' });
  await call(server, 'close');
  return { ...server, root, verdict, bytes: readFileSync(join(root, 'demo.swlib')) };
}

/** The bytes of the demo library, analysed. */
export const analysedDemo = async () => (demoServer ??= await startDemoServer()).bytes;

/** The shared server, with no library open and with only these files in its folder. */
async function serverWith(files) {
  const server = (demoServer ??= await startDemoServer());
  await call(server, 'close');
  for (const name of readdirSync(server.root)) rmSync(join(server.root, name), { recursive: true });
  for (const [name, content] of Object.entries(files)) writeFileSync(join(server.root, name), content);
  return server;
}

export async function openStartScreen() {
  const { url } = await serverWith({});
  return show(url);
}

/** The library is as the server first checked it, so the page's first check gets that answer. Later ones reach the server. */
export async function openDemo() {
  const server = await serverWith({ 'demo.swlib': await analysedDemo() });
  await call(server, 'open', { path: 'demo.swlib' });
  const answer = (route) => route.fulfill({ json: server.verdict });
  return showLibrary(server, server.root, (page) => page.route('**/api/judge', answer, { times: 1 }));
}

/** Imports these files, given by name and content, into cells.swlib. */
export async function openImported(contents) {
  const server = await serverWith(contents);
  const files = Object.keys(contents).map((path) => ({ path }));
  await call(server, 'import', { files, path: 'cells.swlib', add: false, force: false, rules: 'auto' });
  return showLibrary(server, server.root);
}

export const demoFiles = (...names) => Object.fromEntries(names.map((name) => [name, readFileSync(demo(name))]));
