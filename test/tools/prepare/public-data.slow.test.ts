// The main job on the public libraries, against the reference results and KLayout.
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { call } from '../../support/call.ts';
import { contentsOf, folderWith } from '../../support/files.ts';
import { data, LIBRARIES, SHARED } from '../../support/libraries.ts';
import { klayout, scratch, withKlayout, withShared } from '../../support/outside.ts';
import { runs } from '../../support/runs.ts';
import { someCells } from '../../support/some-cells.ts';

const JUDGE = fileURLToPath(new URL('../../support/judge.py', import.meta.url));

const EXPECTED = {
  asap7: { source: 'preset', cells: 212, pinLayer: '19/0', differ: 0, withoutAccess: ['DFFASRHQNx1_ASAP7_75t_R'] },
  nangate45: { source: 'preset', cells: 135, pinLayer: '11/0', differ: 0, withoutAccess: [] },
  // The two probes have their pin on the top metal alone.
  sky130hd: {
    source: 'derived',
    cells: runs(47, 441),
    pinLayer: '67/20',
    differ: runs(3, 22),
    // But for the views, these are the probes' own.
    broken: ['cutSpacing', 'enclosure', 'short', 'spacing', 'split', 'views'],
    withoutAccess: ['sky130_fd_sc_hd__probe_p_8', 'sky130_fd_sc_hd__probec_p_8'],
  },
  gt3: { source: 'derived', cells: 67, pinLayer: '25/0', differ: 11, withoutAccess: [], broken: ['views'] },
  probe3: { source: 'derived', cells: 41, pinLayer: '19/0', differ: 0, withoutAccess: [], broken: ['cutSpacing'] },
};

const rowsOf = (name) =>
  readFileSync(join(SHARED, 'expected', name), 'utf8')
    .trim()
    .split('\n')
    .slice(1);
const filesOf = (out) => ({ lef: [join(out, 'tech.lef'), join(out, 'cells.lef')], gds: [join(out, 'cells.gds')] });

withShared('the public libraries', () => {
  describe.each(Object.entries(LIBRARIES))('%s', (name, whole) => {
    const expected = EXPECTED[name];
    // All of sky130hd takes as long as the other four together.
    const input =
      name === 'sky130hd' ? someCells(whole, (cell, i) => i % runs(10, 1) === 0 || /probe/.test(cell)) : whole;
    const out = scratch();
    const library = join(out, 'library.swlib');
    let report;
    beforeAll(async () => void (report = await call('prepare', { ...input, out, jobs: 1 })));

    const judge = (folder) => {
      const { layer, sameMaskSpacing } = report.deck.rules.pins;
      return JSON.parse(
        klayout(JUDGE, {
          lef: input.lef.join('|'),
          gds: input.gds.join('|'),
          out: folder,
          layer,
          spacing: sameMaskSpacing,
        })
          .trim()
          .split('\n')
          .at(-1),
      );
    };

    it('goes through with --rules auto, and its logic cells get access, counted exactly', () => {
      expect(report.summary).toMatchObject({
        cells: expected.cells,
        withoutAccess: expected.withoutAccess,
        notHandled: [],
        estimated: 0,
      });
      const broken = [...new Set(report.violations.map(({ rule }) => rule))].sort();
      expect([report.deck.source, report.viewsDiffer.length, broken]).toEqual([
        expected.source,
        expected.differ,
        expected.broken ?? [],
      ]);
      expect(report.layers.find((layer) => layer.name === report.deck.rules.pins.layer).drawn).toBe(expected.pinLayer);
    });

    if (expected.source === 'preset') {
      it('has the reference counts and colourings', () => {
        const compare = (file, fields) => {
          const rows = rowsOf(file);
          const cellOf = (row) => report.cells.find((cell) => cell.name === row.split('\t')[0]);
          expect(rows.map(cellOf).map((cell) => [cell.name, ...fields(cell)].join('\t'))).toEqual(rows);
          expect(rows.length).toBeGreaterThan(40);
        };
        compare(`access-${name}.tsv`, ({ access }) => [access.combinations, access.conventional, access.valid]);
        compare(`coloring-${name}.tsv`, ({ coloring }) => [
          coloring.patterns,
          coloring.pgType,
          coloring.conflictsSame,
          coloring.conflictsDiff,
        ]);
        expect(report.summary.twoColorable).toBe({ asap7: 36, nangate45: 12 }[name]);
      });

      it('passes the check with every pattern promoted', async () => {
        const promoted = scratch();
        const { summary, geometryChanged } = await call('export', { library, promote: true, out: promoted, jobs: 1 });
        expect([summary.notHandled, geometryChanged.length > 100]).toEqual([[], true]);
        const { violations } = await call('check', { ...filesOf(promoted), allowNative: true });
        expect(violations.filter(({ cell }) => !expected.withoutAccess.includes(cell))).toEqual([]);
      });
    }

    it('gives the same bytes when its export is imported and exported again', async () => {
      const again = scratch();
      // Pin access plays no part in these files.
      await call('prepare', { ...filesOf(out), cells: [report.cells[0].name], out: again, jobs: 1 });
      const [first, second] = [out, again].map(contentsOf);
      const differing = ['tech.lef', 'cells.lef', 'cells.gds', 'layers.map', 'layers.lyp', 'rules.json'].filter(
        (file) => first[file] !== second[file],
      );
      expect(differing).toEqual([]);
    });

    withKlayout('to KLayout', () => {
      it('has its drawn geometry unchanged, masks that add up, and just the conflicts that we report', () => {
        const { macros, faults, conflicts, markers, lefMasks } = judge(out);
        expect([macros, faults, lefMasks]).toEqual([expected.cells, [], 2]);
        const reported = report.cells
          .filter((cell) => cell.name in conflicts)
          .map((cell) => [cell.name, cell.coloring.nativeConflicts]);
        expect(conflicts).toEqual(Object.fromEntries(reported));
        expect(markers).toEqual(conflicts);
      });

      if (name === 'probe3') {
        it('shows changed geometry, and masks that do not add up', async () => {
          const changed = scratch();
          await call('export', { library, promote: true, out: changed, jobs: 1 });
          expect(new Set(judge(changed).faults.map((fault) => fault.split(' ')[0]))).toEqual(new Set(['LEF', 'GDSII']));
          copyFileSync(input.gds[0], join(changed, 'cells.gds'));
          expect(judge(changed).faults.filter((fault) => fault.startsWith('masks')).length).toBeGreaterThan(30);
        });
      }
    });
  });

  it('give one result for Nangate45 as rectangles and as polygons', async () => {
    const results = [];
    for (const lef of [
      [data('nangate45/Nangate45.lef')],
      [LIBRARIES.nangate45.lef[0], data('nangate45/NangateOpenCellLibrary.macro.lef')],
    ]) {
      const { cells } = await call('prepare', {
        ...someCells({ lef }, (name) => /^(A|DFF)/.test(name)),
        out: scratch(),
        jobs: 1,
      });
      results.push(
        cells.map(({ name, access, coloring }) => [
          name,
          access,
          coloring.nativeConflicts,
          coloring.left,
          coloring.right,
        ]),
      );
    }
    expect(results[1]).toEqual(results[0]);
  });

  it('name the scale when the 4x LEF meets the 1x GDSII', async () => {
    const lef = ['asap7_tech_4x_201209.lef', 'asap7sc7p5t_28_R_4x_220121a.lef'].map((name) =>
      data(`asap7/scaled4x/${name}`),
    );
    await expect(call('prepare', { lef, gds: LIBRARIES.asap7.gds, out: folderWith()('out'), jobs: 1 })).rejects.toThrow(
      /about 4x larger/,
    );
  });
});
