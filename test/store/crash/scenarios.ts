// What a user may be doing when the process is killed. Each scenario works on cells.swlib and out/ in its own folder.
import { copyFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FORMAT_VERSION } from '../../../src-main/store/schema.ts';
import { call } from '../../support/call.ts';
import { DESIGN, FILES, fixturePath, inputPath, PLACE, stretch } from '../fixtures/contents.ts';
import { withSql, writeSet } from './state.ts';

export const libraryIn = (folder) => join(folder, 'cells.swlib');
export const outIn = (folder) => join(folder, 'out');

/** The same cells in a file of several pages. */
function withNewCells(folder) {
  writeFileSync(join(folder, 'cells.lef'), `${'# revised\n'.repeat(2000)}${FILES['cells.lef']}`);
}

const newInputs = (folder) => ({
  lef: [inputPath('tech.lef'), join(folder, 'cells.lef')],
  gds: [inputPath('cells.gds')],
  library: libraryIn(folder),
});

const withFixture = (version) => (folder) => copyFileSync(fixturePath(version), libraryIn(folder));
const withLibrary = withFixture(FORMAT_VERSION);

/** Every output differs from its next version. One has no earlier version, and one no later. */
async function withOldOutputs(folder) {
  const out = outIn(folder);
  const made = `${folder}-outputs`;
  await call('export', { library: libraryIn(folder), out: made, jobs: 1 });
  const names = [...readdirSync(made).filter((name) => !/^\.|cells.gds/.test(name)), 'dropped.json'];
  await writeSet(out, Object.fromEntries(names.map((name) => [name, `the old ${name}`])));
}

const withoutResults = (folder) => withSql(libraryIn(folder), (database) => database.exec('DELETE FROM results'));

const importing = (folder) => ['import', newInputs(folder)];
const exporting = (folder) => ['export', { library: libraryIn(folder), out: outIn(folder), jobs: 1 }];

/** A scenario has either a `command`, or `calls` of the workbench. */
export const SCENARIOS = {
  'first import': { setUp: [withNewCells], command: importing },
  'import over edits': { setUp: [withLibrary, withNewCells], command: importing },
  'import into version 1': { setUp: [withFixture(1), withNewCells], command: importing },
  editing: {
    setUp: [withLibrary],
    calls: [
      ['redo', {}],
      ['edit', { label: 'Stretch INV again', edits: [['INV', stretch(200, 220)]] }],
      ['undo', {}],
      ['undo', {}],
      ['redo', {}],
      ['setTheme', { theme: 'dark' }],
      ['move', { design: 'top.def', label: 'Move u1', moves: [[0, { ...PLACE, x: 19200 }]] }],
      ['setRules', { label: 'Derive the rules', rules: 'auto' }],
      ['addDesign', { file: { name: 'top.def', base64: Buffer.from(`# other\n${DESIGN}`).toString('base64') } }],
      ['removeDesign', { design: 'top.def' }],
    ],
  },
  export: { setUp: [withLibrary, withOldOutputs], command: exporting },
  'export that computes': { setUp: [withLibrary, withOldOutputs, withoutResults], command: exporting },
  'import and export': {
    setUp: [withLibrary, withOldOutputs, withNewCells],
    command: (folder) => ['prepare', { ...newInputs(folder), out: outIn(folder), jobs: 1 }],
  },
  'first prepare': {
    setUp: [withNewCells],
    command: (folder) => [
      'prepare',
      { lef: newInputs(folder).lef, gds: newInputs(folder).gds, out: outIn(folder), jobs: 1 },
    ],
  },
};

export const flagsOf = ([name, args]) => [
  name,
  ...Object.entries(args).flatMap(([flag, value]) => [`--${flag}`, ...[value].flat().map(String)]),
];
