import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { call } from '../../support/call.ts';
import { RULES_JSON } from '../../support/cells.ts';
import { cellsIn, defOf, LEF, legalized, master, MASTERS } from '../../support/designs.ts';
import { cellLef, contentsOf, folderWith, gds, readJson, TECH } from '../../support/files.ts';

/** Three cells that need a gap between each two, however they face. */
const CROWD = ['a BOTH 0 0 N', 'b BOTH 3 0 N', 'c BOTH 6 0 N'];

async function expectClean(def, options?) {
  const result = await legalized(def, options);
  expect([result.report.after.conflicts, result.verdict.passed]).toEqual([0, true]);
  expect(result.report.before).toMatchObject({
    conflicts: result.input.conflicts,
    violations: result.input.violations,
    hpwl: result.input.hpwl,
  });
  return result;
}

/** From one pin of the lowest row to another, over M2. */
const route = (from, to, y = 144, kind = 'ROUTED') =>
  `+ ${kind} M1 ( ${from} ${y} ) V12 NEW M2 ( ${from} ${y} ) ( ${to} * ) V12`;

const siteOf = (cell) => Number(cell.split(' ')[2]);
const rowOf = (cell) => Number(cell.split(' ')[3]);

describe('conflicts go', () => {
  it('by a flip where that will do, and other segments stay as they are', async () => {
    const others = ['x LEFT 0 1 FS', 'y SAFE 9 1 S'];
    const { cells, report } = await expectClean(
      defOf(['a LEFT 0 0 FN', 'b BOTH 3 0 N', ...others], { rows: 2, nets: ['( x A ) ( y A )'] }),
    );
    expect(cells).toEqual(['a LEFT 0 0 N', 'b BOTH 3 0 N', ...others]);
    expect(report).toMatchObject({ before: { conflicts: 1 }, areaGrowth: 0, moved: 0, flipped: 1 });
  });

  it('by a gap where SYMMETRY forbids the flip, or the cell is fixed', async () => {
    const { cells } = await expectClean(defOf(['a BOTH 0 0 N FIXED', 'b STIFF 3 0 N']));
    expect(cells).toEqual(['a BOTH 0 0 N', 'b STIFF 4 0 N']);
  });

  it('by reordering, in a row without a free site', async () => {
    const { cells } = await expectClean(defOf(['a BOTH 0 0 N', 'b BOTH 3 0 N', 'c SAFE 6 0 N'], { sites: 9 }));
    expect(cells.map(siteOf)).toEqual([0, 6, 3]);
  });

  it('by moving a cell to the next row, where it faces with that row', async () => {
    const { cells } = await expectClean(defOf(CROWD, { rows: 2, sites: 9 }));
    expect(cells.filter((cell) => rowOf(cell) === 1)).toEqual([expect.stringMatching(/ (FS|S)$/)]);
  });

  it.each(['optimal', 'greedy'])('by longer rows under --grow, and only then (%s)', async (method) => {
    const def = defOf(CROWD, { sites: 10 });
    const { report, text } = await expectClean(def, { method, grow: true });
    expect([report.areaGrowth.toFixed(6), /DO 11 BY/.test(text), /\( 528 288 \)/.test(text)]).toEqual([
      '0.100000',
      true,
      true,
    ]);
    expect((await expectClean(defOf(CROWD), { method, grow: true })).report.areaGrowth).toBe(0);
    expect((await legalized(def, { method })).report).toMatchObject({ areaGrowth: 0, after: { conflicts: 1 } });
  });

  it('past a fixed tap under --grow', async () => {
    const { cells } = await expectClean(defOf(['a BOTH 0 0 N', 'b BOTH 3 0 N', 't TAP 6 0 N FIXED'], { sites: 7 }), {
      grow: true,
    });
    expect(cells).toEqual(['a BOTH 0 0 N', 'b BOTH 7 0 N', 't TAP 6 0 N']);
  });

  it('by another colouring under --variants, as an EEQ master in LEF and GDSII', async () => {
    // Most edges of this library have stubs on mask 1, so FREE is exported with mask 2 at its edges, as BOTH has.
    const stub = (name) =>
      master(name, 3, { pins: { A: [60, 130, 84, 190] } }).replace(
        'END END VSS',
        'RECT 0.012 0 0.036 0.12 ; RECT 0.108 0 0.132 0.12 ; $&',
      );
    const lef = cellLef(MASTERS.BOTH, MASTERS.FREE, ...['S1', 'S2', 'S3'].map(stub));
    const drawn = [
      [12, 100, 36, 190],
      [108, 100, 132, 190],
      [0, -12, 144, 12],
      [0, 276, 144, 300],
    ].map((corners) => gds.rect(corners));
    const def = defOf(['a BOTH 0 0 N FIXED', 'b FREE 3 0 N', 'c BOTH 6 0 N FIXED'], { sites: 9 });
    const files = { 'cells.gds': gds.library({ FREE: drawn }) };
    expect((await legalized(def, { lef, files })).report.after.conflicts).toBeGreaterThan(0);
    const { report, cells, path } = await expectClean(def, { lef, files, variants: true });
    const [{ name }] = report.variantMasters;
    expect([report.variantMasters, cells[1]]).toEqual([[{ name, of: 'FREE', instances: 1 }], `b ${name} 3 0 N`]);
    expect(report.moves).toMatchObject([
      { instance: 'b', variant: name, distance: 0, causes: [{ instances: ['a'] }, { instances: ['c'] }] },
    ]);
    expect(readFileSync(path('out/cells.lef'), 'utf8')).toMatch(
      new RegExp(`MACRO ${name}\n[^]*EEQ FREE ;[^]*END ${name}\n`),
    );
    expect(
      (await call('check', { lef: [path('out/tech.lef'), path('out/cells.lef')], allowNative: true })).violations,
    ).toEqual([]);
  });

  it('but not without rows', () =>
    expect(legalized(defOf(['a SAFE 0 0 N']).replace(/ROW .*\n/, ''))).rejects.toThrow(/the design has no ROW/));

  it('with the fewest cells moved under --minimal', async () => {
    const def = defOf(['a BOTH 0 0 N', 'b BOTH 3 0 N', 'c SAFE 6 0 N', 'd LEFT 12 0 N'], {
      sites: 20,
      nets: ['( d A ) ( a A )'],
    });
    const changed = async (minimal) =>
      (await expectClean(def, { minimal })).cells.filter((cell) => !cellsIn(def).includes(cell));
    expect(await changed(true)).toEqual(['b BOTH 4 0 N', 'c SAFE 7 0 N']);
    expect((await changed(false)).length).toBeGreaterThan(2);
  });
});

describe('what cannot go is listed, with the instances, the place and the reason', () => {
  it.each([
    [defOf(CROWD.slice(0, 2).map((cell) => `${cell} FIXED`)), /a is fixed; b is fixed/],
    [defOf(CROWD.slice(0, 2), { sites: 6 }), /1 site short.*--grow/],
  ])('case %#', async (def, reason) => {
    const { report, verdict, path } = await legalized(def);
    expect(report.conflicts).toMatchObject([
      { instances: ['a', 'b'], where: [132, 36, 156, 252], reason: expect.stringMatching(reason) },
    ]);
    expect([report.after.conflicts, verdict.passed, verdict.design.conflicts]).toEqual([1, false, 1]);
    expect(readFileSync(path('out/report.html'), 'utf8')).toMatch(reason);
  });
});

describe('a real placement', () => {
  it('comes out unchanged if it is clean, and has the colours that `prepare` exports', async () => {
    const def = defOf(['a LEFT 0 0 N', 'b FREE 5 0 N', 'f FILL1 3 0 N'], {
      nets: [`( a A ) ( b A ) ${route(24, 264)}`],
    }).replace('COMPONENTS 3', 'COMPONENTS 9');
    const { text, path } = await expectClean(def);
    await call('prepare', { lef: [path('tech.lef'), path('cells.lef')], out: path('prepared') });
    const lefs = (folder) => ['tech.lef', 'cells.lef'].map((name) => contentsOf(path(folder))[name]);
    expect([text, lefs('out')]).toEqual([def, lefs('prepared')]);
  });

  it('loses the wiring of just the nets whose pins moved', async () => {
    const nets = [`( a A ) ( x A ) ${route(24, 504)}`, `( x Y ) ( b A ) ${route(168, 600, 72)} + USE SIGNAL`];
    const def = defOf(['a BOTH 0 0 N FIXED', 'b BOTH 3 0 N', 'x BOTH 10 0 N FIXED'], { sites: 13, nets });
    const { text, report } = await legalized(def);
    expect([text.includes(nets[0]), text.includes('( x Y ) ( b A ) + USE SIGNAL ;')]).toEqual([true, true]);
    expect(report).toMatchObject({ verdict: 'findings', netsUnrouted: 1, unrouted: [{ nets: ['n1'] }] });
  });

  it('is refilled without holes, with no decap where it would conflict, and other fillers stay', async () => {
    const { cells, report } = await expectClean(
      defOf(['a BOTH 0 0 N', 'b BOTH 3 0 N', 'f FILL1 6 0 N', 'd DECAP 7 0 N', 'g FILL2 10 0 N', 'h FILL2 12 0 N'], {
        sites: 14,
      }),
    );
    const widths = { BOTH: 3, DECAP: 3, FILL1: 1, FILL2: 2 };
    expect(cells.reduce((total, cell) => total + widths[cell.split(' ')[1]], 0)).toBe(14);
    expect([
      cells.includes('h FILL2 12 0 N'),
      cells.some((cell) => cell.startsWith('d ')),
      report.fillers.unfilledSites,
    ]).toEqual([true, false, 0]);
  });

  it('gets no gap that no filler fits', async () => {
    const { cells } = await expectClean(defOf(CROWD.slice(0, 2), { sites: 10 }), {
      lef: cellLef(MASTERS.BOTH, MASTERS.FILL2),
    });
    expect(cells.map(siteOf)).toEqual([0, 5]);
  });

  it('keeps a tap where it is, fixed or not', async () => {
    expect((await expectClean(defOf(['a BOTH 2 0 N', 'b BOTH 5 0 N', 't TAP 8 0 N']))).cells).toEqual([
      'a BOTH 1 0 N',
      'b BOTH 5 0 N',
      't TAP 8 0 N',
    ]);
  });

  it('puts a tall cell on its own rail, clear of its neighbours', async () => {
    const { cells } = await expectClean(
      defOf(['t TALL 3 1 N', 'a BOTH 0 0 N FIXED', 'b BOTH 0 3 FS FIXED'], { rows: 4 }),
    );
    expect(rowOf(cells[0]) % 2).toBe(0);
  });

  it('keeps to fences, blockages, halos and split rows', async () => {
    const before =
      'ROW s core 720 0 N DO 3 BY 1 STEP 48 0 ;\nREGIONS 1 ;\n- r ( 432 288 ) ( 576 576 ) + TYPE FENCE ;\nEND REGIONS\n';
    const after = 'BLOCKAGES 1 ;\n- PLACEMENT RECT ( 240 0 ) ( 600 288 ) ;\nEND BLOCKAGES\n';
    const def = defOf(
      ['m RAM 0 0 N FIXED + HALO 0 0 96 0', 'in SAFE 0 0 N + REGION r', 'a SAFE 9 1 FS', 'b SAFE 12 0 N'],
      { rows: 2, before, after },
    ).replace('( 576 576 ) ;', '( 900 576 ) ;');
    expect((await expectClean(def)).cells.slice(1)).toEqual(['in SAFE 9 1 FS', 'a SAFE 6 1 FS', 'b SAFE 15 0 N']);
  });

  it("keeps clear of a macro's masks", async () => {
    expect((await expectClean(defOf(['m ROM 0 0 N FIXED', 'a STIFF 4 0 N'], { rows: 2 }))).cells[1]).toBe(
      'a STIFF 5 0 N',
    );
  });

  it('leaves a cell on fixed wiring where it is', async () => {
    const { cells, report } = await expectClean(
      defOf(['a BOTH 0 0 N', 'b BOTH 3 0 N'], { rows: 2, nets: [`( b A ) ( b Y ) ${route(168, 264, 144, 'COVER')}`] }),
    );
    expect([cells[1], report.netsUnrouted]).toEqual(['b BOTH 3 0 N', 0]);
  });

  it('lists what is wrong with its fixed cells', async () => {
    const { report, verdict } = await legalized(defOf(['a SAFE 0 0 FS FIXED', 'b SAFE 3 0 N']));
    expect([report.violations, verdict.passed]).toMatchObject([[{ rule: 'orientation', instances: ['a'] }], false]);
  });

  it('grows to hold cells that its rows cannot', async () => {
    expect(
      (await expectClean(defOf(['a SAFE 0 0 N', 'b SAFE 0 0 N'], { sites: 4 }), { grow: true })).report.areaGrowth,
    ).toBe(0.5);
  });

  it.each(['optimal', 'greedy'])(
    'puts promoted cells where their wires have the masks of the tracks (%s)',
    async (method) => {
      const wire = '  OBS LAYER M2 ; RECT MASK 1 0.012 0.1 0.036 0.2 ; END\n';
      const lef = LEF + master('WIRED', 3, { pins: { A: [60, 100, 84, 190] }, extra: wire });
      const vertical = { ...RULES_JSON, access: { ...RULES_JSON.access, direction: 'vertical' } };
      const { cells, input } = await expectClean(defOf(['a WIRED 1 0 N']), {
        lef,
        method,
        files: { 'rules.json': JSON.stringify(vertical) },
      });
      expect([input.accessConflicts, siteOf(cells[0]) % 2]).toEqual([1, 0]);
    },
  );

  it('keeps padding', async () => {
    const { cells } = await expectClean(defOf(['a SAFE 0 0 N', 'b LEFT 3 0 N']), { padding: ['0,1', 'LEFT=2'] });
    expect(cells.map(siteOf)).toEqual([0, 6]);
  });

  it.each(['optimal', 'greedy'])("keeps the user's edge spacing, or says that it cannot (%s)", async (method) => {
    const table =
      'PROPERTYDEFINITIONS LIBRARY LEF58_CELLEDGESPACINGTABLE STRING "CELLEDGESPACINGTABLE EDGETYPE E E 0.2 ;" ; END PROPERTYDEFINITIONS\n';
    const lef =
      table +
      LEF +
      master('EDGE', 3, { pins: { A: [60, 100, 84, 190] }, extra: 'PROPERTY LEF58_EDGETYPE "EDGETYPE BOTH E ;" ;\n' });
    const cells = ['a EDGE 0 0 N', 'm SAFE 3 0 N', 'b EDGE 6 0 N'];
    expect(siteOf((await expectClean(defOf(cells), { lef, method })).cells[2])).toBe(8);
    const { report } = await legalized(defOf(cells, { sites: 9 }), { lef, method });
    expect(report).toMatchObject({ verdict: 'failed', violations: [{ rule: 'edgeSpacing' }] });
  });

  it('gets an access pattern for each instance, on the masks of the tracks of the die', async () => {
    const cells = ['a FREE 0 0 N', 'b FREE 3 0 FN', 'c FREE 6 0 N', 'd FREE 0 1 FS'];
    const { report, path } = await expectClean(defOf(cells, { rows: 2 }), { access: true });
    const { instances } = readJson(path('out/access.json'));
    expect([report.after.accessConflicts, report.withoutAccess, instances.map(({ name }) => name)]).toEqual([
      0,
      [],
      ['a', 'b', 'c', 'd'],
    ]);
    const wires = instances.flatMap((instance) => instance.wires);
    expect(wires.map(({ mask }) => mask)).toEqual(wires.map(({ rect }) => 1 + (((rect[1] - 12) / 48) % 2)));
    expect(wires).toHaveLength(8);
  });
});

describe('a design without an answer is refused with the reason, and nothing is written', () => {
  it.each([
    [
      defOf(['a SAFE 0 0 N'], { sites: 2 }),
      /no legal place for a \(SAFE\): it takes 3 sites, and the longest free stretch of row has 2/,
    ],
    [defOf([...CROWD, 'd SAFE 0 0 N'], { sites: 11 }), /the cells take 12 sites, and the rows have 11 free/],
    [defOf(['a TALL 0 0 N']), /no legal place for a \(TALL\).*576 nm high/],
    [defOf(['a GONE 0 0 N']), /in\.def:7: component a is a GONE/],
    [defOf(['a SLANT 0 0 N']), /SLANT, which cannot be coloured: it has a slanted shape/],
  ])('case %#', async (def, message) => {
    const slanted = master('SLANT', 3, { extra: 'OBS LAYER M1 ; POLYGON 0.05 0.1 0.1 0.1 0.05 0.15 ; END\n' });
    const path = folderWith({ 'tech.lef': TECH, 'cells.lef': LEF + slanted, 'in.def': def });
    const run = call('legalize', {
      lef: [path('tech.lef'), path('cells.lef')],
      def: path('in.def'),
      out: path('out'),
      jobs: 1,
    });
    await expect(run).rejects.toMatchObject({ name: 'InputError', message: expect.stringMatching(message) });
    expect(existsSync(path('out'))).toBe(false);
  });
});
