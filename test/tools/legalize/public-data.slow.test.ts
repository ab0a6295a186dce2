// The legaliser on the public designs and OpenROAD's small cases, with KLayout as the outside judge.
// The large designs, which take minutes, run only under SIDEWALL_THOROUGH=1.
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { mostCommon } from '../../../src-main/base/collections.ts';
import { isFiller } from '../../../src-main/db/design.ts';
import { legalizeSelection } from '../../../src-main/tools/legalize/workbench/selection.ts';
import { call } from '../../support/call.ts';
import { data, DESIGNS, LIBRARIES } from '../../support/libraries.ts';
import { klayout, scratch, withKlayout, withShared } from '../../support/outside.ts';
import { runs } from '../../support/runs.ts';
import { legaliseInSteps } from '../../support/stored-design.ts';
import { after, opened } from '../../support/working.ts';

const OPTIMAL = { method: 'optimal', minimal: false } as const;

const COUNT = fileURLToPath(new URL('../../support/count-conflicts.py', import.meta.url));

const EXTRA_LEF = {
  cell_on_block1: ['block2'],
  hybrid_cells: ['fake_macros'],
  multi_height_rows: ['fake_macros'],
  regions3: ['fake_macros'],
  'edge_spacing-opt': ['fake_macros', 'edge_spacing'],
  multi_height_power_align: ['multi_height_power_align'],
  obstruction2: ['fakeram45_64x7'],
  max_disp1: ['fakeram45_1024x32'],
};

withShared('the public designs', () => {
  // One folder, so that the libraries are coloured once.
  const out = scratch();
  const cache = join(out, 'library.swlib');
  const written = { lef: [join(out, 'tech.lef'), join(out, 'cells.lef')], def: join(out, 'design.def') };
  const nangate = DESIGNS['nangate45/gcd_routed'].lef;
  // This design needs only one of the three threshold voltages, which saves most of the work on the library.
  const designs = { ...DESIGNS, 'asap7/gcd_routed': { ...DESIGNS['asap7/gcd_routed'], lef: LIBRARIES.asap7.lef } };
  const check = async (def = written.def) => (await call('check', { ...written, def, allowNative: true })).design;

  it.each(Object.entries(designs).filter(([name]) => runs(name.includes('gcd'), true)))(
    '%s loses every conflict, at no cost in area or wire, and within a site on average',
    async (_, input) => {
      const { before, after, areaGrowth, displacement, fillers, violations } = await call('legalize', {
        ...input,
        out,
      });
      expect([after.conflicts, areaGrowth, fillers.unfilledSites]).toEqual([0, 0, 0]);
      // The routed ASAP7 designs come with wires that break the LEF's rules.
      expect(violations.filter(({ reason }) => reason !== 'The input has it too.')).toEqual([]);
      expect(after.hpwl).toBeLessThanOrEqual(before.hpwl);
      expect(displacement.meanSites).toBeLessThanOrEqual(1);
      expect(after.nativeConflicts).toBeGreaterThan(0);
    },
  );

  it('a result comes out unchanged when it is legalised again', async () => {
    await call('legalize', { ...designs['asap7/gcd_routed'], out });
    const again = scratch();
    copyFileSync(cache, join(again, 'library.swlib'));
    await call('legalize', { ...written, out: again });
    expect(readFileSync(join(again, 'design.def')).equals(readFileSync(written.def))).toBe(true);
  });

  it.each(['nangate45/gcd_routed', 'asap7/gcd_routed'])(
    '%s gets an access pattern for every instance, legal beside its neighbours',
    async (name) => {
      const { after, withoutAccess } = await call('legalize', { ...designs[name], access: true, out });
      expect([after.conflicts, after.accessConflicts, withoutAccess]).toEqual([0, 0, []]);
    },
  );

  it('the worst row of a filled design is cleared as a selection', async () => {
    const { lef, def } = designs[runs('asap7/gcd_routed', 'asap7/nvdla_a_routed')];
    const { input, design, cells, judge } = await opened({ lef }, def, cache);
    const byName = new Map(design.instances.map((instance) => [instance.name, instance]));
    const before = judge(new Map()).conflicts;
    const rows = before.listed.map(({ instances }) => byName.get(instances[0])!.y);
    const y = mostCommon(rows)!;
    const { moves, reasons } = await legalizeSelection(input, new Map(), { rows: [y] }, OPTIMAL, {});
    const real = moves.map(([index]) => design.instances[index]).filter(({ master }) => !isFiller(cells[master]));
    expect(new Set(real.map((instance) => instance.y))).toEqual(new Set([y]));
    expect(reasons).toEqual([]);
    const { violations, conflicts } = judge(after(new Map(), moves));
    expect(violations.count).toBe(judge(new Map()).violations.count);
    expect(conflicts.count).toBeLessThanOrEqual(before.count - rows.filter((row) => row === y).length);
  });

  it.each(['asap7/gcd_routed', 'nangate45/gcd_routed'])(
    '%s is refilled when it is legalised in steps and exported',
    async (name) => {
      const { lef, def } = designs[name];
      const { fillers, netsUnrouted } = await legaliseInSteps({ lef }, def, cache);
      expect(Math.min(fillers.lifted, fillers.added, netsUnrouted)).toBeGreaterThan(0);
    },
  );

  it('a global placement is first made legal', async () => {
    const { before } = await call('legalize', { lef: nangate, def: data('designs/nangate45/gcd_global.def'), out });
    expect([before.violations > 0, await check()]).toMatchObject([true, { violations: 0, conflicts: 0 }]);
  });

  it('a design with unplaced cells gets them placed', async () => {
    const lef = [...LIBRARIES.asap7.lef, data('asap7/extra/fakeram7_256x32.lef')];
    const report = await call('legalize', { lef, def: data('designs/asap7/riscv_macros_unplaced.def.gz'), out });
    expect(report).toMatchObject({ placed: 9281, violations: [], conflicts: [] });
  });

  describe("OpenROAD's cases", () => {
    const folder = data('designs/nangate45/cases');
    const files = readdirSync(folder);
    // In several of them, ports lie on each other or on a macro.
    const ofCells = ({ findings }) => findings.filter(({ instances }) => instances.length > 0);
    // OpenROAD's results know nothing of our masks and edge types.
    const isOfPlace = ({ layer, message }) => !layer && !/edge types SW/.test(message);
    it.each(files.filter((file) => /^[^.]*\.def$/.test(file)).map((file) => file.replace('.def', '')))(
      '%s',
      async (name) => {
        const lef = [...nangate, ...(EXTRA_LEF[name] ?? []).map((extra) => join(folder, `${extra}.lef`))];
        const run = call('legalize', { lef, def: join(folder, `${name}.def`), out });
        if (name === 'fragmented_row03')
          return expect(run).rejects.toThrow(/it takes 7 sites, and the longest free stretch of row has 1/);
        await run;
        expect(ofCells(await check())).toEqual([]);
        if (files.includes(`${name}.legal.def`))
          expect(ofCells(await check(join(folder, `${name}.legal.def`))).filter(isOfPlace)).toEqual([]);
      },
    );
  });

  withKlayout('KLayout', () => {
    it.each([
      ['nangate45', 'optimal', 11, false],
      ['nangate45', 'greedy', 11, true],
      ['asap7', 'optimal', 19, false],
    ])(
      'counts the conflicts that we report in the GDSII of %s/gcd_routed (%s)',
      async (name, method, layer, leavesSome) => {
        const report = await call('legalize', {
          ...LIBRARIES[name],
          def: DESIGNS[`${name}/gcd_routed`].def,
          method,
          out,
        });
        const { conflicts, nativeConflicts } = report.after;
        const found = JSON.parse(
          klayout(COUNT, { gds: join(out, 'design.gds'), layer, spacing: report.deck.rules.pins.sameMaskSpacing }),
        );
        const instances = report.instances - report.fillers.lifted + report.fillers.added;
        expect([found, conflicts > 0]).toEqual([
          { boundary: conflicts, native: nativeConflicts, markers: conflicts, instances },
          leavesSome,
        ]);
      },
    );
  });
});
