import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { summarise } from '../../../src-main/tools/prepare/summary.ts';
import { call } from '../../support/call.ts';
import { RULES_JSON } from '../../support/cells.ts';
import {
  cellLef,
  contentsOf,
  drawn,
  folderWith,
  gds,
  macro,
  METAL,
  obs,
  ODD,
  readJson,
  TECH,
} from '../../support/files.ts';

const INPUT = {
  'tech.lef': TECH,
  'cells.lef': cellLef(macro('INV'), macro('ODD', ODD)),
  'cells.gds': gds.library({ INV: drawn(), ODD: drawn([...METAL, [12, 214, 84, 238]]) }),
};

/** The same, with the pins far enough from the sides for any neighbour's vias. */
const ROOMY = {
  'tech.lef': TECH,
  'cells.lef': INPUT['cells.lef'].replace(
    /RECT (0\.0\d+) (\S+) (\S+)/g,
    (_, x0, y0, x1) => `RECT ${inwards(x0)} ${y0} ${inwards(x1)}`,
  ),
  'cells.gds': gds.library({ INV: drawn(METAL.map(moved)), ODD: drawn([...METAL, [12, 214, 84, 238]].map(moved)) }),
};

function inwards(microns) {
  return (Number(microns) + 0.072).toFixed(3);
}

function moved([x0, y0, x1, y1]) {
  return x0 === 0 ? [x0, y0, x1, y1] : [x0 + 72, y0, x1 + 72, y1];
}

const filesIn = (path, folder = '.') => ({
  lef: [path(`${folder}/tech.lef`), path(`${folder}/cells.lef`)],
  gds: [path(`${folder}/cells.gds`)].filter(existsSync),
});
const prepare = (path, from, out, more = {}) =>
  call('prepare', { ...filesIn(path, from), out: path(out), jobs: 1, ...more });
const exported = (folder) =>
  ['tech.lef', 'cells.lef', 'cells.gds', 'layers.map'].map((name) => contentsOf(folder)[name]);

describe('an export', () => {
  it('has the fields that outside tools rely on', async () => {
    const path = folderWith(INPUT);
    await prepare(path, '.', 'out');
    const report = readJson(path('out/report.json'));
    expect(report).toMatchObject({ railPolicy: 'same', geometryChanged: [], viewsDiffer: [], violations: [] });
    expect(report.cells[1]).toMatchObject({
      name: 'ODD',
      access: { combinations: 16, conventional: 0, valid: 8, exact: true },
      coloring: { pgType: 'free', nativeConflicts: 1, left: 'unknown', right: 'safe' },
    });
    expect(report.cells[1].coloring.conflicts[0].oddCycle.sort()).toEqual(['A', 'Y', 'obs#1']);
    expect(report.cells[1].access.pins[0]).toMatchObject({
      name: 'A',
      hitPoints: [120, 168].map((track) => ({ track, lo: 24, hi: 24, score: 0.5 })),
    });
    // The wires are too near to stay apart, so Y's is extended until their low ends are aligned.
    expect(readJson(path('out/access.json')).cells[0].patterns).toContainEqual(
      expect.objectContaining({
        vias: [
          { pin: 'A', x: 24, y: 168, mask: 1, own: false },
          { pin: 'Y', x: 72, y: 120, mask: 2, own: false },
        ],
        wires: [
          { pin: 'A', rect: [6, 156, 66, 180], mask: 2, own: false },
          { pin: 'Y', rect: [6, 108, 114, 132], mask: 1, own: false },
        ],
      }),
    );
    expect(readFileSync(path('out/cells.lef'), 'utf8')).toMatch(
      /CLASS CORE ;\n {2}FIXEDMASK ;[^]*PROPERTY LEF58_EDGETYPE "EDGETYPE LEFT SW1 ; EDGETYPE RIGHT SW2 ;" ;/,
    );
  });

  it.each([[false], [true]])(
    'gives the same bytes when it is imported and exported again (promote: %s)',
    async (promote) => {
      const path = folderWith(ROOMY);
      const first = await prepare(path, '.', 'one', { promote });
      expect(first.geometryChanged).toEqual(promote ? ['INV', 'ODD'] : []);
      for (const more of [{}, promote ? { promote } : { recolor: true }]) {
        const again = await prepare(path, 'one', 'two', more);
        expect([exported(path('two')), again.geometryChanged]).toEqual([exported(path('one')), []]);
      }
      const verdict = await call('check', filesIn(path, 'one'));
      expect([verdict.passed, verdict.violations, verdict.nativeConflicts.map(({ cell }) => cell)]).toEqual([
        false,
        [],
        ['ODD'],
      ]);
    },
  );

  it('is the same for any number of workers, the library included', async () => {
    const path = folderWith(INPUT);
    await prepare(path, '.', 'one');
    await prepare(path, '.', 'three', { jobs: 3 });
    expect(contentsOf(path('three'))).toEqual(contentsOf(path('one')));
  });

  it('is the whole library under --cells, while the reports list only the chosen', async () => {
    const path = folderWith(INPUT);
    const [all, some] = [await prepare(path, '.', 'all'), await prepare(path, '.', 'some', { cells: ['O*'] })];
    expect([some.cells, exported(path('some'))]).toEqual([[all.cells[1]], exported(path('all'))]);
    await expect(prepare(path, '.', 'none', { cells: ['INVV'] })).rejects.toThrow(
      /matches no cell.\nDid you mean "INV"/,
    );
  });

  it('has the verdict and the conflicts of all its files under --cells', async () => {
    const shut = macro('SHUT', { a: 'RECT 0.012 0.1 0.036 0.11 ;' });
    const path = folderWith({ 'tech.lef': TECH, 'cells.lef': cellLef(macro('INV'), macro('ODD', ODD), shut) });
    const [all, some] = [await prepare(path, '.', 'all'), await prepare(path, '.', 'some', { cells: ['INV'] })];
    expect(all.grounds).toMatch(/1 cell without access.*1 native conflict/);
    expect([some.verdict, some.grounds, some.exported]).toEqual([all.verdict, all.grounds, all.exported]);
    expect(contentsOf(path('some'))['report.html']).toContain('<b>1</b><span>native conflicts remain');
    expect(JSON.stringify(summarise(some))).toMatch(
      /2 of 3 cells free of conflicts; 1 native conflict.*--allow-native/,
    );
  });

  it('keeps and checks the masks of the input, until --recolor', async () => {
    const clashing = macro('INV').replaceAll(/RECT (?=0\.0)/g, 'RECT MASK 2 ');
    const path = folderWith({ 'tech.lef': TECH, 'cells.lef': cellLef(clashing) });
    const kept = await prepare(path, '.', 'kept');
    expect([kept.cells[0].coloring.nativeConflicts, kept.violations.map(({ rule }) => rule)]).toEqual([
      0,
      ['pins.sameMaskSpacing'],
    ]);
    expect(contentsOf(path('kept'))['cells.lef'].match(/MASK 2/g)).toHaveLength(2);
    expect((await prepare(path, '.', 'new', { recolor: true })).violations).toEqual([]);
    const passes = async (folder) => (await call('check', { ...filesIn(path, folder), allowNative: true })).passed;
    expect([await passes('kept'), await passes('new')]).toEqual([false, true]);
  });

  it('reports a cell that cannot be handled, writes it as it came, and goes on', async () => {
    const slanted = macro('SLANT', { extra: obs('POLYGON 0.15 0.1 0.2 0.1 0.15 0.15 ;') });
    const block = macro('RAM').replace('CLASS CORE', 'CLASS BLOCK').replace('BY 0.288', 'BY 9');
    const path = folderWith({ 'tech.lef': TECH, 'cells.lef': cellLef(slanted, block, macro('INV')) });
    const { cells, summary } = await prepare(path, '.', 'out');
    expect(cells.map(({ errors }) => errors.join())).toEqual([
      expect.stringMatching(/slanted shape on M1 at \(175, 125\)/),
      expect.stringMatching(/class BLOCK/),
      '',
    ]);
    expect([summary.withAccess, cells[0].access, cells[0].coloring]).toEqual([1, null, null]);
    expect(contentsOf(path('out'))['cells.lef']).toContain(`${slanted}\n${block}`);
    expect((await call('check', { ...filesIn(path, 'out'), allowNative: true })).violations).toMatchObject([
      { cell: 'SLANT', rule: 'unchecked' },
      { cell: 'SLANT', rule: 'access' },
    ]);
  });

  it('does not promote a pattern into metal that only the GDSII has', async () => {
    const wires = [120, 168].map((y) => gds.rect([0, y - 12, 240, y + 12], [20, 0]));
    const path = folderWith({
      ...ROOMY,
      'cells.gds': gds.library({ INV: [...drawn(METAL.map(moved)), ...wires] }),
      'in.map': 'M2 20 0',
    });
    const { cells, geometryChanged, viewsDiffer } = await prepare(path, '.', 'out', {
      promote: true,
      layerMap: path('in.map'),
    });
    expect([geometryChanged, viewsDiffer, cells[0].errors]).toEqual([
      ['ODD'],
      [{ cell: 'INV', layers: ['M2'] }],
      [expect.stringMatching(/^Not promoted/)],
    ]);
  });

  it('gives a cell that places another its own masks alone', async () => {
    const outer = macro('OUTER').replace('RECT 0.012', 'RECT MASK 1 0.012');
    const inner = macro('INV').replace('RECT 0.012', 'RECT MASK 2 0.012');
    const path = folderWith({
      ...INPUT,
      'cells.lef': cellLef(inner, outer),
      'cells.gds': gds.library({ INV: drawn(), OUTER: [gds.ref('INV', [0, 0])] }),
    });
    await prepare(path, '.', 'one');
    await prepare(path, 'one', 'two');
    expect((await call('check', filesIn(path, 'one'))).passed).toBe(true);
    expect(exported(path('two'))).toEqual(exported(path('one')));
  });

  it('keeps names as text in its pages', async () => {
    const name = '<img/src=x/onerror=alert(1)>"&';
    const path = folderWith({
      'tech.lef': TECH,
      'cells.lef': cellLef(macro(name, ODD).replaceAll(/(PIN|END) A\n/g, '$1 </script><img>\n')),
    });
    expect((await prepare(path, '.', 'out')).cells[0].name).toBe(name);
    await call('check', { ...filesIn(path, 'out'), out: path('check') });
    for (const folder of ['out', 'check']) {
      const html = readFileSync(path(`${folder}/report.html`), 'utf8');
      expect([html.includes('<img'), html.includes('&#60;img/src=x'), html.match(/<\/script>/g).length]).toEqual([
        false,
        true,
        1,
      ]);
    }
  });
});

describe('a second run', () => {
  it('computes only the cells, or under only the rules, that changed', async () => {
    const path = folderWith({ 'tech.lef': TECH, 'cells.lef': INPUT['cells.lef'] });
    const run = async (rules = RULES_JSON) => {
      writeFileSync(path('rules.json'), JSON.stringify(rules));
      return (await prepare(path, '.', 'out', { rules: path('rules.json') })).run.computed;
    };
    expect(await run()).toEqual({ access: 2, coloring: 2 });
    const first = contentsOf(path('out'));
    expect(await run()).toEqual({ access: 0, coloring: 0 });
    expect(contentsOf(path('out'))).toEqual(first);
    expect(await run({ ...RULES_JSON, access: { ...RULES_JSON.access, escape: 50 } })).toEqual({
      access: 2,
      coloring: 0,
    });
    expect(await run({ ...RULES_JSON, pins: { layer: 'M1', sameMaskSpacing: 20 } })).toEqual({
      access: 0,
      coloring: 2,
    });
    writeFileSync(path('cells.lef'), cellLef(macro('INV', { y: 'RECT 0.16 0.1 0.184 0.19 ;' }), macro('ODD', ODD)));
    expect(await run()).toEqual({ access: 1, coloring: 1 });
  });

  it('never overwrites its own input', async () => {
    const path = folderWith(INPUT);
    const before = contentsOf(path());
    await expect(prepare(path, '.', '.')).rejects.toThrow(/this input would be overwritten/);
    expect(contentsOf(path())).toEqual(before);
  });
});
