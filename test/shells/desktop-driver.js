// The desktop shell on the stand-in, in a process of its own, so that its rights and its disk can be limited.
// The parent sends it the calls of a page, and what a user does in the system's menus and dialogs.
import { Buffer } from 'node:buffer';
import { register } from 'tsx/esm/api';
import { standIn } from './electron-stand-in.js';

register();
const { runDesktop } = await import('../../src-main/shells/desktop/desktop.ts');

const { electron, seen, preload } = standIn({ userData: process.cwd() });
const [dialogs, answers] = [[], []];

function ask(options) {
  dialogs.push(options);
  const filePaths = answers.shift() ?? [];
  return { canceled: filePaths.length === 0, filePaths, filePath: filePaths[0] ?? '' };
}
electron.dialog.showOpenDialog = electron.dialog.showSaveDialog = async (_window, options) => ask(options);

await runDesktop(electron, { argv: process.argv.slice(1), platform: 'linux' });
const { sidewall } = preload();
const items = () => seen.menu.flatMap(({ submenu }) => submenu);

const requests = {
  ...sidewall,
  listen: (name) => sidewall[name]((...args) => process.send({ notice: name, args })),
  async fetch(path) {
    const response = await seen.fetch(`sidewall://app${path}`);
    const body = Buffer.from(await response.arrayBuffer());
    return { status: response.status, headers: Object.fromEntries(response.headers), body };
  },
  answerDialog: (...paths) => answers.push(paths),
  clickMenu: (label) =>
    items()
      .find((item) => item.label === label)
      .click({}, undefined, {}),
  seen: () => JSON.parse(JSON.stringify({ dialogs, items: items(), recent: seen.recent, errors: seen.errors })),
};

process.on('message', async ({ id, name, args }) => process.send({ id, result: await requests[name](...args) }));
process.on('disconnect', () => electron.app.quit());
process.send({ id: 0 });
process.exit(await electron.app.exited);
