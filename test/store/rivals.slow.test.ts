// Two programs on one library. Each has its own connection, and SQLite locks between those as between processes.
import { copyFileSync, readFileSync, renameSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { once } from '../../src-main/base/collections.ts';
import { Workbench } from '../../src-main/shells/common/workbench.ts';
import { FORMAT_VERSION } from '../../src-main/store/schema.ts';
import { loadSqlite } from '../../src-main/store/sqlite.ts';
import { call } from '../support/call.ts';
import { cellLef, folderWith, macro } from '../support/files.ts';
import { run } from './crash/process.ts';
import { filesIn, litterIn, withSql, workIn } from './crash/state.ts';
import { fixturePath, inputPath, PLACE, stretch } from './fixtures/contents.ts';

const CHANGED = /another program has changed the library/;
const EDIT = { label: 'Stretch', edits: [['BUF', stretch(190, 200)]] };

function shared() {
  const path = folderWith(Object.fromEntries(['a', 'b', 'c'].map((name) => [`${name}.lef`, cellLef(macro(name))])));
  const library = path('cells.swlib');
  copyFileSync(fixturePath(FORMAT_VERSION), library);
  const add = (name, context) => call('import', { lef: [path(`${name}.lef`)], add: true, library }, context);
  const lefNames = () => workIn(library).files.flatMap(({ kind, name }) => (kind === 'lef' ? [name] : []));
  return { path, library, add, lefNames };
}

async function workbenchOn(library) {
  const workbench = new Workbench({ home: folderWith()() });
  onTestFinished(() => workbench.close());
  const ask = (name, args) => workbench.call(name, { library, ...args });
  await ask('view');
  return ask;
}

describe('of two imports', () => {
  it('the one that read first and writes last is refused', async () => {
    const { add, lefNames } = shared();
    const [first, second] = await Promise.allSettled([add('a'), add('b')]);
    expect([first.status, second.reason?.message]).toEqual(['fulfilled', expect.stringMatching(CHANGED)]);
    await add('b');
    expect(lefNames()).toEqual(['tech.lef', 'cells.lef', 'a.lef', 'b.lef']);
  });

  it('or three, as real processes, each has its file stored or is told why not', async () => {
    const { path, library, lefNames } = shared();
    const names = ['a.lef', 'b.lef', 'c.lef'];
    const endings = await Promise.all(
      names.map((name) => run(['import', '--add', '--lef', path(name), '--library', library])),
    );
    const stored = lefNames();
    expect(stored.length).toBeGreaterThan(2);
    expect(endings).toMatchObject(
      names.map((name) =>
        stored.includes(name) ? { status: 0 } : { status: 2, stderr: expect.stringMatching(CHANGED) },
      ),
    );
  });
});

it('refuses an import that has not seen an edit, which need not fit its files', async () => {
  const { library, add, lefNames } = shared();
  const ask = await workbenchOn(library);
  const edit = once(() => ask('edit', EDIT));
  const onProgress = ({ stage }) => stage === 'Storing' && edit();
  await expect(add('a', { onProgress })).rejects.toThrow(CHANGED);
  expect([lefNames().length, (await ask('view')).edits.length]).toEqual([2, 2]);
});

describe('a workbench does nothing more until it has opened the library again,', () => {
  const copyOver =
    (put) =>
    async ({ path, library }) => {
      await call('import', { lef: [inputPath('tech.lef'), inputPath('cells.lef')], library: path('other.swlib') });
      put(path('other.swlib'), library);
    };

  it.each([
    ['after an import', ({ add }) => add('a')],
    [
      "after another's edit of another cell",
      async ({ library }) =>
        (await workbenchOn(library))('edit', { label: 'Other', edits: [['INV', stretch(200, 210)]] }),
    ],
    ["after another's undo", async ({ library }) => (await workbenchOn(library))('undo')],
    ['when another library is moved over it', copyOver(renameSync)],
    ['when another library is copied over it', copyOver(copyFileSync)],
  ])('%s', async (_, change) => {
    const given = shared();
    const ask = await workbenchOn(given.library);
    await change(given);
    const before = readFileSync(given.library);
    const move = { design: 'top.def', label: 'Move', moves: [[0, PLACE]] };
    for (const step of [['edit', EDIT], ['undo'], ['move', move], ['export', { out: given.path('out') }]])
      await expect(ask(...step)).rejects.toThrow(CHANGED);
    expect(readFileSync(given.library).equals(before)).toBe(true);
    await ask('view');
    expect((await ask('edit', EDIT)).history.undo).toBe('Stretch');
  });
});

it('lets a workbench go on after a command has only stored results and templates', async () => {
  const { path, library } = shared();
  const ask = await workbenchOn(library);
  await call('export', { library, out: path('out'), method: 'relaxed', jobs: 1 });
  await call('cuts', { library, layer: 'M2', process: 'dsa', out: path('cuts') });
  expect((await ask('edit', EDIT)).history.undo).toBe('Stretch');
});

it('leaves a library alone that a newer Sidewall upgrades while it is open', async () => {
  const { library, add } = shared();
  const ask = await workbenchOn(library);
  let upgraded;
  const onProgress = ({ stage }) => {
    if (stage !== 'Storing') return;
    withSql(library, (database) => database.pragma(`user_version = ${FORMAT_VERSION + 1}`));
    upgraded = readFileSync(library);
  };
  await expect(add('a', { onProgress })).rejects.toThrow(/Update Sidewall/);
  await expect(ask('edit', EDIT)).rejects.toThrow(/Update Sidewall/);
  expect(readFileSync(library).equals(upgraded)).toBe(true);
});

it('waits for a lock, and then names it', async () => {
  const { path, library, lefNames } = shared();
  const holder = new (loadSqlite())(library).exec('BEGIN IMMEDIATE');
  const ending = await run(['import', '--add', '--lef', path('a.lef'), '--library', library]);
  holder.close();
  expect(ending).toMatchObject({ status: 2, stderr: expect.stringMatching(/kept the library locked/) });
  expect(lefNames()).toHaveLength(2);
});

it('lets two runs make one output folder and its library at once', async () => {
  const { path } = shared();
  const prepare = (name) => call('prepare', { lef: [inputPath('tech.lef'), path(name)], out: path('out'), jobs: 1 });
  const results = await Promise.all([prepare('a.lef'), prepare('b.lef')]);
  const files = filesIn(path('out'));
  const last = workIn(path('out/library.swlib')).files[1].name.replace('.lef', '');
  expect(results.map(({ run }) => run.notStored)).toEqual([undefined, undefined]);
  expect(files['cells.lef']).toContain(`MACRO ${last}\n`);
  expect([JSON.parse(files['report.json']).cells[0].name, litterIn(path())]).toEqual([last, []]);
});
