import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { range } from '../../../src-main/base/collections.ts';
import { readCdl } from '../../../src-main/formats/cdl/read.ts';
import { canonicalForm } from '../../../src-main/tools/subset/engine/canonical.ts';
import { functionsOf } from '../../../src-main/tools/subset/engine/functions.ts';
import { stemsOf } from '../../../src-main/tools/subset/engine/names.ts';
import { truthTable } from '../../../src-main/tools/subset/engine/switch-level.ts';
import { source } from '../../support/files.ts';

it.for([
  ['NAND2_X1 MUX2_X2 FILL_X32', 'NAND2 MUX2 FILL'],
  ['A2O1A1Ixp33_LIB7_75t_R BUFx12f_LIB7_75t_SL FILLER_LIB7_75t_R', 'A2O1A1I BUF FILLER'],
  ['fab_sc__mux2_1 fab_ef__dfxtp_16 fab_sc__lp_buf_0', 'mux2 dfxtp lp_buf'],
  ['lib_6t_and2_x1_rvt lib_6t_inv_x10_lvt lib_6t_filler_x1', 'and2 inv filler'],
  ['OAI22_X2_6T_2F_M0 DFF_X1_6T_2F_M0', 'OAI22 DFF'],
  ['MX2X1 NAND2XL MUX2 AND2 XOR2X1', 'MX2 NAND2 MUX2 AND2 XOR2'],
  ['ND2D1BWP7T AN2D16BWP7TLVT LVT_INVD0', 'ND2 AN2 INV'],
  ['INV_X1 INV_X2', 'INV INV'],
])('finds the stems of %s', ([names, stems]) => {
  expect(stemsOf(names.split(' '))).toEqual(stems.split(' '));
});

const orders = (items) =>
  items.length < 2 ? [items] : items.flatMap((item, i) => orders(items.toSpliced(i, 1)).map((rest) => [item, ...rest]));
const reordered = (column, order) =>
  range(column.length)
    .map((row) => column[order.reduce((from, bit, i) => from | (((row >> i) & 1) << bit), 0)])
    .join('');

it('gives a table, in every order of its inputs and outputs, one form that is one of those orders', () => {
  const column = fc.string({ unit: fc.constantFrom(...'00011Z'), minLength: 16, maxLength: 16 });
  for (const columns of fc.sample(fc.array(column, { minLength: 1, maxLength: 2 }), 20)) {
    const all = orders(range(4)).map((order) => columns.map((one) => reordered(one, order)).reverse());
    const form = canonicalForm({ inputs: 4, columns });
    expect(new Set(all.map((other) => canonicalForm({ inputs: 4, columns: other })))).toEqual(new Set([form]));
    expect(all.map((other) => String(other.toSorted()))).toContain(form);
  }
});

const NETLIST = readCdl([
  source(readFileSync(new URL('../../../resources/demo/cells.cdl', import.meta.url))),
  source(`.SUBCKT TRI A E Y VDD VSS
MN0 n A VSS VSS nmos
MN1 Y E n VSS nmos
.ENDS
.SUBCKT ONE Y VDD VSS
R0 Y VDD 1
.ENDS
.SUBCKT CKND_X1 I ZN VDD VSS
MN ZN I VSS VSS nmos
MP ZN I VDD VDD pmos
.ENDS`),
]);
const cellOf = (name, like = name) => ({
  name,
  physical: false,
  pins: NETLIST.get(like).pins,
  schematic: NETLIST.get(name),
});

it.for([
  ['NAND2_X1', '1110'],
  ['XOR2_X1', '0110'],
  ['TRI', 'ZZZ0'],
  ['ONE', '1'],
  ['LATCH_X1', undefined],
  ['DFF_X1', undefined],
])('finds the truth table of %s', ([name, column]) => {
  const { pins, schematic } = cellOf(name);
  expect(truthTable(pins, schematic)?.columns.join()).toBe(column);
});

it('groups cells by their circuits, and by name where those do not tell', () => {
  const cells = [...['INV_X1', 'CKND_X1', 'BUF_X1', 'DFF_X1'].map((name) => cellOf(name)), cellOf('INV_X9', 'INV_X1')];
  expect(functionsOf(cells).map(({ name, from, cells }) => [name, from, ...cells].join(' '))).toEqual([
    'INV circuit INV_X1 CKND_X1 INV_X9',
    'BUF circuit BUF_X1',
    'DFF name DFF_X1',
  ]);
});
