// What a tab shows, beside what it must show.
import { expect, vi } from 'vitest';

export const SPACING = 'pins.sameMaskSpacing';

/** Reads at once, and gives null for what is not there. */
const read = ({ page }) =>
  page.evaluate((spacing) => {
    const text = (selector) => document.querySelector(selector)?.innerText.replace(/\s+/g, ' ').trim() ?? null;
    const figure = (label) => text(`[role=group][aria-label${label}] output`);
    const step = (way) => document.querySelector(`header button[aria-label^=${way}]`)?.ariaLabel ?? null;
    return {
      view: text('[role=tab][aria-selected=true]'),
      isBusy: !!document.querySelector('[aria-busy=true], progress'),
      hasFailed: document.body.innerText.includes('This view failed'),
      status: text('footer'),
      undo: step('Undo'),
      redo: step('Redo'),
      cell: document.querySelector('[role=application]')?.ariaLabel ?? null,
      verdict: text('[role=group][aria-label=Verdict]')?.replace(/ Not checked.*/, '') ?? null,
      withAccess: figure('="With access"'),
      native: figure('="Native conflicts"'),
      valid: figure('=Valid'),
      conflicts: figure('=Conflicts'),
      spacing: document.querySelector(`input[aria-label="${spacing}"]`)?.value ?? null,
      now: document.querySelector('aside')?.innerText.match(/Now: (.*)\./)?.[1] ?? null,
    };
  }, SPACING);

const verdictOf = ({ verdict, grounds }) => `${verdict[0].toUpperCase()}${verdict.slice(1)}: ${grounds}`;

/** By view. The others show nothing that an export of the library has. */
const FIGURES = {
  Library: (report) => ({
    verdict: verdictOf(report),
    withAccess: `${report.summary.withAccess}/${report.summary.cells}`,
  }),
  Release: (report) => ({ verdict: verdictOf(report) }),
  Cell({ cells }, { cell }) {
    const { access, coloring } = cells.find(({ name }) => name === cell);
    return {
      cell,
      valid: access && String(access.valid),
      conflicts: coloring && String(coloring.conflicts.length),
    };
  },
  Rules: ({ deck, summary, grounds }, { typed }) =>
    typed
      ? { spacing: typed, now: grounds }
      : {
          spacing: String(deck.rules.pins.sameMaskSpacing),
          withAccess: String(summary.withAccess),
          native: String(summary.nativeConflicts),
        },
  async Placement(_, tab, store) {
    const report = await store.report('top.def');
    return { verdict: verdictOf(report), conflicts: String(report.conflicts.length + report.accessConflicts.length) };
  },
};

/** What the user has cancelled, or what has got no answer, is asked for again. */
async function resume({ page }) {
  const again = page.locator('main').getByRole('button', { name: /^(Analyse|Check again|Try again|top\.def)/ });
  if ((await again.count()) > 0)
    await again
      .first()
      .dispatchEvent('click', {}, { timeout: 1000 })
      .catch(() => {});
}

/** Takes them away, since they lie over the canvas. */
export const takeAlerts = ({ page }) =>
  page.evaluate(() =>
    [...document.querySelectorAll('.toast')].flatMap((toast) => {
      const text = toast.innerText;
      toast.querySelector('button').click();
      return toast.role === 'alert' ? text : [];
    }),
  );

export async function expectInStep(tab, store, story) {
  await tab.page.evaluate(() => dispatchEvent(new Event('focus')));
  let expected;
  const look = async () => {
    const [{ history }, report] = [store.now(), await store.report()];
    if (Number(tab.typed) === report.deck.rules.pins.sameMaskSpacing) tab.typed = undefined;
    expected = {
      view: tab.shown,
      isBusy: false,
      hasFailed: false,
      isSettled: true,
      isUnapplied: tab.typed !== undefined,
      undo: history.undo ? `Undo: ${history.undo}` : 'Undo',
      redo: history.redo ? `Redo: ${history.redo}` : 'Redo',
      ...(await FIGURES[tab.shown]?.(report, tab, store)),
    };
    const { status, ...screen } = await read(tab);
    const isSettled = /Saved|The last change failed/.test(status);
    if (!screen.isBusy && !screen.hasFailed) await resume(tab);
    expect({ ...screen, isSettled, isUnapplied: /not applied/.test(status) }, story()).toMatchObject(expected);
  };
  await vi.waitFor(look, { timeout: 40_000, interval: 60 });
}
