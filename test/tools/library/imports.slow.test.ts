// An import can be undone, a file removed, and a job that is cancelled or overtaken leaves nothing.
import { copyFileSync, readdirSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Workbench } from '../../../src-main/shells/common/workbench.ts';
import { rowsOf, workIn } from '../../store/crash/state.ts';
import { DESIGN, FILES, fixturePath, inputPath, stretch } from '../../store/fixtures/contents.ts';
import { call } from '../../support/call.ts';
import { cellLef, drawn, folderWith, gds, macro } from '../../support/files.ts';

/** Unless it is the demo, a library with edits, rules of its own, and a design with a locked cell. */
async function opened(isDemo = false) {
  const path = folderWith({
    'more.lef': cellLef(macro('NAND')),
    'stray.gds': gds.library({ SRAM: drawn() }),
    'other.def': `# Another.\n${DESIGN}`,
  });
  const library = path('cells.swlib');
  if (isDemo) await call('import', { demo: true, library });
  else copyFileSync(fixturePath(3), library);
  const workbench = new Workbench({ home: path() });
  onTestFinished(() => workbench.close());
  const ask = (name, args = {}, context = {}) => workbench.call(name, { library, ...args }, context);
  const add = (files, more = {}, context = {}) =>
    workbench.call('import', { files, path: library, add: true, ...more }, context);
  await ask('view');
  return { path, library, workbench, ask, add };
}

const dropped = (name, content) => ({ name, base64: Buffer.from(content).toString('base64') });
const revised = (number) => dropped('cells.lef', `# Revision ${number}\n${FILES['cells.lef']}`);

function held(library) {
  const { files, edits, designs } = workIn(library);
  return { files, edits, designs };
}

describe('an import', () => {
  it('is undone and redone with its designs, and the edits before it can still be undone', async () => {
    const { library, ask, add } = await opened();
    const before = held(library);
    await add([{ path: 'more.lef' }, { path: 'other.def' }, revised(1)]);
    const after = held(library);
    expect(await ask('undo')).toMatchObject({
      label: 'Import more.lef, cells.lef and other.def',
      reopened: { cells: [{ name: 'INV' }, { name: 'BUF' }], designs: ['top.def'] },
    });
    expect(held(library)).toEqual(before);
    for (const way of ['undo', 'undo', 'undo', 'redo', 'redo', 'redo', 'redo']) await ask(way);
    expect(held(library)).toEqual(after);
  });

  it('by the command line is undone in the workbench', async () => {
    const { path, library, ask } = await opened();
    const before = held(library);
    await call('import', { lef: [inputPath('tech.lef'), inputPath('cells.lef'), path('more.lef')], library });
    await ask('view');
    await ask('undo');
    expect(held(library)).toEqual(before);
  });

  it('keeps the files of only the last three', async () => {
    const { library, ask, add } = await opened();
    for (const number of [1, 2, 3, 4, 5]) await add([revised(number)]);
    expect(rowsOf(library).former_files.filter(({ bytes }) => bytes.includes('MACRO'))).toHaveLength(3);
    const labels = [];
    for (let update; (update = await ask('undo')).label;) labels.push(update.label);
    expect(labels).toEqual([...Array(3).fill('Import cells.lef'), 'Move u2']);
    expect(String(held(library).files[1].bytes)).toMatch(/^# Revision 2/);
  });

  it("of a GDSII with none of the library's cells is questioned first", async () => {
    const { path, library, add } = await opened();
    const before = held(library);
    await expect(add([{ path: 'stray.gds' }])).rejects.toMatchObject({
      asked: { text: expect.stringMatching(/SRAM/) },
    });
    await expect(call('import', { gds: [path('stray.gds')], add: true, library })).rejects.toThrow(/--force/);
    expect(held(library)).toEqual(before);
    expect((await add([{ path: 'stray.gds' }], { force: true })).files).toContain('stray.gds');
  });
});

describe('a file', () => {
  it('is removed, and comes back by Undo', async () => {
    const { library, ask } = await opened();
    const before = held(library);
    expect(await ask('removeFile', { name: 'cells.gds' })).toMatchObject({
      files: ['tech.lef', 'cells.lef'],
      history: { undo: 'Remove cells.gds' },
    });
    await ask('undo');
    expect(held(library)).toEqual(before);
  });

  it('or a design is removed by the command line', async () => {
    const { library } = await opened();
    await call('import', { remove: ['cells.gds', 'layers.map', 'top.def'], library });
    expect([held(library).files.map(({ kind }) => kind), held(library).designs]).toEqual([['lef', 'lef', 'rules'], []]);
  });

  it('stays if the library cannot do without it', async () => {
    const { library, ask } = await opened();
    const before = held(library);
    await expect(ask('removeFile', { name: 'tech.lef' })).rejects.toThrow(/tech.lef: the library cannot do without/);
    await expect(call('import', { remove: ['cell.gds'], library })).rejects.toThrow(/no file "cell.gds".\nIt has/);
    expect(held(library)).toEqual(before);
  });
});

describe('a job that is cancelled at any report of progress leaves nothing:', () => {
  const lef = ['tech.lef', 'cells.lef'].map((name) => ({ path: inputPath(name) }));

  it.each([
    ['a new library', ({ workbench }, context) => workbench.call('import', { files: lef, path: 'new' }, context)],
    ['an import', ({ add }, context) => add([{ path: 'more.lef' }], {}, context)],
    ['a removal', ({ ask }, context) => ask('removeFile', { name: 'cells.gds' }, context)],
    ['a design', ({ ask }, context) => ask('addDesign', { file: { path: 'other.def' } }, context)],
    ['a promotion', ({ ask }, context) => ask('promote', { cells: ['NAND2_X1', 'INV_X1'] }, context), 'demo'],
  ])('%s', async (_, run, demo) => {
    const given = await opened(demo);
    const state = () => [workIn(given.library), readdirSync(given.path())];
    const before = state();
    let stages = [];
    for (let last = 1, isDone = false; !isDone; last++) {
      const stop = new AbortController();
      stages = [];
      // A request to stop arrives a moment after the stage that it answers has shown.
      const onProgress = ({ stage }) => stages.push(stage) === last && setImmediate(() => stop.abort());
      isDone = await run(given, { signal: stop.signal, onProgress }).then(
        () => true,
        (error) => (expect([error.name, state()]).toEqual(['AbortError', before]), false),
      );
      if (isDone) expect(stages.length).toBeLessThan(last);
    }
    expect(stages.at(-1)).toBe('Storing');
    expect(state()).not.toEqual(before);
  });
});

describe('the result of a legalisation does not land after an undo', () => {
  const whole = { design: 'top.def', scope: 'all', method: 'optimal' };

  it('that comes while it runs', async () => {
    const { ask } = await opened();
    const running = ask('legalize', whole);
    await ask('undo');
    await expect(running).rejects.toThrow(/has changed since the job began/);
  });

  it('or an edit that comes before its moves are stored', async () => {
    const { ask } = await opened();
    const store = ({ moves, basis }) => ask('move', { design: 'top.def', label: 'Legalise', moves, basis });
    await store(await ask('legalize', whole));
    const result = await ask('legalize', whole);
    await ask('edit', { label: 'Stretch', edits: [['BUF', stretch(190, 200)]] });
    await expect(store(result)).rejects.toThrow(/has changed since the job began/);
  });
});

it('refuses in the workbench an edit that a command would refuse, and stores nothing', async () => {
  const { library, ask } = await opened();
  const before = held(library);
  const added = [{ layer: 'M9', pin: 'A', rect: [0, 0, 400, 400] }];
  await expect(ask('edit', { label: 'Draw', edits: [['BUF', { removed: [], added }]] })).rejects.toThrow(
    /^cell BUF: it has an edit, but the LEF no longer has layer M9/,
  );
  expect(held(library)).toEqual(before);
});
