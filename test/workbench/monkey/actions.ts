// What the monkey does. `tab.shown`, `tab.cell` and `tab.typed` are what it expects of a tab, from what it has done there.
import { join } from 'node:path';
import { expect } from 'vitest';
import { toNm } from '../../../src-main/base/units.ts';
import { centreOf } from '../../../src-main/geometry/rect.ts';
import { master } from '../../support/designs.ts';
import { cellLef, readJson } from '../../support/files.ts';
import { poll } from '../set-up.ts';
import { SPACING } from './screen.ts';
import { CELLS } from './store.ts';

const VIEWS = ['Library', 'Cell', 'Abutment', 'Placement', 'Routing', 'Migration', 'Masks', 'Rules', 'Release'];
const CHANGES = /\/api\/(edit|promote|undo|redo|setRules|move|adoptRoutes)$/;

const status = ({ page }) => page.getByRole('contentinfo').innerText();

async function go(tab, view) {
  if (view === 'Cell') await openCell(tab, tab.cell);
  else await tab.view(view);
  tab.shown = view;
}

async function openCell(tab, cell) {
  await tab.view('Cell');
  await tab.find(cell);
  await tab.canvas(cell).waitFor();
  [tab.shown, tab.cell] = ['Cell', cell];
}

/** Undo and redo bring what they change into view. */
async function followView(tab) {
  tab.shown = await tab.page.getByRole('tab', { selected: true }).innerText();
  if (tab.shown === 'Cell') tab.cell = await tab.canvas().getAttribute('aria-label');
}

async function typeRule({ tab, oneOf, step }) {
  await go(tab, 'Rules');
  // No value comes twice, so the library has a typed one only if it was applied.
  tab.typed = String((200 * oneOf([24, 36, 49, 60]) + step) / 200);
  await tab.page.getByLabel(SPACING, { exact: true }).fill(tab.typed);
}

const enabled = (tab, name) => poll(() => tab.button(name).isEnabled()).toBe(true);

/** Each gets ready for one command, and gives what sends it. */
const COMMANDS = {
  async nudge({ tab, oneOf, store }) {
    await openCell(tab, oneOf(CELLS));
    await tab.settled();
    const pins = store.cell(tab.cell).pins.filter(({ use }) => use === 'signal');
    await tab.click(centreOf(oneOf(pins).shapes[0].rects[0]).map(toNm));
    const key = oneOf(['Shift+ArrowUp', 'Shift+ArrowDown', 'ArrowLeft', 'ArrowRight', 'Shift+ArrowRight']);
    return () => tab.page.keyboard.press(key);
  },
  async promote({ tab, oneOf }) {
    await openCell(tab, oneOf(CELLS));
    await tab.settled();
    // A cell that is promoted, or has no access, has no such button.
    return () => tab.button('Promote').evaluateAll((buttons) => buttons[0]?.click());
  },
  async applyRule(turn) {
    await typeRule(turn);
    return () => turn.tab.button('Apply').click();
  },
  async flip({ tab, oneOf }) {
    await go(tab, 'Placement');
    await enabled(tab, 'Legalise all');
    await tab.click([48 * oneOf([1, 4, 8]) + 24, 144]);
    return () => tab.page.keyboard.press('M');
  },
  async legalise({ tab }) {
    await go(tab, 'Placement');
    await enabled(tab, 'Legalise all');
    return () => tab.button('Legalise all').click();
  },
  undo: ({ tab }) => step(tab, /^Undo/),
  redo: ({ tab }) => step(tab, /^Redo/),
};

const step = (tab, name) => () => tab.page.getByRole('banner').getByRole('button', { name }).dispatchEvent('click');

const anyCommand = (turn) => {
  const name = turn.oneOf(Object.keys(COMMANDS));
  turn.note(name);
  return COMMANDS[name](turn);
};

async function sent(tab, send) {
  await send();
  await tab.settled();
  await poll(() => status(tab)).not.toContain('Saving…');
  await tab.settled();
  await followView(tab);
}

/** The next `times` tries of a command fail on the way to the server, or back. */
const losing =
  (what, times, command = anyCommand) =>
  async (turn) => {
    const { tab, store } = turn;
    const send = await command(turn);
    const before = store.now().revision;
    const tries = [];
    const lose = async (route) => {
      if (tries.push(route.request().url()) > times) return route.fallback();
      if (what === 'answer') await route.fetch();
      await route.abort();
    };
    await tab.page.route(CHANGES, lose);
    await sent(tab, send);
    await tab.page.unroute(CHANGES, lose);
    await tab.page.evaluate(() => dispatchEvent(new Event('focus')));
    await poll(() => status(tab)).toMatch(/Saved|failed/);
    const stored = store.now().revision - before;
    expect(stored, `commands stored by ${tries}`).toBeLessThanOrEqual(what === 'request' && times === Infinity ? 0 : 1);
    if (stored > 0) expect(await status(tab)).toContain('Saved');
  };

const JOBS = [
  ['Library', 'What would it take'],
  ['Routing', 'Route all'],
  ['Masks', 'Masks of all cells'],
  ['Placement', 'Check the design again'],
];

async function startJob({ tab, oneOf, note }) {
  const [view, command] = oneOf(JOBS);
  note(command);
  await go(tab, view);
  await tab.settled();
  await tab.page.keyboard.press('Control+K');
  await tab.page.keyboard.type(command);
  await tab.page.keyboard.press('Enter');
  // A command that is not on offer leaves the palette open.
  if (await tab.page.getByRole('dialog').isVisible()) await tab.page.keyboard.press('Escape');
}

/** Half of the time, something is under way. */
const interrupting = (interrupt) => async (turn) => {
  if (turn.oneOf([true, false])) await startJob(turn);
  await interrupt(turn);
};

export const ACTIONS = {
  command: async (turn) => sent(turn.tab, await anyCommand(turn)),
  view: ({ tab, oneOf }) => go(tab, oneOf(VIEWS)),
  typeRule,
  async discardRule({ tab }) {
    await go(tab, 'Rules');
    if (tab.typed) await tab.button('Discard').click();
    tab.typed = undefined;
  },
  async addFile({ tab, step }) {
    await tab.drop([`more${step}.lef`, cellLef(master(`MORE${step}`, 2))]);
    await tab.dialogButton('Into the open library').click();
    await tab.dialogButton('Import').click();
    await tab.page.getByRole('dialog').waitFor({ state: 'detached' });
  },
  job: startJob,
  async cancel(turn) {
    await startJob(turn);
    await turn.tab.page.keyboard.press('Control+.');
  },
  reload: interrupting(({ tab }) => tab.page.reload()),
  reopen: interrupting(async ({ tab }) => {
    await tab.find('Close the library');
    await tab.page.getByRole('tablist').waitFor({ state: 'detached' });
    await tab.find('Open cells.swlib');
  }),
  loseAnswer: losing('answer', 1),
  // Some commands change nothing, or the same again if they are repeated. A nudge is neither.
  loseAnswerToNudge: losing('answer', 1, COMMANDS.nudge),
  loseRequest: losing('request', 1),
  loseAllAnswers: losing('answer', Infinity),
  loseAllRequests: losing('request', Infinity),

  /** The other tab's command comes first, and this one's is refused. */
  async race(turn) {
    const { tab, other, store } = turn;
    const send = await anyCommand(turn);
    await tab.settled();
    const blind = (route) => route.fulfill({ json: { result: null } });
    await tab.page.route('**/api/keepUp', blind);
    // Any other call of the tab's tells it too that it is behind.
    let [hasCaughtUp, wasSentAfterwards] = [false, false];
    const listen = (request) => {
      hasCaughtUp ||= request.url().endsWith('/api/view');
      wasSentAfterwards ||= hasCaughtUp && CHANGES.test(request.url());
    };
    tab.page.on('request', listen);
    await turn.expectInStep(other);
    const before = store.now().revision;
    await sent(other, await COMMANDS.nudge({ ...turn, tab: other }));
    const after = store.now().revision;
    if (!hasCaughtUp) await sent(tab, send);
    await tab.page.unroute('**/api/keepUp', blind);
    await turn.expectInStep(tab);
    tab.page.off('request', listen);
    if (after > before && !wasSentAfterwards) expect(store.now().revision, 'commands stored').toBe(after);
  },

  /** The other tab does what it likes, short of a change, while this one's dialog is open. */
  async exportBeside(turn) {
    const { tab, other, store, root, oneOf } = turn;
    await go(tab, oneOf(['Library', 'Masks', 'Placement', 'Routing']));
    await tab.settled();
    const verdictIn = async (place) => (await place.getByRole('group', { name: 'Verdict' }).innerText()).split(':')[0];
    await turn.expectInStep(tab);
    const opens = tab.page.getByRole('banner').getByRole('button', { name: 'Export', exact: true });
    if (!(await opens.isEnabled())) return void turn.note('nothing to export');
    turn.note(tab.shown);
    const shown = await verdictIn(tab.page.locator('main'));
    await opens.click();
    const dialog = tab.page.getByRole('dialog');
    await dialog.getByRole('textbox').first().fill(`out${turn.step}`);

    await turn.expectInStep(other);
    await go(other, oneOf(['Masks', 'Placement']));
    await other.settled();
    await ACTIONS[oneOf(['reopen', 'reload'])]({ ...turn, tab: other, oneOf: ([, second]) => second });

    await tab.dialogButton(tab.typed ? 'Export without them' : 'Export').click();
    await tab.dialogButton('Done').click();
    const written = readJson(join(root, `out${turn.step}`, 'report.json'));
    expect(written.verdict).toBe(shown.toLowerCase());
    if (tab.shown === 'Library')
      expect(written.cells).toEqual(JSON.parse(JSON.stringify((await store.report()).cells)));
    await turn.expectInStep(other);
  },
};
