import { expect, it } from 'vitest';
import { addDesign, readDesign, removeDesign } from '../../src-main/store/designs.ts';
import { loadSqlite } from '../../src-main/store/sqlite.ts';
import { call } from '../support/call.ts';
import { inLibrary, storeEdits } from '../support/edits.ts';
import { cellLef, drawn, folderWith, gds, macro, source, TECH } from '../support/files.ts';
import { stretch } from './fixtures/contents.ts';

async function imported(): Promise<{ library: string }> {
  const path = folderWith({
    'tech.lef': TECH,
    'cells.lef': cellLef(macro('INV')),
    'cells.gds': gds.library({ INV: drawn() }),
  });
  const library = path('cells.swlib');
  await call('import', { lef: [path('tech.lef'), path('cells.lef')], gds: [path('cells.gds')], library });
  return { library };
}

const [one, two, three] = [200, 210, 220].map((top) => stretch(190, top));

const sql = (library: string, statements: string) => new (loadSqlite())(library).exec(statements).close();
const stateOf = (library: string) =>
  inLibrary(library, (_, log) => [Object.fromEntries(log.edits('cells')), log.history()]);

it('undoes and redoes across reopening, and forgets what was undone at the next command', async () => {
  const { library } = await imported();
  const commit = (label: string, before: unknown, after: unknown) =>
    inLibrary(library, (_, log) => log.commit({ label, subject: 'cells', changes: [['INV', before, after]] }));
  const step = (way: 'undo' | 'redo') => inLibrary(library, (_, log) => log.step(way));
  commit('first', null, one);
  commit('second', one, two);
  expect(step('undo')).toEqual({ label: 'second', subject: 'cells', changes: [['INV', two, one]] });
  step('undo');
  expect([step('undo'), stateOf(library)]).toEqual([undefined, [{}, { redo: 'first' }]]);
  step('redo');
  expect(stateOf(library)).toEqual([{ INV: one }, { undo: 'first', redo: 'second' }]);
  commit('third', one, three);
  expect([step('redo'), stateOf(library)]).toEqual([undefined, [{ INV: three }, { undo: 'third' }]]);
});

it('undoes a command that changes one item twice', async () => {
  const { library } = await imported();
  inLibrary(library, (_, log) => {
    log.commit({
      label: 'both',
      subject: 'cells',
      changes: [
        ['INV', null, one],
        ['INV', one, two],
      ],
    });
    log.step('undo');
  });
  expect(stateOf(library)).toEqual([{}, { redo: 'both' }]);
});

it('refuses a whole command if any of it starts from another state', async () => {
  const { library } = await imported();
  storeEdits(library, [['INV', one]]);
  const stale = () =>
    inLibrary(library, (_, log) =>
      log.commit({
        label: 'stale',
        subject: 'cells',
        changes: [
          ['BUF', null, three],
          ['INV', null, two],
        ],
      }),
    );
  expect(stale).toThrow('another program has changed the library');
  expect(stateOf(library)).toEqual([{ INV: one }, { undo: 'Edit' }]);
});

it('keeps each design once, with its places, until it is removed', async () => {
  const { library } = await imported();
  const add = (text: string) => inLibrary(library, (file) => addDesign(file, source(text, 'top.def')));
  const read = (name: string) => inLibrary(library, (file) => readDesign(file, name));
  expect(['one', 'two', 'one'].map(add)).toEqual(['top.def', 'top.def (2)', 'top.def']);
  const place = { x: 1, y: 2, orientation: 'N' };
  storeEdits(library, [[7, place]], 'design:top.def');
  expect(read('top.def')).toEqual({ source: source('one', 'top.def'), places: new Map([[7, place]]) });
  inLibrary(library, (file) => removeDesign(file, 'top.def'));
  expect(() => read('top.def')).toThrow('It has top.def (2).');
  expect([read(add('three')).places.size, stateOf(library)]).toEqual([0, [{}, {}]]);
  sql(library, "UPDATE designs SET bytes = x'00'");
  expect(() => read('top.def')).toThrow('damaged');
});
