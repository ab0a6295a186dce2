import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { toNm } from '../../src-main/base/units.ts';
import { compareCircuits } from '../../src-main/check/circuit/compare.ts';
import { readCdl } from '../../src-main/formats/cdl/read.ts';
import { writeCdl } from '../../src-main/tools/migrate/formats/cdl.ts';
import { source } from '../support/files.ts';
import { data } from '../support/libraries.ts';
import { withShared } from '../support/outside.ts';

const read = (...texts) => readCdl(texts.map((text) => source(text, 'in.cdl')));
const lines = ({ transistors }) =>
  transistors.map((t) => `${t.type} ${t.left} ${t.gate} ${t.right} ${toNm(t.width)}/${toNm(t.length)}`);

withShared('the public netlists', () => {
  it.each([
    ['asap7/asap7sc7p5t_28_R.cdl', 208, 'INVx1_ASAP7_75t_R', 'n Y A VSS 81/20'],
    ['gt3/gt3_rvt.cdl', 65, 'gt3_6t_and2_x1_rvt', 'p Y net20 vdd 21/15'],
    ['nangate45/NangateOpenCellLibrary.cdl', 135, 'AND2_X1', 'n net_0 A1 ZN_neg 210/50'],
    ['probe3/PROBE_2F.cdl', 41, 'AND2_X1', 'p Z net10 VDD 46/16'],
    ['sky130hd/sky130hd.cdl', 437, 'sky130_fd_sc_hd__nand2_2', 'p Y A VPWR 1000/150'],
  ])('%s is read, and comes back from the writer', (path, count, sample, finger) => {
    const circuits = read(readFileSync(data(path)));
    expect(circuits.size).toBe(count);
    expect(lines(circuits.get(sample))).toContain(finger);
    const again = read(writeCdl([...circuits].map(([name, circuit]) => ({ name, circuit }))));
    expect([...circuits].flatMap(([name, circuit]) => compareCircuits(circuit, again.get(name)))).toEqual([]);
  });
});
