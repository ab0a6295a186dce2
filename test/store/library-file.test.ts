import { copyFileSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { addDesign } from '../../src-main/store/designs.ts';
import { EditLog } from '../../src-main/store/edit-log.ts';
import { LibraryFile } from '../../src-main/store/library-file.ts';
import { addResults } from '../../src-main/store/results.ts';
import { call } from '../support/call.ts';
import { RULES_JSON } from '../support/cells.ts';
import { inLibrary } from '../support/edits.ts';
import { cellLef, contentsOf, drawn, folderWith, gds, macro, source, TECH } from '../support/files.ts';
import { run } from './crash/process.ts';
import { rowsOf, withSql, workIn } from './crash/state.ts';
import { stretch } from './fixtures/contents.ts';

async function imported() {
  const path = folderWith({
    'tech.lef': TECH,
    "it's; DROP TABLE files.lef": cellLef(macro('INV')),
    'more.lef': cellLef(macro('BUF')),
    'cells.gds': gds.library({ INV: drawn() }),
    'my.json': JSON.stringify(RULES_JSON),
  });
  const input = {
    lef: [path('tech.lef'), path("it's; DROP TABLE files.lef")],
    gds: [path('cells.gds')],
    rules: path('my.json'),
  };
  const library = path('new folder/cells.swlib');
  await call('import', { ...input, library });
  return { path, input, library };
}

const sql = (library, statements) => withSql(library, (database) => database.exec(statements));

it('exports what `prepare` writes, with the imported files gone, and keeps the results', async () => {
  const { path, input, library } = await imported();
  await call('prepare', { ...input, out: path('direct') });
  for (const file of [...input.lef, ...input.gds, input.rules, path('direct/library.swlib')]) rmSync(file);
  const computed = async () => (await call('export', { library, out: path('out') })).run.computed.access;
  expect([await computed(), await computed()]).toEqual([1, 0]);
  expect(contentsOf(path('out'))).toEqual(contentsOf(path('direct')));
});

it('replaces its files on a new import, or adds to them, and keeps its rules', async () => {
  const { path, library } = await imported();
  expect(await call('import', { lef: [path('more.lef')], add: true, library })).toMatchObject({
    cellCount: 2,
    replaced: [],
  });
  const result = await call('import', { lef: [path('tech.lef'), path('more.lef')], library });
  expect(result).toMatchObject({
    cellCount: 1,
    replaced: ["it's; DROP TABLE files.lef", 'cells.gds'],
    deck: { name: 'my.json' },
  });
});

it('stays as it was when an import or a save fails', async () => {
  const { path, library } = await imported();
  const before = readFileSync(library);
  await expect(call('import', { lef: [path('more.lef')], library })).rejects.toThrow(/no LEF file defines/);
  const store = new LibraryFile(library);
  expect(() =>
    store.save({ lef: [source(TECH)], gds: [], rules: 'auto' }, [{ key: 'k', task: 't', json: null }]),
  ).toThrow();
  expect(readFileSync(library)).toEqual(before);
  await expect(call('import', { lef: [path('more.lef')], library: path('other.swlib') })).rejects.toThrow();
  expect(existsSync(path('other.swlib'))).toBe(false);
});

it.each([':memory:', 'file:cells?mode=memory', ' cells.swlib', `${'n'.repeat(240)}.swlib`])(
  'is a file of just the name that is given: %s',
  async (name) => {
    const path = folderWith({ 'tech.lef': TECH, 'cells.lef': cellLef(macro('INV')) });
    await run(['import', '--lef', 'tech.lef', 'cells.lef', '--library', name], { cwd: path() });
    expect(workIn(path(name)).files).toHaveLength(2);
  },
);

it('refuses a name that SQLite would change, a device, and a file that no row holds', async () => {
  const { path, input, library } = await imported();
  await expect(call('import', { ...input, library: `${library} ` })).rejects.toThrow(/cannot end in a space/);
  if (existsSync('/dev/null'))
    await expect(call('import', { ...input, library: '/dev/null' })).rejects.toThrow(/a pipe or a device/);
  await expect(
    call('prepare', { ...input, library: path('out/report.json'), out: path('out'), jobs: 1 }),
  ).rejects.toThrow(/would be overwritten/);
  const huge = { name: 'huge.def', bytes: new Uint8Array(2 ** 29) };
  expect(() => inLibrary(library, (file) => addDesign(file, huge))).toThrow(/huge.def: .* over 500 MiB/);
});

it('is made in an empty file, and takes nothing from the journal of a deleted namesake', async () => {
  const { path, input, library } = await imported();
  const whole = workIn(library);
  withSql(library, (database) => {
    // Without syncs, a journal counts from its first page on.
    database.exec('PRAGMA synchronous = OFF; BEGIN; DELETE FROM files');
    copyFileSync(`${library}-journal`, path('deleted.swlib-journal'));
  });
  writeFileSync(path('empty.swlib'), '');
  await call('import', { ...input, library: path('empty.swlib') });
  await call('import', { ...input, gds: [], library: path('deleted.swlib') });
  expect(workIn(path('empty.swlib')).files).toEqual(whole.files);
  expect(workIn(path('deleted.swlib')).files.map(({ kind }) => kind)).toEqual(['lef', 'lef', 'rules']);
});

it('computes a damaged result again', async () => {
  const { path, library } = await imported();
  const exported = async () => {
    const { run, ...report } = await call('export', { library, out: path('out'), jobs: 1 });
    return [report, run.computed];
  };
  const first = await exported();
  // The second kind still reads as a result.
  sql(library, "UPDATE results SET json = iif(task = 'access', replace(json, '\"valid\":', '\"valid\":1'), '{')");
  expect(await exported()).toEqual(first);
  expect((await exported())[1]).toEqual({ access: 0, coloring: 0 });
});

it('lets its oldest results make room', async () => {
  const { library } = await imported();
  const result = (key) => ({ key, task: 'task', json: '1234' });
  inLibrary(library, (file) =>
    file.write((database) => ['c', 'b', 'a', 'd'].forEach((key) => addResults(database, [result(key)], 8))),
  );
  expect(rowsOf(library).results.map(({ key }) => key)).toEqual(['b', 'a', 'd']);
});

describe('is refused, and left alone, when it is', () => {
  it.each([
    ['from a newer version', (library) => sql(library, 'PRAGMA user_version = 99'), /format version 99/],
    ["another program's database", (library) => sql(library, 'PRAGMA application_id = 7'), /not a Sidewall library/],
    ['no database', (library) => writeFileSync(library, TECH), /byte 0: this is not a Sidewall library/],
    ['cut off', (library) => writeFileSync(library, readFileSync(library).subarray(0, 9000)), /damaged or cut off/],
    [
      'changed inside',
      (library) => sql(library, "UPDATE files SET bytes = x'00' WHERE position = 0"),
      /its copy of tech.lef has changed/,
    ],
    ['of no version', (library) => sql(library, 'PRAGMA user_version = -1'), /damaged: it has format version -1/],
    [
      'with a view for a table',
      (library) => sql(library, 'ALTER TABLE files RENAME TO old; CREATE VIEW files AS SELECT * FROM old'),
      /its table "files" is missing or altered/,
    ],
    [
      'with a trigger',
      (library) => sql(library, 'CREATE TRIGGER t AFTER INSERT ON results BEGIN DELETE FROM edits; END'),
      /added a trigger/,
    ],
    [
      'with a damaged edit',
      (library) => sql(library, "INSERT INTO edits VALUES ('cells', 'INV', '{\"removed', '')"),
      /damaged: its edit of INV cannot be read/,
    ],
    [
      'with an edit of another form',
      (library) => sql(library, `INSERT INTO edits VALUES ('cells', 'INV', '{"removed":[],"adled":[]}', '')`),
      /damaged: its edit of INV cannot be read/,
    ],
    [
      'with an edit that has changed, and still reads',
      (library) => {
        inLibrary(library, (file) =>
          new EditLog(file).commit({ label: 'Edit', subject: 'cells', changes: [['INV', null, stretch(190, 200)]] }),
        );
        sql(library, "UPDATE edits SET json = replace(json, '80000', '84000')");
      },
      /damaged: its edit of INV has changed/,
    ],
    ['empty', (library) => writeFileSync(library, ''), /empty/],
  ])('%s', async (_, damage, message) => {
    const { path, library } = await imported();
    damage(library);
    const before = readFileSync(library);
    await expect(call('export', { library, out: path('out') })).rejects.toThrow(message);
    expect([readFileSync(library).equals(before), existsSync(path('out'))]).toEqual([true, false]);
  });
});
