import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { resource } from '../../../src-main/formats/rules/presets.ts';
import { DEFAULT_TARGET } from '../../../src-main/formats/target/deck.ts';
import { Waivers } from '../../../src-main/formats/waivers.ts';
import { Jobs } from '../../../src-main/runtime/jobs/jobs.ts';
import { readInputs } from '../../../src-main/runtime/library/inputs.ts';
import { loadLibrary } from '../../../src-main/runtime/library/load.ts';
import { schemaOf } from '../../../src-main/runtime/validate.ts';
import { MIGRATE_FORM } from '../../../src-main/tools/migrate/arguments.ts';
import { migrateCells } from '../../../src-main/tools/migrate/migrate-cells.ts';
import { molRules } from '../../../src-main/tools/migrate/model.ts';
import { renderMigration } from '../../../src-main/tools/migrate/outputs.ts';
import { call, inputArguments } from '../../support/call.ts';
import { box, storeEdits } from '../../support/edits.ts';
import { contentsOf, folderWith, readJson, sidewall } from '../../support/files.ts';

const demo = (name) => Buffer.from(resource(`demo/${name}`).bytes);
const DEMO = Object.fromEntries(
  ['tech.lef', 'cells.lef', 'cells.gds', 'cells.cdl', 'layers.map'].map((name) => [name, demo(name)]),
);
const FEW = ['INV_X1', 'NAND2_X1'];

const filesIn = (path, folder = '.') => ({
  lef: [path(`${folder}/tech.lef`), path(`${folder}/cells.lef`)],
  gds: [path(`${folder}/cells.gds`)],
});
const migrate = (path, more = {}) => call('migrate', { ...filesIn(path), out: path('out'), jobs: 1, ...more });
const load = (args) => loadLibrary(readInputs(inputArguments.parse(args)));
const written = (folder) => ({ ...contentsOf(folder), 'library.swlib': undefined });
const named = ({ cells }, name) => cells.find((cell) => cell.name === name);

describe('the migrated demo', () => {
  let path, report;
  beforeAll(async () => {
    path = folderWith(DEMO);
    report = await migrate(path, { cdl: [path('cells.cdl')] });
  });

  it('has every cell, with its width before and after', () => {
    expect(report.verdict).toBe('clean');
    expect(report.totals).toMatchObject({ cells: 24, migrated: 24, cdl: { differs: 0, absent: 0 } });
    expect(named(readJson(path('out/report.json')), 'FILL_X4')).toMatchObject({
      migrated: true,
      width: { before: 384, after: 384 },
      sites: { before: 4, after: 4 },
      wirelength: 0,
    });
    expect(named(report, 'NAND2_X1').pinAccess).toBeGreaterThan(0);
  });

  it('keeps classes and pins, and has pins on M1 alone', () => {
    const outline = ({ name, class: words, symmetry, pins }) => [
      name,
      words,
      symmetry,
      pins.map(({ name, use }) => [name, use]),
    ];
    const [before, after] = ['.', 'out'].map((folder) => load(filesIn(path, folder)).library.cells);
    expect(after.map(outline)).toEqual(before.map(outline));
    const layers = after.flatMap(({ pins }) => pins.flatMap(({ shapes }) => shapes.map(({ layer }) => layer)));
    expect(new Set(layers)).toEqual(new Set(['M1']));
    const attributes = (name) => readFileSync(path(name), 'utf8').match(/(DIRECTION|USE|SHAPE) \w+/g);
    expect(attributes('out/cells.lef')).toEqual(attributes('cells.lef'));
  });

  it('has a deck with the rules that it was drawn to, which is also the automatic one', () => {
    const { rules } = load({ ...filesIn(path, 'out'), rules: path('out/rules.json') }).deck;
    const { width, pitch, M2 } = molRules();
    expect(rules.access).toMatchObject({ width, pitch, ...M2 });
    expect(load(filesIn(path, 'out')).deck.rules).toEqual(rules);
  });

  it('has no native conflict, access in every cell, and no edges that cannot abut', async () => {
    const { cells, violations } = await call('prepare', { ...filesIn(path, 'out'), out: path('prepared'), jobs: 2 });
    expect(violations).toEqual([]);
    expect(cells.filter(({ coloring, access }) => coloring.nativeConflicts > 0 || access?.valid === 0)).toEqual([]);
    const prepared = load(filesIn(path, 'prepared')).library;
    expect(prepared.technology.edgeSpacing.filter(({ spacing }) => spacing > 0)).toEqual([]);
  });

  it('can be legalised: cells that abut stay as they are', async () => {
    let x = 0;
    const components = report.cells.map(
      ({ name, width }, i) => `- u${i} ${name} + PLACED ( ${(x += width.after) - width.after} 0 ) N ;`,
    );
    const def = [
      'VERSION 5.8 ;\nDESIGN row ;\nUNITS DISTANCE MICRONS 1000 ;',
      `DIEAREA ( 0 0 ) ( ${x} 480 ) ;\nROW r mol9 0 0 N DO ${x / 96} BY 1 STEP 96 0 ;`,
      `COMPONENTS ${components.length} ;`,
      ...components,
      'END COMPONENTS\nEND DESIGN\n',
    ];
    writeFileSync(path('row.def'), def.join('\n'));
    const result = await call('legalize', {
      ...filesIn(path, 'out'),
      def: path('row.def'),
      out: path('legal'),
      jobs: 1,
    });
    expect(result).toMatchObject({
      instances: 24,
      moved: 0,
      before: { conflicts: 0 },
      after: { conflicts: 0, nativeConflicts: 0 },
      violations: [],
    });
  });

  it('equals its own CDL, and migrates again', async () => {
    const again = await migrate(path, {
      ...filesIn(path, 'out'),
      cdl: [path('out/cells.cdl')],
      cells: FEW,
      tracks: 10,
      out: path('again'),
    });
    expect(again.totals).toMatchObject({ migrated: 2, cdl: { equal: 2 } });
  });

  it('is the same for any --jobs, from stored results, and under --cells', async () => {
    const first = written(path('out'));
    await migrate(path, { cdl: [path('cells.cdl')], jobs: 3, out: path('parallel') });
    expect(written(path('parallel'))).toEqual(first);
    const stored = await migrate(path, { cdl: [path('cells.cdl')], cells: FEW, out: path('parallel') });
    expect(stored.run.computed.migrate).toBeUndefined();
    expect(stored.cells).toEqual(FEW.map((name) => named(report, name)));
  });
});

describe('a cell that is not right', () => {
  const copyOf = (name, as) =>
    new RegExp(`^MACRO ${name}$[^]*?^END ${name}$`, 'm').exec(DEMO['cells.lef'].toString())[0].replaceAll(name, as);
  const withMacros = (...macros) =>
    DEMO['cells.lef'].toString().replace('END LIBRARY', `${macros.join('\n')}\nEND LIBRARY`);

  it('is reported with the reason, while the others, and fillers and taps without GDSII, come out', async () => {
    const lef = withMacros(
      copyOf('INV_X1', 'X_BARE'),
      copyOf('INV_X1', 'X_TALL').replace('BY 0.576', 'BY 1.152'),
      copyOf('INV_X1', 'X_RAM').replace('CLASS CORE', 'CLASS BLOCK').replace('BY 0.576', 'BY 20'),
      copyOf('FILL_X2', 'X_DECAP'),
      copyOf('FILL_X2', 'X_FILL'),
      copyOf('TAP_X1', 'X_TAP'),
    );
    const path = folderWith({ ...DEMO, 'cells.lef': lef });
    const { cells } = await migrate(path, { cells: ['X_*', 'INV_X1'] });
    expect(Object.fromEntries(cells.map(({ name, reason }) => [name, reason]))).toEqual({
      X_BARE: expect.stringContaining('no GDSII'),
      X_TALL: expect.stringContaining('one row'),
      X_RAM: expect.stringContaining('BLOCK'),
      X_DECAP: expect.stringContaining('no GDSII'),
    });
    const { layouts } = load(filesIn(path, 'out'));
    expect([[...layouts.cells.keys()], layouts.missing, layouts.extra]).toEqual([
      ['INV_X1', 'X_FILL', 'X_TAP'],
      [],
      [],
    ]);
  });

  it('fails the run everywhere, unless it is waived', () => {
    const waivers = [{ rule: 'migration', cell: 'X_*', reason: 'drawn later' }];
    const path = folderWith({
      ...DEMO,
      'cells.lef': withMacros(copyOf('INV_X1', 'X_BARE')),
      'w.json': JSON.stringify(waivers),
    });
    const { lef, gds } = filesIn(path);
    const outcome = (...more) => {
      const flags = ['--cells', 'X_*', 'INV_X1', '--method', 'exact', '--jobs', '1', '--out', path('out'), ...more];
      const { status, stdout } = sidewall('migrate', '--lef', ...lef, '--gds', ...gds, ...flags);
      const { verdict, waived } = readJson(path('out/report.json'));
      const page = readFileSync(path('out/report.html'), 'utf8');
      const shown = /data-verdict="(\w+)"/.exec(page)[1];
      return [status, stdout.split(':')[0], verdict, shown, waived.length, /proved optimal/.test(stdout + page)];
    };
    expect(outcome()).toEqual([1, 'Failed', 'failed', 'failed', 0, false]);
    expect(outcome('--waivers', path('w.json'))).toEqual([0, 'Clean', 'clean', 'clean', 1, true]);
  });

  it('is taken with its edits', async () => {
    const path = folderWith(DEMO);
    await call('import', { ...filesIn(path), library: path('a.swlib') });
    storeEdits(path('a.swlib'), [['NAND2_X1', { removed: [], added: [box('A', [84, 240, 204, 264])] }]]);
    const { cells } = await call('migrate', { library: path('a.swlib'), cells: FEW, out: path('out'), jobs: 1 });
    expect(cells).toMatchObject([
      { migrated: true },
      { migrated: false, reason: expect.stringMatching(/shorted to pin A/) },
    ]);
  });

  it('is migrated as drawn if it differs from its CDL, and the summary says so', () => {
    const cdl = DEMO['cells.cdl'].toString().replace('M4 Y B net1 VSS', 'M4 Y B VSS VSS');
    const path = folderWith({ 'cells.cdl': cdl });
    const { status, stdout } = sidewall(
      'migrate',
      '--demo',
      '--cdl',
      path('cells.cdl'),
      '--cells',
      ...FEW,
      '--out',
      path('out'),
    );
    expect([status, stdout]).toEqual([0, expect.stringMatching(/^Findings: [^]*NAND2_X1: .*unlike its CDL/)]);
    expect(named(readJson(path('out/report.json')), 'NAND2_X1')).toMatchObject({
      migrated: true,
      cdl: { status: 'differs' },
    });
  });

  it.each([
    ['a via is lost', (shapes) => shapes.filter((shape) => shape !== shapes.find(({ layer }) => layer === 'V0'))],
    [
      "a wire is in the wrong pin's LEF",
      (shapes) => shapes.map((s) => ({ ...s, net: { A: 'B', B: 'A' }[s.net] ?? s.net })),
    ],
  ])('is not written if %s on the way to the files', async (_, damage) => {
    const [loaded, jobs] = [load({ demo: true }), new Jobs({ workers: 1 })];
    const migration = await migrateCells(
      loaded,
      schemaOf(MIGRATE_FORM).parse({}),
      DEFAULT_TARGET,
      (name) => FEW.includes(name),
      jobs,
    ).finally(() => jobs.close());
    const { value } = named(migration, 'NAND2_X1').outcome;
    value.shapes = damage(value.shapes);
    const waivers = new Waivers([{ rule: '*', cell: '*', reason: 'a fault of the tool is never waived' }]);
    const { report, outputs } = renderMigration(loaded, migration, waivers);
    expect(report.verdict).toBe('failed');
    expect(report.cells.map(({ migrated }) => migrated)).toEqual([true, false]);
    for (const name of ['cells.lef', 'cells.gds', 'cells.cdl'])
      expect(Buffer.from(outputs[name]).includes('NAND2_X1')).toBe(false);
  });
});

describe('the netlist of a migrated cell', () => {
  const inverter = (head) => `${head}\nM1 Y A VDD VPB pmos\nM2 Y A VSS VSS nmos\n.ENDS\n`;
  const headOf = async (cdl) => {
    const lef = DEMO['cells.lef'].toString().replaceAll('DIRECTION OUTPUT ;', '$& ANTENNADIFFAREA 9 ;');
    const path = folderWith({ ...DEMO, 'cells.lef': lef, 'cells.cdl': cdl ?? '' });
    await migrate(path, { cells: ['INV_X1'], cdl: cdl ? [path('cells.cdl')] : [] });
    const text = readFileSync(path('out/cells.cdl'), 'utf8');
    const [, area] = /ANTENNADIFFAREA (\S+)/.exec(readFileSync(path('out/cells.lef'), 'utf8'));
    // One side of each gate: a pitch long, and as wide as the transistor.
    const widths = [...text.matchAll(/W=(\d+)n/g)].map(([, width]) => Number(width));
    expect(Number(area) * 1e6).toBeCloseTo(48 * (widths[0] + widths[1]));
    return text.match(/^(\.GLOBAL|\.SUBCKT|\*\.PININFO).*/gm);
  };

  it('keeps the order, spelling and directions of the ports, and the well pins', async () => {
    expect(await headOf(inverter('.SUBCKT INV_X1 VSS VPB VDD y A\n*.PININFO A:B VPB:P'))).toEqual([
      '.SUBCKT INV_X1 VSS VPB VDD y A',
      '*.PININFO VSS:G VPB:P VDD:P y:O A:B',
    ]);
  });

  it('keeps global supplies global', async () => {
    const head = await headOf(inverter('.GLOBAL VDD VSS\n.SUBCKT INV_X1 Y A'));
    expect(head).toEqual([
      expect.stringMatching(/^.GLOBAL V(DD VSS|SS VDD)$/),
      '.SUBCKT INV_X1 Y A',
      '*.PININFO Y:O A:I',
    ]);
  });

  it("has the LEF's directions without a netlist", async () => {
    expect((await headOf())[1]).toMatch(/ A:I .*Y:O/);
  });
});

describe('bad input', () => {
  const refused = async (more, message) => {
    const path = folderWith(DEMO);
    await expect(async () => migrate(path, more(path))).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(message),
    });
    expect(existsSync(path('out'))).toBe(false);
  };

  it.each([
    [{ gds: [] }, /needs GDSII.*poly/],
    [{ tracks: 3 }, /--tracks: must be a whole number from 6 to 16/],
    [{ tracks: 9, middleTracks: 6 }, /--middle-tracks: [^]*at most 5/],
    [{ beta: NaN }, /--beta: must be a number/],
    [{ cdl: ['absent.cdl'] }, /absent\.cdl/],
  ])('refuses %j', (more, message) => refused(() => more, message));

  it.each([
    ['nwell 1/0\nactive 11/0\npoly 7/0', /which layer is contact/],
    ['NWELL 1/0\nOD 11/0\nPOLY 99/0\nCONT 18/0', /layer POLY: .* 99\/0, but .* no shapes/],
    ['nwell 1/0\nactive 11/0\npoly 21/0\ncontact 18/0', /poly.*21\/0/],
    ['nwell 100/0\nactive 11/0\npoly 7/0\ncontact 18/0', /layer nwell: .* no N transistor/],
    ['nwell 1/0\nactive 7/0\npoly 11/0\ncontact 18/0', /active \(7\/0\).* no readable circuit/],
    ['nwell 1/0\nactive 11/0\npoly 7/0\ncontact 100/0', /contact \(100\/0\).* no readable circuit/],
  ])('names the layer of the map %j', (map, message) =>
    refused((path) => (writeFileSync(path('layers.map'), map), { layerMap: path('layers.map') }), message),
  );
});
