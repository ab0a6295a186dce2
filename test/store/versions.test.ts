// Each fixture was written by the Sidewall of its format version: see fixtures/make.ts.
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Workbench } from '../../src-main/shells/common/workbench.ts';
import { readDesign } from '../../src-main/store/designs.ts';
import { FORMAT_VERSION } from '../../src-main/store/schema.ts';
import { call } from '../support/call.ts';
import { inLibrary } from '../support/edits.ts';
import { folderWith, readJson } from '../support/files.ts';
import { rowsOf, withSql } from './crash/state.ts';
import { DESIGN, FILES, fixturePath, PLACE, RULES_EDIT, stretch, WAIVER } from './fixtures/contents.ts';

const given = (name) => ({ name, bytes: FILES[name] });

describe.each(Array.from({ length: FORMAT_VERSION }, (_, i) => i + 1))('a library of format version %i', (version) => {
  const hasWork = version >= 2;

  function copied() {
    const path = folderWith();
    copyFileSync(fixturePath(version), path('cells.swlib'));
    return { path, library: path('cells.swlib') };
  }
  const versionOf = (library) => withSql(library, (database) => database.pragma('user_version', { simple: true }));

  it('has a fixture with something in every table, and keeps every row when it is upgraded', () => {
    const { library } = copied();
    const before = rowsOf(library);
    expect(versionOf(library)).toBe(version);
    // A rules file takes the place of the one setting that these versions have.
    for (const [table, rows] of Object.entries(before)) if (table !== 'settings') expect(rows, table).not.toEqual([]);
    inLibrary(library, () => {});
    expect([versionOf(library), rowsOf(library)]).toMatchObject([FORMAT_VERSION, before]);
  });

  it('gives back its files, rules and edits', () => {
    expect(inLibrary(copied().library, (file) => file.inputs())).toEqual({
      lef: [given('tech.lef'), given('cells.lef')],
      gds: [given('cells.gds')],
      layerMap: given('layers.map'),
      rules: hasWork ? { name: RULES_EDIT.name, bytes: Buffer.from(RULES_EDIT.text) } : given('rules.json'),
      edits: new Map(hasWork ? [['INV', stretch(190, 200)]] : []),
      ...(version >= 6 && { storedWaivers: [WAIVER] }),
    });
  });

  it('exports with its edits and templates', async () => {
    const { path, library } = copied();
    const { cells, violations } = await call('export', { library, out: path('out'), jobs: 1 });
    expect([cells.map(({ name }) => name), violations]).toEqual([['INV', 'BUF'], []]);
    expect(/0\.012 0\.1 0\.036 0\.2 ;/.test(readFileSync(path('out/cells.lef'), 'utf8'))).toBe(hasWork);
    if (version >= 3) expect(readJson(path('out/templates.json'))).toMatchObject({ leftOut: [] });
  });

  it('knows its files by their content, and replaces none', async () => {
    const { path, library } = copied();
    const mine = folderWith({ 'cells.lef': FILES['cells.lef'] });
    await expect(call('export', { library, out: mine(), replace: true })).rejects.toThrow(/this file was imported/);
    expect([readdirSync(mine()), readdirSync(path())]).toEqual([['cells.lef'], ['cells.swlib']]);
  });

  if (!hasWork) return;

  it('gives back its design, and can redo and then undo all of its history', async () => {
    const { path, library } = copied();
    expect(inLibrary(library, (file) => readDesign(file, 'top.def'))).toEqual({
      source: { name: 'top.def', bytes: DESIGN },
      places: new Map([[1, PLACE]]),
    });
    const workbench = new Workbench({ home: path() });
    onTestFinished(() => workbench.close());
    const labels = [];
    for (const way of ['redo', 'undo', 'undo', 'undo', 'undo'])
      labels.push((await workbench.call(way, { library })).label);
    expect(labels).toEqual(['Stretch BUF', 'Stretch BUF', 'Move u2', 'Widen the spacing', 'Stretch INV']);
    expect(await workbench.call('view', { library })).toMatchObject({ edits: [], deck: { name: 'rules.json' } });
  });

  if (version < 5) return;

  it('gives back its routes, which its later edits have put out of date', async () => {
    const { path, library } = copied();
    const workbench = new Workbench({ home: path() });
    onTestFinished(() => workbench.close());
    expect((await workbench.call('design', { library, design: 'wired.def' })).routes.locked).toEqual([0]);
    expect(await workbench.call('routes', { library, design: 'wired.def' })).toMatchObject({
      settings: { process: 'sadp', method: 'one-way' },
      figures: { nets: 1, unrouted: 0, vias: 2 },
      outOfDate: [0],
    });
  });
});
