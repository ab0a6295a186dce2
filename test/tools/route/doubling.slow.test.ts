// `route --double-vias`, on a grid benchmark and on three of the demo's cells.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { generateGrid } from '../../../scripts/grid-benchmark/generate.ts';
import { KINDS } from '../../../scripts/grid-benchmark/kinds.ts';
import { once } from '../../../src-main/base/collections.ts';
import { call } from '../../support/call.ts';
import { folderWith } from '../../support/files.ts';
import { withKlayout } from '../../support/outside.ts';
import { judgeRouted } from '../../support/routed.ts';

const textOf = (path) => readFileSync(path, 'utf8');

async function run(command, files, options = {}) {
  const path = folderWith(files);
  const lef = ['tech', 'cells'].filter((name) => files[name]).map(path);
  const inputs = { lef, def: path('def'), ...(files.rules && { rules: path('rules') }) };
  if (command === 'check') return call(command, { ...inputs, ...options });
  const report = await call(command, { ...inputs, out: path('out'), jobs: 1, ...options });
  const names = { tech: 'tech.lef', cells: 'cells.lef', def: 'design.def', rules: 'rules.json' };
  const written = Object.entries(names).map(([key, name]) => [key, textOf(path(`out/${name}`))]);
  return { report, out: path('out'), files: Object.fromEntries(written) };
}

const pathsIn = (def) => def.slice(def.indexOf('\nNETS')).match(/(?<=ROUTED |NEW ).*?(?= ;|$)/gm);

describe('on a grid benchmark', () => {
  const { lef, def, rules, halfPerimeter } = generateGrid({ ...KINDS['double-vias'], size: 50, nets: 30 });
  const GRID = { tech: lef, def, rules };

  it('only adds to wiring that has no masks, and a second time adds nothing', async () => {
    const routed = await run('route', GRID, { process: 'none' });
    expect(routed.report.doubled).toBeUndefined();
    expect(routed.report.wirelength / 64).toBeGreaterThanOrEqual(halfPerimeter);
    const { report, files } = await run('route', routed.files, { doubleVias: true });
    expect(report).toMatchObject({ verdict: 'clean', process: 'none', keptShare: 1, insertionOptimal: true });
    expect(report.doubled).toBe(report.vias - routed.report.vias);
    expect(report.doubledShare).toBe(report.doubled / routed.report.vias);
    expect(report.doubledShare).toBeGreaterThan(0.9);
    expect(pathsIn(files.def)).toEqual(expect.arrayContaining(pathsIn(routed.files.def)));
    const again = await run('route', files, { doubleVias: true });
    expect([again.files.def, again.report.doubled]).toEqual([files.def, report.doubled]);
  });

  it('ends the method double-vias, and follows the record of any other under lele', async () => {
    const { report, files } = await run('route', GRID, { method: 'double-vias' });
    expect(report).toMatchObject({ verdict: 'clean', insertionOptimal: true });
    expect(report.doubledShare).toBeGreaterThan(0.9);
    expect((await run('check', files)).design).toMatchObject({ doubled: report.doubled, findings: [] });
    const shadows = await run('route', GRID, { method: 'shadows' });
    const after = (await run('route', shadows.files, { doubleVias: true })).report;
    expect(after).toMatchObject({ verdict: 'clean', method: 'shadows', keptShare: 1 });
    expect([after.vias - after.doubled, after.stitches - after.insertionStitches]).toEqual([
      shadows.report.vias,
      shadows.report.stitches,
    ]);
  });

  it('is refused where wires bend under a spacer', async () => {
    await expect(run('route', GRID, { method: 'panels', doubleVias: true })).rejects.toThrow(/--method panels/);
  });
});

describe('on cells', () => {
  const macro = (name) => new RegExp(`MACRO ${name}\n[^]*?END ${name}\n`).exec(textOf('resources/demo/cells.lef'))[0];
  const PLACED = {
    tech: textOf('resources/demo/tech.lef'),
    cells: `VERSION 5.8 ;\n${macro('INV_X1')}${macro('NAND2_X1')}END LIBRARY\n`,
    def: `VERSION 5.8 ;
DESIGN small ;
UNITS DISTANCE MICRONS 1000 ;
DIEAREA ( 0 0 ) ( 2880 2304 ) ;
ROW r0 core 0 576 N DO 20 BY 1 STEP 96 0 ;
ROW r1 core 0 1152 FS DO 20 BY 1 STEP 96 0 ;
COMPONENTS 3 ;
- a INV_X1 + PLACED ( 192 576 ) N ;
- b NAND2_X1 + PLACED ( 1152 576 ) N ;
- c INV_X1 + PLACED ( 576 1152 ) FS ;
END COMPONENTS
NETS 3 ;
- n0 ( a Y ) ( b A ) ( c A ) ;
- n1 ( c Y ) ( b B ) ;
- n2 ( b Y ) ( a A ) ;
END NETS
END DESIGN
`,
  };
  const doubled = once(() => run('route', PLACED, { doubleVias: true }));

  it('routes first, and --keep and check find the second cuts as they are', async () => {
    const { report, files } = await doubled();
    expect(report).toMatchObject({ verdict: 'clean', process: 'sadp', insertionStitches: 0 });
    expect(report.doubled).toBeGreaterThan(2);
    expect((await run('route', files, { keep: true })).files.def).toBe(files.def);
    const { design } = await run('check', files, { process: 'sadp' });
    expect(design).toMatchObject({ doubled: report.doubled, doubledShare: report.doubledShare, findings: [] });
  });

  withKlayout('KLayout', () => {
    it('finds nothing', async () => expect(judgeRouted({ out: (await doubled()).out }).faults).toEqual({}));
  });

  it('keeps second cuts when legalize moves a cell', async () => {
    const { report, files } = await doubled();
    const def = files.def.replace('( 192 576 ) N', '( 100 576 ) N');
    const moved = await run('legalize', { ...files, def }, { reroute: true });
    expect(moved.report).toMatchObject({ verdict: 'clean', rerouted: { touched: ['n0', 'n2'] } });
    const { design } = await run('check', moved.files, { process: 'sadp' });
    expect(design.doubled).toBeGreaterThanOrEqual(report.doubled - 1);
  });

  it('ships no second cut that the checker refuses', async () => {
    // The engine does not read MAXWIDTH, which every stub across M3 breaks.
    const tech = PLACED.tech.replace('END M3', '  MAXWIDTH 0.03 ;\nEND M3');
    const { report } = await run('route', { ...PLACED, tech }, { doubleVias: true });
    expect(report).toMatchObject({ verdict: 'clean', doubled: 0, insertionOptimal: false });
  });
});
