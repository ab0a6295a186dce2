import { copyFileSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { viewerOf } from '../../src-main/base/viewer.ts';
import { boxesOf } from '../../src-main/db/edit.ts';
import { resource } from '../../src-main/formats/rules/presets.ts';
import { translate } from '../../src-main/geometry/rect.ts';
import { OutsideError } from '../../src-main/runtime/workbench/folder.ts';
import { Outdated } from '../../src-main/runtime/workbench/session.ts';
import { Workbench } from '../../src-main/shells/common/workbench.ts';
import { call } from '../support/call.ts';
import { scratch } from '../support/outside.ts';

let root, workbench, view;
const ask = (name, args = {}, context = {}) => workbench.call(name, { library: view.path, ...args }, context);
const dropped = (name, content = resource(`demo/${name}`).bytes) => ({
  name,
  base64: Buffer.from(content).toString('base64'),
});
const copyOfDesign = (name) => dropped(name, `# A copy.\n${Buffer.from(resource('demo/design.def').bytes)}`);
const cellNamed = (name) => view.cells.find((cell) => cell.name === name);

function lower(name, pin) {
  const box = boxesOf(cellNamed(name), ['M1']).find((other) => other.pin === pin);
  return {
    label: 'Move',
    edits: [[name, { removed: [box], added: [{ ...box, rect: translate(box.rect, 0, -9600) }] }]],
  };
}

async function oneMove() {
  const { design } = await ask('design', { design: 'design.def' });
  return [[design.instances.findIndex(({ fixed }) => !fixed), { x: 0, y: 0, orientation: 'FN' }]];
}

beforeEach(async () => {
  root = scratch();
  workbench = new Workbench({ home: root, root });
  view = await workbench.call('demo', {});
});
afterEach(() => workbench.close());

it('gives the counts and the masks that the command line exports, before and after an edit', async () => {
  for (const step of [() => {}, () => ask('edit', lower('NOR3_X1', 'A'))]) {
    await step();
    const { cells } = await ask('analyse');
    const report = await call('export', { library: view.path, out: join(root, 'out') });
    expect(
      cells.map(({ access, coloring: { value } }) => [access.value.valid, value.candidates[value.chosen]]),
    ).toEqual(report.cells.map(({ access, coloring }) => [access.valid, coloring.masks.map(({ mask }) => mask)]));
  }
});

it('solves just those picks that the count finds valid', async () => {
  const { value: access } = await ask('access', { cell: 'INV_X1' });
  const [first, second] = access.pins.map(({ name: pin, hitPoints }) =>
    hitPoints.flatMap((_, hitPoint) => ['low', 'high'].map((direction) => ({ pin, hitPoint, direction }))),
  );
  const results = await Promise.all(
    first.flatMap((a) => second.map((b) => ask('solve', { cell: 'INV_X1', picks: [b, a] }))),
  );
  expect(results.filter(({ value }) => value.pattern)).toHaveLength(access.valid);
  expect(results.filter(({ value }) => value.blockedBy?.[0].where.length > 0)).toHaveLength(
    access.combinations - access.valid,
  );
  expect((await ask('solve', { cell: 'INV_X1', picks: [second[3]] })).value.pattern.choices).toContainEqual(second[3]);
  expect((await ask('solve', { cell: 'INV_X1', picks: [{ ...first[0], hitPoint: 99 }] })).error).toMatch(
    /no hit point 100/,
  );
});

it('serves a viewer after each of its own changes, and no viewer that has missed one', async () => {
  const design = 'second.def';
  for (const [name, args] of [
    ['edit', lower('NOR3_X1', 'A')],
    ['undo', {}],
    ['redo', {}],
    ['promote', { cells: ['INV_X1'] }],
    ['setRules', { label: 'Derive', rules: 'auto' }],
    ['addDesign', { file: copyOfDesign(design) }],
    ['move', { design, label: 'Move', moves: await oneMove() }],
    ['removeDesign', { design }],
  ]) {
    const look = (viewer) => ask('devices', { cell: 'INV_X1', viewer });
    await look(`before ${name}`);
    await ask(name, { ...args, viewer: 'changing' });
    await expect(look('changing'), name).resolves.not.toEqual([]);
    await workbench.call('open', { path: view.path });
    await expect(look(`before ${name}`), name).rejects.toThrow(/another window has changed/);
  }
});

it.each([
  ['promote', { cells: ['INV_X1'] }],
  ['addDesign', { file: copyOfDesign('second.def') }],
])('refuses %s, and stores nothing, if another viewer moves a cell while it runs', async (name, args) => {
  const design = 'design.def';
  const moves = await oneMove();
  const refused = expect(ask(name, { ...args, viewer: 'slow' })).rejects.toThrow(/another window has changed/);
  await ask('move', { design, label: 'Move', moves, viewer: 'quick' });
  await refused;
  expect(await ask('view')).toMatchObject({ edits: [], designs: [design] });
});

it('refuses an edit from a stale window, from another program, or off the layers of the rules', async () => {
  const other = new Workbench({ home: root });
  await other.call('open', { path: view.path });
  await ask('edit', lower('NOR3_X1', 'A'));
  await expect(ask('edit', lower('NOR3_X1', 'A'))).rejects.toThrow(/changed in another window/);
  await expect(other.call('edit', { library: view.path, ...lower('NOR3_X1', 'B') })).rejects.toThrow(/another program/);
  await other.close();
  const added = [{ layer: 'M3', pin: null, rect: [0, 0, 400, 400] }];
  await expect(ask('edit', { label: 'Draw', edits: [['INV_X1', { removed: [], added }]] })).rejects.toThrow(
    /M3 cannot be edited/,
  );
  await expect(workbench.call('undo', { library: 'other.swlib' })).rejects.toThrow(/no such file/);
  expect((await ask('view')).edits.map(([name]) => name)).toEqual(['NOR3_X1']);
});

it('refuses the first call of a viewer that read the library before a change', async () => {
  await ask('edit', { ...lower('NOR3_X1', 'A'), viewer: viewerOf('first', view.state) });
  await expect(ask('keepUp', { viewer: viewerOf('first', view.state) })).resolves.toBeNull();
  await expect(ask('keepUp', { viewer: viewerOf('second', view.state) })).rejects.toThrow(Outdated);
  await expect(ask('keepUp', { viewer: viewerOf('second', (await ask('view')).state) })).resolves.toBeNull();
});

it("lets a window's job run on while another opens or closes this library or the next", async () => {
  const [first, second] = ['first', 'second'].map((window) => viewerOf(window, view.state));
  copyFileSync(view.path, join(root, 'next.swlib'));
  await ask('keepUp', { viewer: second });
  const analysis = ask('analyse', { viewer: first });
  await workbench.call('open', { path: view.path });
  await ask('close', { viewer: second });
  await workbench.call('open', { path: 'next.swlib' });
  expect((await analysis).cells).toHaveLength(view.cells.length);
});

it('exports nothing that another window has stored since the export was asked for', async () => {
  const exporting = ask('export', { out: 'out', viewer: 'first' }, { signal: new AbortController().signal });
  const refused = expect(exporting).rejects.toThrow(/changed as the export began/);
  await ask('edit', { ...lower('NOR3_X1', 'A'), viewer: 'second' });
  await refused;
  expect(existsSync(join(root, 'out'))).toBe(false);
});

it('keeps the open library, and writes nothing, when an import fails', async () => {
  const files = readdirSync(root);
  const design = dropped('design.def', 'DESIGN x ;');
  const attempts = [
    [{ files: [dropped('cells.lef')], path: 'new' }, /no LEF file defines/],
    [{ files: [dropped('cells.gds')], path: 'new' }, /no LEF among/],
    [{ files: [dropped('tech.lef'), dropped('cells.lef'), design], path: 'new' }, /design\.def/],
    [{ files: [dropped('tech.lef'), dropped('cells.lef')], path: 'demo' }, /exists already/],
    [{ files: [dropped('notes.txt', 'hello')], path: 'new' }, /no file that Sidewall reads/],
  ];
  for (const [args, message] of attempts) await expect(workbench.call('import', args)).rejects.toThrow(message);
  expect(readdirSync(root)).toEqual(files);
  expect((await workbench.call('session', {})).library).toBe(view.path);
});

it('tells files by their content where their names do not, and copies a dropped library once', async () => {
  const files = [
    dropped('a.txt', resource('demo/tech.lef').bytes),
    dropped('b', resource('demo/cells.gds').bytes),
    dropped('c', resource('demo/design.def').bytes),
  ];
  expect((await workbench.call('inspect', { files })).files.map(({ kind }) => kind)).toEqual(['lef', 'gds', 'def']);
  const file = dropped('../../up.swlib', readFileSync(view.path));
  for (let i = 0; i < 2; i++)
    expect((await workbench.call('openDropped', { file })).path).toBe(view.path.replace('demo.', 'up.'));
});

it('makes plain file names of dropped ones, and keeps a design under any name', async () => {
  const bytes = readFileSync(view.path);
  const names = {
    '..\\a\0b:c?.swlib': 'a_b_c_',
    '.hidden.swlib': 'library',
    'NUL.swlib': 'NUL_',
    ['é'.repeat(300)]: 'é'.repeat(56),
  };
  for (const [name, stem] of Object.entries(names))
    expect(basename((await workbench.call('openDropped', { file: dropped(name, bytes) })).path)).toBe(`${stem}.swlib`);
  await expect(workbench.call('openDropped', { file: dropped('$&.swlib', 'text') })).rejects.toThrow(
    /^\$&\.swlib: byte 0/,
  );
  expect(readdirSync(root)).toHaveLength(6);

  await workbench.call('open', { path: view.path });
  for (const given of ["'; DROP TABLE designs; --", 'a\0b', '/']) {
    const { name } = await ask('addDesign', { file: dropped(given, `# other\n${resource('demo/design.def').bytes}`) });
    expect((await ask('removeDesign', { design: name })).designs).toEqual(['design.def']);
  }
});

it('follows no link out of its folder, not even one to a file that is yet to be made', async () => {
  const outside = scratch();
  symlinkSync(outside, join(root, 'door'));
  symlinkSync(join(outside, 'new.svg'), join(root, 'picture.svg'));
  for (const path of ['door/x.svg', 'picture.svg'])
    await expect(workbench.call('saveFile', { path, base64: '' })).rejects.toThrow(OutsideError);
  expect((await workbench.call('browse', { path: '.' })).entries.map(({ name }) => name)).toEqual(['demo.swlib']);
  expect(existsSync(join(outside, 'new.svg'))).toBe(false);
});

it('keeps changed rules for the command line, and takes them back', async () => {
  const spacing = async () => (await call('rules', { library: view.path })).rules.pins.sameMaskSpacing;
  const text = JSON.stringify({ ...view.rulesJson, pins: { layer: 'M1', sameMaskSpacing: 30 } });
  await expect(ask('setRules', { label: 'Rules', rules: { name: 'mine.json', text: '{' } })).rejects.toThrow(
    /not valid JSON/,
  );
  await ask('setRules', { label: 'Rules', rules: { name: 'mine.json', text } });
  expect(await spacing()).toBe(30);
  expect((await ask('undo')).library.deck.source).toBe('derived');
  expect(await spacing()).toBe(49);
});

it('keeps what a cancelled analysis had found', async () => {
  const stop = new AbortController();
  const onProgress = ({ stage, done }) => stage === 'Pin access' && done === 5 && stop.abort();
  await expect(ask('analyse', {}, { signal: stop.signal, onProgress })).rejects.toMatchObject({ name: 'AbortError' });
  const { run } = await call('export', { library: view.path, out: join(root, 'out') });
  expect(run.computed.coloring).toBe(0);
  expect(run.computed.access).toBeLessThanOrEqual(view.cells.length - 5);
});
