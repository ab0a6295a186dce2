// The outside judge of repairs must find what is planted for it.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readGds } from '../../../src-main/formats/gds/read.ts';
import { gds, source } from '../../support/files.ts';
import { scratch, withKlayout } from '../../support/outside.ts';
import { judgeRepair } from '../../support/repaired.ts';

const DEMO = join(import.meta.dirname, '../../../resources/demo/cells.gds');
const wire = (rect, mask) => [gds.rect(rect), gds.rect(rect, [19, 100 + mask])];
const cut = (rect) => gds.rect(rect, [19, 112]);
const PAIR = [...wire([12, 200, 36, 300], 1), ...wire([60, 200, 84, 300], 1)];

const PLANTED = {
  FILL_X1: PAIR,
  FILL_X2: [...PAIR, cut([36, 200, 60, 300])],
  FILL_X4: [...PAIR, cut([36, 200, 60, 280]), ...wire([160, 200, 184, 300], 1), ...wire([160, 300, 184, 400], 2)],
  AND2_X1: [gds.rect([230, 398, 250, 418], [18, 0])],
  NAND2_X1: [gds.rect([120, 230, 140, 330]), gds.rect([86, 290, 106, 310], [18, 0])],
  INV_X1: [gds.rect([0, 0, 10, 10], [7, 0])],
  INV_X2: [gds.rect([-100, 200, -60, 300])],
  NOR2_X1: [gds.rect([134, 280, 154, 300], [21, 0])],
};

withKlayout('the judge of repairs', () => {
  it('finds each planted defect', () => {
    const bytes = readFileSync(DEMO);
    const ends = [...readGds([source(bytes)]).structures.values()].map(({ name, end }) => ({ name, at: end - 4 }));
    const parts = ends.flatMap(({ name, at }, i) => [
      bytes.subarray(ends[i - 1]?.at ?? 0, at),
      ...(PLANTED[name] ?? []),
    ]);
    const after = join(scratch(), 'cells.gds');
    writeFileSync(after, Buffer.concat([...parts, bytes.subarray(ends.at(-1).at)]));

    const { cells, changed } = judgeRepair('demo', [DEMO], after);
    const faults = (name) => cells[name].faults.join('\n');
    expect(changed).toBe(Object.keys(PLANTED).length);
    expect(['FILL_X1', 'FILL_X2', 'FILL_X4'].map((name) => cells[name].conflicts)).toEqual([1, 0, 1]);
    expect(faults('FILL_X4')).toMatch(/without a stitch/);
    expect(faults('AND2_X1')).toMatch(/the net of .* differs[^]*netlists differ/);
    expect(faults('NAND2_X1')).toMatch(/contact space[^]*pin width[^]*pin space/);
    expect(faults('NAND2_X1')).not.toMatch(/circuit/);
    expect(faults('INV_X1')).toMatch(/layer 7\/0 has changed/);
    expect(faults('INV_X2')).toMatch(/beyond the cell/);
    expect(faults('NOR2_X1')).toMatch(/via without metal/);
    expect(cells.BUF_X1).toMatchObject({ changed: false, faults: [expect.stringMatching(/^masks differ/)] });
  });
});
