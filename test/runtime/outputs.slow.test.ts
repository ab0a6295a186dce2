// A folder holds one run's outputs, and no file of the user's is lost to it.
import {
  copyFileSync,
  cpSync,
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { MANIFEST } from '../../src-main/runtime/outputs/manifest.ts';
import { Workbench } from '../../src-main/shells/common/workbench.ts';
import { DESIGN, FILES, stretch } from '../store/fixtures/contents.ts';
import { call } from '../support/call.ts';
import { storeEdits } from '../support/edits.ts';
import { contentsOf, drawn, folderWith, gds, readJson } from '../support/files.ts';

const NOT_IMPORTED = /was imported, and would be overwritten/;

/** The user's files are in mine/. */
function project() {
  const path = folderWith({ 'a.gds': gds.library({ TOP: drawn() }), 'b.gds': gds.library({ TOP: drawn().slice(1) }) });
  mkdirSync(path('mine'));
  for (const [name, bytes] of Object.entries({ ...FILES, 'design.def': DESIGN }))
    writeFileSync(path(`mine/${name}`), bytes);
  const lef = [path('mine/tech.lef'), path('mine/cells.lef')];
  const input = { lef, gds: [path('mine/cells.gds')], layerMap: path('mine/layers.map') };
  const [out, library] = [path('out'), path('cells.swlib')];
  return {
    path,
    input,
    out,
    library,
    prepare: (more = {}, context = {}) => call('prepare', { ...input, out, jobs: 1, ...more }, context),
    exportTo: (folder, more = {}) => call('export', { library, out: folder, jobs: 1, ...more }),
    masks: (more = {}) =>
      call('decompose', { gds: [path('a.gds')], layer: '19/0', process: 'lele', out, jobs: 1, ...more }),
  };
}

/** Expects the refusal, and that the folder is as it was. */
async function refused(folder, run, message) {
  const before = contentsOf(folder);
  await expect(run()).rejects.toThrow(message);
  expect(contentsOf(folder)).toEqual(before);
}

describe('a rerun', () => {
  it('leaves no stale file, and removes nothing else', async () => {
    const { path, out, prepare } = project();
    await prepare();
    writeFileSync(path('out/notes.txt'), 'mine');
    const { run } = await prepare({ gds: [] });
    await prepare({ gds: [], out: path('fresh') });
    expect(readdirSync(out).sort()).toEqual([...readdirSync(path('fresh')), 'notes.txt'].sort());
    expect(run.removed).toEqual(['cells.gds', 'layers.map', 'layers.lyp'].map((name) => path(`out/${name}`)));
  });

  it('needs --replace for an output that has been changed by hand', async () => {
    const { path, out, prepare } = project();
    await prepare();
    writeFileSync(path('out/cells.gds'), 'by hand');
    await refused(out, () => prepare({ gds: [] }), /it holds cells.gds, which Sidewall has no record/);
    await prepare({ gds: [], replace: true });
    expect(existsSync(path('out/cells.gds'))).toBe(false);
  });

  it('leaves the rules.json that it is given', async () => {
    const { path, prepare } = project();
    await prepare();
    const edited = `// Mine.\n${readFileSync(path('out/rules.json'))}`;
    writeFileSync(path('out/rules.json'), edited);
    for (const replace of [false, true]) await prepare({ rules: path('out/rules.json'), replace });
    expect(readFileSync(path('out/rules.json'), 'utf8')).toBe(edited);
  });

  it('of masks goes ahead when their file has been changed, or moved', async () => {
    const { path, masks } = project();
    await masks();
    copyFileSync(path('b.gds'), path('a.gds'));
    await masks({ masks: 3 });
    expect((await masks({ gds: [path('b.gds')] })).sources).toEqual({ gds: ['b.gds'] });
  });
});

describe('a folder is refused without --replace', () => {
  it.each([
    ['masks', ({ masks }, more) => masks(more), ['layers.lyp', 'layers.map', 'masks.gds', 'overlay.json']],
    ['a check', ({ input, out }, more) => call('check', { ...input, out, ...more }), ['violations.lyrdb']],
  ])('to %s, if it holds a library', async (_, run, files) => {
    const given = project();
    await given.prepare();
    await refused(given.out, () => run(given), /it holds an exported library.\n.*--replace/);
    await run(given, { replace: true });
    expect(readdirSync(given.out).sort()).toEqual([MANIFEST, ...files, 'report.html', 'report.json'].sort());
  });

  it('to masks of another file or process', async () => {
    const { path, out, masks } = project();
    await masks();
    for (const other of [{ gds: [path('b.gds')] }, { process: 'sadp' }])
      await refused(out, () => masks(other), /it holds masks \(lele of 19\/0, from a.gds\)/);
  });

  it("if a file of the user's has an output's name, before the work begins", async () => {
    const { path, out, prepare } = project();
    mkdirSync(out);
    writeFileSync(path('out/cells.gds'), 'mine');
    const stages = [];
    await refused(out, () => prepare({}, { onProgress: ({ stage }) => stages.push(stage) }), /it holds cells.gds/);
    expect(stages).toEqual(['Reading']);
  });

  it("if its library.swlib is the user's", async () => {
    const { path, input, out, prepare } = project();
    await call('import', { lef: input.lef, library: path('out/library.swlib') });
    await refused(out, prepare, /it holds library.swlib/);
  });

  it('if its outputs have no manifest, and then they alone are removed', async () => {
    const { path, out, prepare } = project();
    await prepare();
    rmSync(path(`out/${MANIFEST}`));
    writeFileSync(path('out/design.def'), 'mine');
    await refused(out, () => prepare({ gds: [] }), /has no record of writing/);
    await prepare({ gds: [], replace: true });
    expect(['cells.gds', 'design.def'].map((name) => existsSync(path(`out/${name}`)))).toEqual([false, true]);
  });

  it('to the later of two runs of different kinds that began together', async () => {
    const { out, prepare, masks } = project();
    const endings = await Promise.allSettled([prepare(), masks()]);
    expect(endings.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
    expect(readdirSync(out).filter((name) => /^(masks|cells).gds/.test(name))).toHaveLength(1);
  });
});

describe('not even --replace replaces an imported file', () => {
  it.each([
    ['where it was', (path) => path('mine')],
    ['that has moved', (path) => (renameSync(path('mine'), path('moved')), path('moved'))],
    ['through a link to its folder', (path) => (symlinkSync(path('mine'), path('link')), path('link'))],
    ...[linkSync, symlinkSync].map((link) => [
      `that has a second name by ${link.name}`,
      (path) => (mkdirSync(path('out')), link(path('mine/cells.lef'), path('out/tech.lef')), path('out')),
    ]),
    [
      'that has been changed since',
      (path) => (Object.keys(FILES).forEach((name) => writeFileSync(path(`mine/${name}`), 'newer')), path('mine')),
    ],
  ])('%s', async (_, folderOf) => {
    const { path, input, library, exportTo } = project();
    await call('import', { ...input, library });
    const folder = folderOf(path);
    await refused(folder, () => exportTo(folder, { replace: true }), NOT_IMPORTED);
  });

  it('that has left the library again', async () => {
    const { path, input, library, exportTo } = project();
    await call('import', { ...input, library });
    await call('import', { demo: true, layerMap: 'auto', library });
    await refused(path('mine'), () => exportTo(path('mine'), { replace: true }), NOT_IMPORTED);
  });

  it('that Sidewall wrote, though an equal export elsewhere is replaced', async () => {
    const { path, out, library, prepare, exportTo } = project();
    await prepare();
    cpSync(out, path('equal'), { recursive: true });
    await call('import', { lef: [path('out/tech.lef'), path('out/cells.lef')], library });
    const masked = (edit) => ({
      removed: edit.removed.map((box) => ({ ...box, mask: maskOfA(path) })),
      added: edit.added,
    });
    storeEdits(library, [['INV', masked(stretch(190, 200))]]);
    await refused(out, () => exportTo(out, { replace: true }), NOT_IMPORTED);
    await exportTo(path('equal'));
    expect(readFileSync(path('equal/cells.lef'), 'utf8')).toContain('0.012 0.1 0.036 0.2 ;');
  });

  it("that another kind of output would remove from the run's own inputs", async () => {
    const { path, out, prepare, masks } = project();
    await prepare();
    await refused(out, () => masks({ gds: [path('out/cells.gds')], replace: true }), /cells.gds: this input would/);
  });
});

const maskOfA = (path) =>
  Number(/RECT MASK (\d) 0.012 0.1 0.036 0.19/.exec(readFileSync(path('out/cells.lef'), 'utf8'))[1]);

describe('the workbench', () => {
  async function opened(give) {
    const given = project();
    const { path, library } = given;
    const names = ['tech.lef', 'cells.lef', 'cells.gds', 'layers.map', 'design.def', 'rules.json'];
    const first = new Workbench({ home: path() });
    await first.call('import', { files: names.map((name) => give(path(`mine/${name}`), name)), path: library });
    await first.close();
    const workbench = new Workbench({ home: path() });
    onTestFinished(() => workbench.close());
    return { ...given, workbench, ask: (name, args) => workbench.call(name, { library, ...args }) };
  }
  const picked = (path) => ({ path });
  const dropped = (path, name) => ({ name, base64: readFileSync(path).toString('base64') });

  it.each([picked, dropped])('replaces no file that an earlier session has imported: %o', async (give) => {
    const { path, workbench, ask } = await opened(give);
    const { summary } = await ask('runMasks', { source: { kind: 'cell', cell: 'INV' }, layer: 'M1', settings: {} });
    const to = { out: 'mine', replace: true };
    for (const run of [
      () => ask('export', to),
      () => ask('export', { ...to, design: 'design.def' }),
      () => ask('exportMigration', { ...to, settings: {} }),
      () => ask('exportMasks', { ...to, id: summary.id }),
      () => workbench.call('saveFile', { path: 'mine/rules.json', base64: 'e30=' }),
    ])
      await refused(path('mine'), run, NOT_IMPORTED);
  });

  it('asks before it replaces even its own export', async () => {
    const { path, ask } = await opened(dropped);
    await ask('export', { out: 'out' });
    await ask('edit', { label: 'Stretch', edits: [['INV', stretch(190, 200)]] });
    await expect(ask('export', { out: 'out' })).rejects.toMatchObject({ asked: { action: 'Replace' } });
    await ask('export', { out: 'out', replace: true });
    expect(readFileSync(path('out/cells.lef'), 'utf8')).toContain('0.012 0.1 0.036 0.2 ;');
  });

  it('exports no masks of cells that have been edited since', async () => {
    const { ask } = await opened(picked);
    const { summary } = await ask('runMasks', { source: { kind: 'cells' }, layer: 'M1', settings: {} });
    await ask('edit', { label: 'Stretch', edits: [['INV', stretch(190, 200)]] });
    await expect(ask('exportMasks', { id: summary.id, out: 'out' })).rejects.toThrow(/has changed since these masks/);
  });
});

it('names every source file in the result and in both reports', async () => {
  const { path, input, out } = project();
  writeFileSync(path('<i>.json'), '[]');
  const more = { def: path('mine/design.def'), rules: path('mine/rules.json'), waivers: path('<i>.json') };
  const { sources } = await call('legalize', { ...input, ...more, out, jobs: 1 });
  expect(sources).toEqual({
    lef: ['tech.lef', 'cells.lef'],
    gds: ['cells.gds'],
    def: ['design.def'],
    rules: ['rules.json'],
    layerMap: ['layers.map'],
    waivers: ['<i>.json'],
  });
  expect(readJson(path('out/report.json')).sources).toEqual(sources);
  expect(readFileSync(path('out/report.html'), 'utf8')).toMatch(/Source files[^]*layers.map[^]*<td>&[^<]*\.json</);
});
