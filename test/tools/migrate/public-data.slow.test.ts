// Whole libraries through `migrate`, judged by `check`, by KLayout, and by what `prepare` makes of them.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { call } from '../../support/call.ts';
import { readJson, sidewall } from '../../support/files.ts';
import { data, LIBRARIES } from '../../support/libraries.ts';
import { klayout, scratch, withKlayout, withShared } from '../../support/outside.ts';
import { runs } from '../../support/runs.ts';

const JUDGE = fileURLToPath(new URL('../../support/migrated.py', import.meta.url));
const demo = (name) => fileURLToPath(new URL(`../../../resources/demo/${name}`, import.meta.url));
const filesOf = (out) => ({ lef: [join(out, 'tech.lef'), join(out, 'cells.lef')], gds: [join(out, 'cells.gds')] });

function migrates({ stack, input, cdl, cells, transistors, victim, trackCounts }) {
  describe.each(trackCounts)('at %i tracks', (tracks) => {
    const out = scratch();
    const written = join(out, 'cells.cdl');
    let report;
    beforeAll(async () => void (report = await call('migrate', { ...input, cdl: [cdl], tracks, out, jobs: 1 })));

    it('migrates every cell', () => {
      expect(report.cells.filter(({ migrated }) => !migrated)).toEqual([]);
      expect(report.totals).toMatchObject({ migrated: cells, cdl: { equal: cells } });
    });

    it.each([
      ['original', cdl],
      ['written', written],
    ])('passes the check against the %s netlist', async (_, netlist) => {
      expect(await call('check', { ...filesOf(out), cdl: [netlist] })).toMatchObject({
        violations: [],
        passed: true,
        circuits: { compared: cells, equal: cells, molTracks: tracks },
      });
    });

    withKlayout('KLayout', () => {
      const judge = (more = {}) =>
        JSON.parse(
          klayout(JUDGE, { original: input.gds[0], stack, gds: join(out, 'cells.gds'), cdl: written, ...more }),
        );
      const faulty = (verdicts) =>
        Object.keys(verdicts).filter((name) => {
          const { equalsOriginal, equalsCdl, violations } = verdicts[name];
          return !equalsOriginal || !equalsCdl || violations.length > 0;
        });

      it('finds every circuit equal, and width and space clean', () => {
        const verdicts = judge();
        expect(faulty(verdicts)).toEqual([]);
        expect(Object.keys(verdicts)).toHaveLength(cells);
        expect(Object.values(verdicts).reduce((total, cell) => total + cell.transistors, 0)).toBe(transistors);
      });

      it('finds a broken wire, and so does the check', () => {
        const broken = join(scratch(), 'broken.gds');
        const verdicts = judge({ cut: victim, to: broken });
        expect(faulty(verdicts)).toEqual([victim]);
        expect(verdicts[victim]).toMatchObject({ equalsOriginal: false, equalsCdl: false });
        const run = sidewall('check', '--lef', ...filesOf(out).lef, '--gds', broken, '--cdl', written, '--json');
        const { violations, circuits } = JSON.parse(run.stdout);
        expect([run.status, circuits.equal]).toEqual([1, cells - 1]);
        expect(violations).toContainEqual(expect.objectContaining({ cell: victim, rule: 'circuit' }));
      });
    });

    it.each([
      ['its own rules', join(out, 'rules.json')],
      ['derived rules', 'auto'],
    ])('is prepared under %s with no conflict, access to every cell, and no gap', async (_, rules) => {
      const prepared = join(out, 'prepared');
      const { summary } = await call('prepare', { ...filesOf(out), rules, out: prepared, jobs: 1 });
      expect(summary).toMatchObject({ cells, withAccess: cells, conflictFree: cells, nativeConflicts: 0 });
      expect(new Set(readJson(join(prepared, 'abutment.json')).gaps.flat())).toEqual(new Set([0]));
      expect(await call('check', { ...filesOf(prepared), rules })).toMatchObject({ violations: [], passed: true });
    });
  });
}

describe('the demo library', () =>
  migrates({
    stack: 'demo',
    input: { lef: [demo('tech.lef'), demo('cells.lef')], gds: [demo('cells.gds')] },
    cdl: demo('cells.cdl'),
    cells: 24,
    transistors: 142,
    trackCounts: runs([9], [9, 10]),
    victim: 'DFF_X1',
  }));

/** One cell of each kind. SIDEWALL_THOROUGH=1 migrates the whole library. */
const SAMPLE = ['INV_X4', 'AOI21_X1', 'XOR2_X2', 'HA_X1', 'MUX2_X1', 'TBUF_X1', 'DFF_X1', 'LOGIC0_X1', 'FILLCELL_X1'];

withShared('Nangate45', () =>
  migrates({
    stack: 'nangate45',
    input: { ...LIBRARIES.nangate45, cells: runs(SAMPLE, []) },
    cdl: data('nangate45/NangateOpenCellLibrary.cdl'),
    cells: runs(SAMPLE.length, 135),
    transistors: runs(100, 2590),
    trackCounts: runs([10], [9, 10]),
    victim: 'DFF_X1',
  }),
);
