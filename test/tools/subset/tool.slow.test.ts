import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { dontUseFiles } from '../../../src-main/tools/subset/outputs.ts';
import { call } from '../../support/call.ts';
import { cellLef, folderWith, macro, obs, ODD, TECH } from '../../support/files.ts';

const inverter = (name) => `.SUBCKT ${name} A Y VDD VSS\nMN Y A VSS VSS nmos\nMP Y A VDD VDD pmos\n.ENDS\n`;
const path = folderWith({
  'tech.lef': TECH,
  'cells.lef': cellLef(
    macro('INV_X1'),
    macro('INV_X2', ODD),
    macro('CKINV_X1', ODD),
    macro('BUF_X1', { a: 'RECT 0.012 0.13 0.036 0.154 ;' }),
    macro('SHORT_X1', { a: 'RECT 0.012 0.1 0.07 0.19 ;' }),
    macro('SLANT_X1', { extra: obs('POLYGON 0.15 0.1 0.2 0.1 0.2 0.15 ;') }),
    'MACRO RAM CLASS BLOCK ; SIZE 2 BY 2 ; END RAM\n',
  ),
  'cells.cdl': inverter('INV_X1') + inverter('CKINV_X1'),
  'waivers.json': JSON.stringify([{ rule: '*', cell: 'S*', reason: 'agreed' }]),
});
const prepare = (more) =>
  call('prepare', { lef: [path('tech.lef'), path('cells.lef')], out: path('out'), jobs: 1, ...more });
const written = (name) => readFileSync(path(`out/${name}`), 'utf8');
const namesOf = (list) => list.map(({ name }) => name);

it('lists each unfit cell with its reason, whichever cells are chosen', async () => {
  const { dontUse } = await prepare({ cells: ['INV_X1'] });
  expect(dontUse.cells.map(({ name, reasons }) => [name, reasons.at(-1)].join(' '))).toEqual([
    'INV_X2 conflict',
    'CKINV_X1 conflict',
    'BUF_X1 access',
    'SHORT_X1 violation',
    'SLANT_X1 unchecked',
  ]);
  expect(namesOf(dontUse.lostFunctions)).toEqual(['CKINV', 'BUF', 'SHORT', 'SLANT']);
  expect(written('dont_use.txt')).toBe('INV_X2\nCKINV_X1\nBUF_X1\nSHORT_X1\nSLANT_X1\n');
  expect(written('report.html')).toContain('4 of 5 functions without a usable cell');
});

it('spares what is waived, and knows from a netlist which cells stand in for each other', async () => {
  const { dontUse } = await prepare({ cdl: [path('cells.cdl')], waivers: path('waivers.json') });
  expect([namesOf(dontUse.cells), namesOf(dontUse.lostFunctions)]).toEqual([['INV_X2', 'CKINV_X1', 'BUF_X1'], ['BUF']]);
});

it.skipIf(spawnSync('tclsh', { input: '' }).error)('names exactly its cells in Tcl, whatever they are called', () => {
  const listed = ['A[0]', '$B', '[exit]', 'C D', 'E*', 'F?', 'G/H', 'I{', 'J\\', 'K";', 'Lµ'];
  const hex = (name) => Buffer.from(name).toString('hex');
  writeFileSync(path('list.tcl'), dontUseFiles({ cells: listed.map((name) => ({ name })) })['dont_use.tcl']);
  // As in OpenSTA, the argument is a list of patterns in which only * and ? are special.
  const input = String.raw`
    set all {${[...listed, 'A0', 'EE', 'FF', 'C'].map(hex).join(' ')}}
    proc get_name {cell} { encoding convertfrom utf-8 [binary format H* $cell] }
    proc get_lib_cells {patterns} {
      set pattern [string map {[ \\[ ] \\]} [string range [lindex $patterns 0] 2 end]]
      lmap cell $::all { if {[string match $pattern [get_name $cell]]} { set cell } else continue }
    }
    proc set_dont_use {cells} { puts $cells }
    source {${path('list.tcl')}}
  `;
  const { stdout, stderr } = spawnSync('tclsh', { input, encoding: 'utf8' });
  expect([stdout.trim().split(/\s+/), stderr]).toEqual([listed.map(hex), '']);
});
