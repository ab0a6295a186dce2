// The page in Chromium, joined to the desktop shell in desktop-driver.js as the preload script would join it.
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { scratch } from '../support/outside.ts';
import { openWindow } from '../support/browser.ts';

/** Nothing listens there: the shell answers every request. */
const ADDRESS = 'http://localhost/';

/** Runs in the page. A dropped file's name is its path, if it has one. */
function bridge() {
  const listeners = {};
  const asking = (name) => [name, (...args) => window.askShell(name, ...args)];
  const listening = (name) => [name, (listener) => ((listeners[name] = listener), window.askShell('listen', name))];
  window.hear = ({ notice, args }) => listeners[notice]?.(...args);
  window.sidewall = Object.fromEntries([
    ...['call', 'cancel', 'pick', 'setMenus', 'setDocument', 'setTheme'].map(asking),
    ...['onProgress', 'onCommand', 'onOpen'].map(listening),
    ['pathOf', ({ name }) => (name.startsWith('/') ? name : '')],
  ]);
}

/** `prefix` is a command that runs the shell. `errors` gathers what the page throws. */
export async function openDesktop(browser, errors, args = [], { prefix = [], env = {}, userData = scratch() } = {}) {
  const [command, ...rest] = [...prefix, process.execPath, join(import.meta.dirname, 'desktop-driver.js'), ...args];
  const stdio = ['ignore', 'inherit', 'inherit', 'ipc'];
  const child = spawn(command, rest, {
    cwd: userData,
    env: { ...process.env, ...env },
    stdio,
    serialization: 'advanced',
  });
  const exited = once(child, 'exit');
  const replies = new EventEmitter();
  const reply = (id) =>
    Promise.race([once(replies, String(id)), exited.then(() => Promise.reject(new Error('The shell has ended.')))]);
  child.on('message', (message) => replies.emit(String(message.id ?? 'notice'), message));
  let last = 0;
  const [window] = await Promise.all([openWindow(browser, errors), reply(last)]);
  const { page } = window;

  async function ask(name, ...args) {
    child.send({ id: ++last, name, args });
    return (await reply(last))[0].result;
  }

  onTestFinished(async () => {
    await page.close();
    child.disconnect();
    await exited;
  });
  replies.on('notice', (message) => page.evaluate((notice) => globalThis.hear(notice), message).catch(() => {}));
  await page.exposeFunction('askShell', ask);
  await page.addInitScript(bridge);
  await page.route('**', async (route) => route.fulfill(await ask('fetch', new URL(route.request().url()).pathname)));
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await page.goto(ADDRESS);
  return {
    ...window,
    ask,
    seen: () => ask('seen'),
    dropPaths: (...paths) => window.drop(...paths.map((path) => [path, ''])),
  };
}
