// Repairs in an open library: how they are stored, composed, undone and exported.
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { contactBox, editKey, isContact } from '../../../src-main/db/edit.ts';
import { contactsOf } from '../../../src-main/formats/gds/devices.ts';
import { loadLibrary } from '../../../src-main/runtime/library/load.ts';
import { Workbench } from '../../../src-main/shells/common/workbench.ts';
import { call } from '../../support/call.ts';
import { box, inLibrary, REDRAWN_AND2 } from '../../support/edits.ts';
import { scratch, withKlayout } from '../../support/outside.ts';
import { judgeRepair } from '../../support/repaired.ts';

const DEMO = join(import.meta.dirname, '../../../resources/demo/cells.gds');
let root, workbench, path;
const ask = (name, args = {}) => workbench.call(name, { library: path, ...args });
const edit = async (name, step) => (await ask('edit', { label: 'Edit', edits: [[name, step]] })).cells[0][1];
const contact = (y) => contactBox('18/0', box(null, [86, y, 106, y + 20]).rect);

beforeEach(async () => {
  root = scratch();
  workbench = new Workbench({ home: root, root });
  ({ path } = await workbench.call('demo', {}));
});
afterEach(() => workbench.close());

it('composes later edits with a stored redraw, and takes each back', async () => {
  const written = () => {
    const { layouts, editViolations = [] } = loadLibrary(inLibrary(path, (file) => file.inputs()));
    expect(editViolations).toEqual([]);
    return [254, 206, 210].filter((y) =>
      contactsOf(layouts, 'M1', 'AND2_X1')
        .map(String)
        .includes(String(contact(y).rect)),
    );
  };
  await edit('AND2_X1', REDRAWN_AND2);
  const moved = await edit('AND2_X1', { removed: [contact(206)], added: [contact(210)] });
  expect([moved.removed, moved.added].map((boxes) => boxes.filter(isContact))).toEqual([
    [contact(254)],
    [contact(210)],
  ]);
  expect(written()).toEqual([210]);
  expect(editKey((await ask('undo')).cells[0][1])).toBe(editKey(REDRAWN_AND2));
  expect(written()).toEqual([206]);
  await ask('redo');
  expect(await edit('AND2_X1', { removed: moved.added, added: moved.removed })).toBeNull();
  expect(written()).toEqual([254]);
  await expect(edit('AND2_X1', { removed: [contact(206)], added: [] })).rejects.toThrow('no longer has the contacts');
});

withKlayout('a library that adopts cures', () => {
  it('has the conflicts and the changed cells that were foretold, on top of a lock and a redraw', async () => {
    await edit('AND2_X1', REDRAWN_AND2);
    const { cells } = await workbench.call('view', { library: path });
    const [rect] = cells.find(({ name }) => name === 'NOR3_X1').pins.find(({ name }) => name === 'B').shapes[0].rects;
    const pin = { layer: 'M1', pin: 'B', rect };
    await edit('NOR3_X1', { removed: [pin], added: [{ ...pin, mask: 2 }] });
    const scenario = { masks: 2, kinds: ['reroute'] };
    const foretold = await ask('tryScenario', scenario);
    // Four cells have conflicts, and others have errors on their SADP masks.
    expect(foretold.conflicts).toBe(0);
    expect(foretold.changed).toBeGreaterThan(4);
    const { history, cells: cured } = await ask('adoptScenario', scenario);
    expect(history.undo).toBe(`Cure ${foretold.changed} cells`);

    const out = join(root, 'out');
    const report = await call('export', { library: path, out, cells: ['NOR3_X1'], jobs: 1 });
    expect(report.violations).toEqual([]);
    expect(report.limits.filter(({ rule }) => rule === 'sadp')).toHaveLength(foretold.unprintable);
    const changed = new Set(['AND2_X1', ...cured.map(([name]) => name)]).size;
    expect(judgeRepair('demo', [DEMO], join(out, 'cells.gds'))).toMatchObject({ conflicts: 0, changed, faults: [] });
  });
});
