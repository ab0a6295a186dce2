import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { layerKey } from '../../src-main/formats/gds/figure.ts';
import { readGds } from '../../src-main/formats/gds/read.ts';
import { numbersOf } from '../../src-main/formats/layer-map.ts';
import { readLayerMap, unreadNotes } from '../../src-main/formats/read-layer-map.ts';
import { call } from '../support/call.ts';
import { cellLef, drawn, folderWith, gds, macro, METAL, ODD, source, TECH } from '../support/files.ts';

const read = (text) => readLayerMap(source(text, 'in.map'), 'map file', ['M1', 'M2']);
const numbers = (text) => numbersOf(read(text)[0]).map(layerKey).join(' ');

describe('a layer map as people type it', () => {
  it.each([
    ['mask 1', 'mask 2'],
    ['mask_1', 'MASK-2'],
    ['maskA', 'Mask B'],
    ['color1', 'colour_2'],
    ['PIN,NET:MASK:1', 'drawing:mask2'],
  ])('has masks in "%s" and "%s"', (one, two) => {
    expect(numbers(`M1 draw 10 0\nM1 ${one} 10 11\nM1 ${two} 10/12`)).toBe('10/0 10/11 10/12');
  });

  it.each([
    'name,purpose,layer,datatype\nM1,drawing,10,0\n,,,\nM1,mask 1,10,11,',
    'M1, 10, 0\nM1, mask1, 10, 11',
    '"M1";"drawing";"10";"0"\n"M1"\t"mask 1"\t"10"\t"11"',
    'M1 NET 10 0\nM1 NET 10 11 MASK 1',
  ])('may have other separators and columns: %j', (text) => {
    expect([read(text)[0].name, numbers(text), read(text)[0].masks.length]).toEqual(['M1', '10/0 10/11', 1]);
  });

  it('keeps masks that have no drawn layer, or skip a number', () => {
    expect(numbers('M1 mask2 10 12')).toBe('10/0 10/101 10/12');
  });

  it.each([
    ['M1 drawing 10 0\nM1 maks1 10 11', 'maks1'],
    ['M1 drawing 10 0\nM1 mask 10 11', 'mask'],
    ['M1 drawing 10 0\nM2 metal 12 0', 'metal'],
    ['M1 drawing 10 0\npoly drawng 3 0', 'drawng'],
    ['M1 drawing 10 0\nMetal 2 12 0', 'Metal 2'],
    ['M1 drawing 10 0\nM1 mask7 10 17', 'mask 7'],
  ])('is refused at the line that is unclear: %j', (text, word) => {
    expect(() => read(text)).toThrow(new RegExp(`^in.map:2: .*${word}`));
  });

  it('has a note on any other purpose of a layer in use, and none on markers or other layers', () => {
    const map = read('M1 drawing 10 0\nM1 e1 10 11\nM1 label 10 5\nruler annotate 63 0');
    expect(unreadNotes(map, ['M1'], new Set(['10/5']))).toEqual([
      expect.stringContaining('M1: "e1" on 10/11 (in.map:2).'),
    ]);
  });
});

describe("the user's shapes on a datatype of the results", () => {
  const OWN = [150, 100, 200, 150];
  const countsIn = (file) => {
    const { elements } = readGds([source(readFileSync(file))]).structures.get('INV');
    return (datatype) => elements.filter((element) => element.datatype === datatype).length;
  };

  it.each([101, 103, 120])('stay on %i, in an export and in the export of that', async (datatype) => {
    const metal = drawn([...METAL, [12, 214, 84, 238]]);
    const path = folderWith({
      'tech.lef': TECH,
      'cells.lef': cellLef(macro('INV', ODD)),
      'cells.gds': gds.library({ INV: [...metal, gds.rect(OWN, [19, datatype])] }),
    });
    const markers = datatype === 120 ? 220 : 120;
    for (const [from, out] of [
      ['.', 'once'],
      ['once', 'twice'],
    ]) {
      const files = { lef: [path(`${from}/tech.lef`), path(`${from}/cells.lef`)], gds: [path(`${from}/cells.gds`)] };
      await call('prepare', { ...files, out: path(out), jobs: 1 });
      const countOn = countsIn(path(`${out}/cells.gds`));
      const first = datatype < 110 ? 201 : 101;
      expect([
        countOn(datatype),
        countOn(first) + countOn(first + 1),
        countOn(markers),
        countOn(markers + 100),
      ]).toEqual([1, 5, 1, 0]);
    }
  });
});
