import { describe, expect, it } from 'vitest';
import { readCdl } from '../../../src-main/formats/cdl/read.ts';
import { resource } from '../../../src-main/formats/rules/presets.ts';
import { readInputs } from '../../../src-main/runtime/library/inputs.ts';
import { loadLibrary } from '../../../src-main/runtime/library/load.ts';
import { checkCircuits } from '../../../src-main/tools/verify/circuits.ts';
import { inputArguments } from '../../support/call.ts';
import { folderWith, source } from '../../support/files.ts';

const demo = (name) => Buffer.from(resource(`demo/${name}`).bytes).toString('latin1');
const load = (args) => loadLibrary(readInputs(inputArguments.parse(args)));

/** The demo, with some of its text files changed. */
function compare(changes, { cell, allowReordered } = {}) {
  const text = (name) => (changes[name] ?? String)(demo(name));
  const names = ['tech.lef', 'cells.lef', 'layers.map'];
  const path = folderWith({
    ...Object.fromEntries(names.map((name) => [name, text(name)])),
    'cells.gds': resource('demo/cells.gds').bytes,
  });
  const loaded = load({ lef: names.slice(0, 2).map(path), gds: [path('cells.gds')], layerMap: path('layers.map') });
  return checkCircuits(loaded, readCdl([source(text('cells.cdl'))]), (name) => name === (cell ?? name), allowReordered);
}

const swap = (a, b) => (text) => text.replace(new RegExp(`\\b(${a}|${b})\\b`, 'g'), (word) => (word === a ? b : a));

describe('comparing circuits names the real cause', () => {
  it('of pin names that are swapped between LEF and GDSII', () => {
    const { violations } = compare(
      { 'cells.lef': (lef) => lef.replace(/(PIN|END) [AY]$/gm, swap('A', 'Y')) },
      { cell: 'INV_X1' },
    );
    expect(violations.map(({ rule, message }) => `${rule}: ${message}`).sort()).toEqual([
      expect.stringMatching(/^circuit: Pins [AY] and [AY] are swapped/),
      expect.stringMatching(/^label: Pin A of the LEF .* labels Y/),
      expect.stringMatching(/^label: Pin Y of the LEF .* labels A/),
    ]);
  });

  it('of another order in series, which a switch allows', () => {
    const changes = { 'cells.cdl': swap('A', 'B') };
    expect(compare(changes, { cell: 'NAND2_X1' }).violations).toMatchObject([
      { message: expect.stringContaining('--allow-reordered') },
    ]);
    expect(compare(changes, { cell: 'NAND2_X1', allowReordered: true })).toMatchObject({
      violations: [],
      counts: { equal: 1 },
    });
  });

  it('of pins that only the netlist ties together', () => {
    const tie = (text) => text.replace(/^\.SUBCKT FILL_X1 .*/m, '$&\nR1 VDD VSS 10');
    expect(compare({ 'cells.cdl': tie }, { cell: 'FILL_X1' }).violations).toMatchObject([
      { rule: 'circuit', message: expect.stringContaining('but the layout does not') },
    ]);
  });

  it('of a subcircuit under another name', () => {
    const { violations } = compare(
      { 'cells.cdl': (text) => text.replaceAll('INV_X1', 'lib_INV_X1') },
      { cell: 'INV_X1' },
    );
    expect(violations[0].message).toContain('the nearest is lib_INV_X1');
  });

  it.each([
    [swap('poly', 'active'), /active \(7\/0\).* no readable circuit/],
    [(map) => map.replace(/(nwell\D+)\d+/, '$1100'), /layer nwell: .* no N transistor/],
  ])('of wrong layers: %#', (change, message) => {
    expect(() => compare({ 'layers.map': change })).toThrow(message);
    expect(compare({ 'layers.map': change }, { cell: 'INV_X1' }).notes[0]).toMatch(/layer/);
  });

  it('and takes the contact and the vias from the LEF, whatever they are called', () => {
    const renamed = (text) => text.replace(/\bcontact\b/g, 'ca').replace(/\bV1\b/g, 'v0');
    const withCut = (text) => renamed(text).replace('LAYER M1', 'LAYER ca\n TYPE CUT ;\nEND ca\n$&');
    const { counts } = compare({ 'tech.lef': withCut, 'cells.lef': renamed, 'layers.map': renamed });
    expect(counts.equal).toBe(counts.compared);
  });
});
