import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { call } from '../../src-main/api/operations.ts';
import { LibraryFile } from '../../src-main/store/library-file.ts';
import { FORMAT_VERSION } from '../../src-main/store/schema.ts';
import { loadSqlite } from '../../src-main/store/sqlite.ts';
import { RULES_JSON } from '../support/cells.ts';
import { cellLef, contentsOf, drawn, folderWith, gds, macro, source, TECH } from '../support/files.ts';

const Sqlite = loadSqlite();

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

const sql = (library, statements) => new Sqlite(library).exec(statements).close();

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

it('has a schema version', async () => {
  const database = new Sqlite((await imported()).library);
  expect(database.pragma('user_version', { simple: true })).toBe(FORMAT_VERSION);
  database.close();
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
    ['empty', (library) => writeFileSync(library, ''), /empty/],
  ])('%s', async (_, damage, message) => {
    const { path, library } = await imported();
    damage(library);
    const before = readFileSync(library);
    await expect(call('export', { library, out: path('out') })).rejects.toThrow(message);
    expect([readFileSync(library).equals(before), existsSync(path('out'))]).toEqual([true, false]);
  });
});
