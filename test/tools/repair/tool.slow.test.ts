import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { call } from '../../support/call.ts';
import { data, LIBRARIES } from '../../support/libraries.ts';
import { klayout, scratch, withKlayout, withShared } from '../../support/outside.ts';
import { judgeRepair } from '../../support/repaired.ts';
import { someCells } from '../../support/some-cells.ts';

const demo = (name) => join(import.meta.dirname, '../../../resources/demo', name);
const filesIn = (out) => ({ lef: [join(out, 'tech.lef'), join(out, 'cells.lef')], gds: [join(out, 'cells.gds')] });

async function repaired(repair, input: object = { demo: true }) {
  const out = scratch();
  return { out, report: await call('prepare', { ...input, repair, out, jobs: 1 }) };
}

describe('prepare --repair', () => {
  it.each(['cut', 'stitch'])(
    'exports a %s so that it is checked, comes back on import and can be placed',
    async (kind) => {
      const { out, report } = await repaired(kind);
      const { cuts, stitches, nativeConflicts } = report.summary;
      expect(nativeConflicts).toBeLessThan(report.repair.before);
      expect([nativeConflicts, report.geometryChanged]).toEqual([report.repair.after, []]);
      const check = (more) => call('check', { ...filesIn(out), allowNative: true, ...more }, {});
      expect((await check({})).passed).toBe(kind === 'cut');
      expect(await check({ allowStitches: true })).toMatchObject({ passed: true, cuts, stitches });

      const again = scratch();
      await call('prepare', { ...filesIn(out), out: again, jobs: 1 });
      for (const name of ['cells.lef', 'cells.gds'])
        expect(readFileSync(join(again, name)).equals(readFileSync(join(out, name)))).toBe(true);

      const placed = scratch();
      const { after } = await call('legalize', { ...filesIn(out), def: demo('design.def'), out: placed, jobs: 1 });
      expect(after.conflicts).toBe(0);
      const design = { ...filesIn(placed), gds: [join(placed, 'design.gds')], def: join(placed, 'design.def') };
      expect((await check({ ...design, allowStitches: true })).passed).toBe(true);
    },
  );

  it('moves nothing without GDSII, and says so', async () => {
    const { report } = await repaired(true, { lef: [demo('tech.lef'), demo('cells.lef')] });
    expect([report.repair.kinds, report.geometryChanged]).toEqual([['spread', 'cut'], []]);
    expect(report.notes.join()).toContain('No wire is spread');
  });

  it('names the cures that there are', () => expect(repaired('glue')).rejects.toThrow('spread, cut, stitch'));
});

withKlayout('the repaired demo', () => {
  it('has the circuits of its CDL, and keeps the design rules', async () => {
    const { out, report } = await repaired(true);
    expect(report.geometryChanged).not.toEqual([]);
    const files = { gds: join(out, 'cells.gds'), cdl: demo('cells.cdl') };
    const [{ cells }] = JSON.parse(klayout(join(import.meta.dirname, '../../demo/lvs.py'), files));
    for (const name of report.geometryChanged) expect(cells[name]).toMatchObject({ equal: true, violations: [] });
  });
});

withShared('repaired Nangate45 cells', () => {
  it('keep their circuits and their access', async () => {
    const cells = ['AOI2*', 'DFF_X1'];
    const files = someCells(LIBRARIES.nangate45, (name) => /^(AOI2|DFF_X1|INV_X1)/.test(name));
    const { out, report } = await repaired(true, { ...files, cells });
    expect(report.geometryChanged).not.toEqual([]);
    expect(report.summary.withoutAccess).toEqual([]);
    const cdl = [data('nangate45/NangateOpenCellLibrary.cdl')];
    const verdict = await call('check', { ...filesIn(out), cells, cdl, allowNative: true }, {});
    expect(verdict).toMatchObject({ passed: true, circuits: { equal: report.summary.cells } });
  });
});

describe('prepare --repair reroute', () => {
  it('says that it needs GDSII', () =>
    expect(repaired('reroute', { lef: [demo('tech.lef'), demo('cells.lef')] })).rejects.toThrow('Add --gds'));
});

withKlayout('the redrawn demo', () => {
  it('has no conflict, and the circuits that it had', async () => {
    const { out, report } = await repaired('reroute');
    // The demo's wires run both ways, and most of its cells have places that the trim mask cannot make.
    expect(report).toMatchObject({ verdict: 'findings', violations: [], repair: { after: 0 } });
    const masks = await call(
      'decompose',
      { lef: filesIn(out).lef, layer: 'M1', process: 'sadp', out: `${out}-masks` },
      {},
    );
    const cellsOf = (list) => [...new Set(list.map(({ cell, sheet }) => cell ?? sheet))].sort();
    expect(cellsOf(report.limits)).toEqual(cellsOf(masks.problems));
    expect(report.repair.cells.filter(({ redraw }) => redraw).map(({ name }) => name)).toEqual(report.geometryChanged);
    const judged = judgeRepair('demo', [demo('cells.gds')], join(out, 'cells.gds'));
    expect(judged).toMatchObject({ conflicts: 0, faults: [], changed: report.geometryChanged.length });
    expect((await call('check', { ...filesIn(out), cdl: [demo('cells.cdl')] }, {})).passed).toBe(true);
  });
});
