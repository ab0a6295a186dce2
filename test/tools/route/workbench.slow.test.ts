// The operations of the Routing view, with the real store, router and checker.
import { readFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { boxesOf } from '../../../src-main/db/edit.ts';
import { Workbench } from '../../../src-main/shells/common/workbench.ts';
import { rowsOf, withSql } from '../../store/crash/state.ts';
import { call } from '../../support/call.ts';
import { folderWith, readJson } from '../../support/files.ts';
import { SMALL_DEF, SMALL_LEF } from '../../support/small-routing.ts';

const design = 'small.def';
const netText = (text, name) => new RegExp(`^- ${name} [^;]*;`, 'm').exec(text.slice(text.indexOf('\nNETS')))[0];
const place = (x, y, orientation) => ({ x: 400 * x, y: 400 * y, orientation });

async function opened(def = SMALL_DEF) {
  const path = folderWith({ ...SMALL_LEF, [design]: def });
  const library = path('cells.swlib');
  let workbench = new Workbench({ home: path() });
  onTestFinished(() => workbench.close());
  await workbench.start({ library, lef: [path('tech.lef'), path('cells.lef')], def: path(design) });
  const ask = (name, args = {}, context = {}) => workbench.call(name, { library, ...args }, context);
  const change = (name, args) => ask(name, { design, label: name, ...args });
  await ask('analyse');
  return {
    path,
    library,
    ask,
    change,
    view: (trial?) => ask('routes', { design, trial }),
    async route(args = {}, context = {}) {
      const { trial } = await ask('route', { design, settings: {}, ...args }, context);
      return ask('adoptRoutes', { trial, label: 'Route' });
    },
    async exported() {
      await ask('exportRoutes', { design, out: path('out'), replace: true });
      return { text: readFileSync(path('out/design.def'), 'utf8'), report: readJson(path('out/report.json')) };
    },
    async restart() {
      await workbench.close();
      workbench = new Workbench({ home: path() });
    },
  };
}

it('exports what the command writes, and keeps a locked net through another process and a restart', async () => {
  const { path, library, ask, change, view, route, exported, restart } = await opened();
  const left = [];
  const settings = { method: 'planning', weights: ['trim=2'], layers: 'M2-M3' };
  await route({ settings }, { onProgress: (progress) => progress.left && left.push(progress.left) });
  const { text, report } = await exported();
  const direct = await call('route', { ...settings, library, def: path(design), out: path('direct'), jobs: 1 });
  for (const name of ['design.def', 'design.gds', 'tech.lef', 'cells.lef', 'rules.json'])
    expect(readFileSync(path(`out/${name}`)).equals(readFileSync(path(`direct/${name}`))), name).toBe(true);
  const { verdict, wirelength, vias, byLayer, passes, weights } = direct;
  expect([verdict, report]).toMatchObject(['clean', { verdict, wirelength, vias, byLayer, passes, weights }]);
  expect(left.at(-1)).toEqual(passes.map(({ violations }) => violations));

  await change('lockNets', { nets: [1], locked: true });
  await change('ripUp', { nets: [0, 1] });
  await restart();
  const ripped = await view();
  expect(ripped).toMatchObject({ judgement: { verdict: 'failed' }, open: [0] });
  expect((await ask('design', { design })).routes).toMatchObject({ ripped: [0], locked: [1] });
  expect(ripped.sheets.map(({ role }) => role)).toEqual(expect.arrayContaining(['wire', 'via', 'core', 'trim']));
  await expect(route({ nets: [1] })).rejects.toThrow(/locked/);

  // Without patterning the router takes every mask off the wiring that is its to change.
  await route({ settings: { process: 'none' } });
  const plain = (await exported()).text;
  expect([netText(plain, 'n1'), /MASK/.test(netText(plain, 'n0'))]).toEqual([netText(text, 'n1'), false]);
  await restart();
  for (let step = 0; step < 3; step++) await ask('undo');
  expect((await exported()).text).toBe(text);
  expect((await ask('redo')).routes.now.locked).toEqual([1]);
});

it('never calls a design clean once a cell, a master or the rules have changed, until its nets are rerouted', async () => {
  const { ask, change, view, route, exported } = await opened();
  // A move while the router runs is no reason to drop its result.
  const { trial } = await ask('route', { design, settings: {} });
  await change('move', { moves: [[3, place(1728, 1152, 'FS')]] });
  await ask('adoptRoutes', { trial, label: 'Route' });
  const moved = await exported();
  expect(moved.report).toMatchObject({ verdict: 'failed', outOfDate: ['n3'] });
  expect(moved.text).toContain('( 1728 1152 ) FS');

  await route({ nets: [3] });
  const mended = await exported();
  expect(mended.report.verdict).toBe('clean');
  for (const net of ['n0', 'n1', 'n2']) expect(netText(mended.text, net)).toBe(netText(moved.text, net));

  // Neither of these changes breaks a rule.
  const { cells, rulesJson } = await ask('view');
  const nor = cells.find(({ name }) => name === 'NOR2_X1');
  const box = boxesOf(nor, ['M1']).find(({ pin }) => pin === 'B');
  const shorter = { ...box, rect: box.rect.with(3, box.rect[3] - 400) };
  await ask('edit', { label: 'Edit', edits: [['NOR2_X1', { removed: [box], added: [shorter] }]] });
  expect(await view()).toMatchObject({
    outOfDate: [3],
    judgement: { verdict: 'findings' },
    figures: { violations: 0 },
  });
  await ask('undo');
  rulesJson.via.sameMaskDistance--;
  await ask('setRules', { label: 'Rules', rules: { name: 'rules.json', text: JSON.stringify(rulesJson) } });
  expect((await exported()).report).toMatchObject({ verdict: 'findings', outOfDate: ['n0', 'n1', 'n2', 'n3'] });
});

it('shows and judges the wiring that a design came with', async () => {
  const wire = '+ ROUTED M2 ( 480 2040 ) ( 960 * ) ;';
  const { change, view } = await opened(
    SMALL_DEF.replace('( b B ) ;', `( b B ) ${wire}`).replace('( e A ) ;', `( e A ) ${wire}`),
  );
  await change('move', { moves: [[3, place(2112, 576, 'N')]] });
  const { sheets, violations, ...rest } = await view();
  expect(rest).toMatchObject({ settings: { process: 'none' }, judgement: { verdict: 'failed' }, outOfDate: [3] });
  expect([rest.open, rest.misplaced.first]).toEqual([[0, 1, 2, 3], expect.stringMatching(/d and e overlap/)]);
  expect(violations).toContainEqual(expect.objectContaining({ rule: 'short', layer: 'M2' }));
  const [{ data, step }] = sheets;
  const values = [...new Int32Array(Uint8Array.from(Buffer.from(data, 'base64')).buffer)];
  const inNm = values.map((value, i) => (i % 5 === 4 ? value : (value * step) / 400));
  expect(inNm).toEqual([468, 2028, 972, 2052, 1, 468, 2028, 972, 2052, 3]);
});

it('refuses what it cannot do, stores nothing of a cancelled job, and forgets the oldest runs', async () => {
  const { library, ask, change, view, route, exported } = await opened();
  await expect(exported()).rejects.toThrow(/no net has wiring/);
  await expect(change('ripUp', { nets: [4] })).rejects.toThrow(/no net number 4/);
  await expect(route({ settings: { process: 'lele', method: 'panels' } })).rejects.toThrow(/no method of/);
  const stop = new AbortController();
  const onProgress = ({ left }) => left && stop.abort();
  await expect(route({}, { signal: stop.signal, onProgress })).rejects.toThrow(/abort/);
  await change('move', { moves: [[3, place(2112, 576, 'N')]] });
  await expect(route()).rejects.toThrow(/not legal[^]*Placement view/);
  expect([(await ask('undo')).history.undo, rowsOf(library).runs]).toEqual([undefined, []]);

  const { trial } = await ask('route', { design, settings: {}, compares: true });
  const adopt = () => ask('adoptRoutes', { trial, label: 'Adopt' });
  await change('lockNets', { nets: [0], locked: true });
  await expect(adopt()).rejects.toThrow(/locks have changed/);
  await ask('undo');
  for (let round = 0; round < 12; round++) await adopt().then(() => ask('discardRoutes', { design }));
  expect([rowsOf(library).history.length, rowsOf(library).runs.length]).toEqual([20, 1]);

  await adopt();
  withSql(library, (database) => database.exec("UPDATE runs SET bytes = x'00'"));
  await expect(view()).rejects.toThrow(/routes of small.def are damaged/);
  await ask('removeDesign', { design });
  expect(rowsOf(library)).toMatchObject({ runs: [], edits: [], history: [] });
  await expect(adopt()).rejects.toThrow(/no longer held/);
});
