// The demo's cells in a process of the user's own, and what the other commands make of them.
import { readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { resource } from '../../../src-main/formats/rules/presets.ts';
import { call } from '../../support/call.ts';
import { folderWith } from '../../support/files.ts';

const demo = (name) => Buffer.from(resource(`demo/${name}`).bytes);
const NAMES = ['nwell', 'poly', 'active', 'CB', 'CA', 'V0', 'M1', 'V1', 'M2', 'V2', 'M3', 'outline'];
const DECK = {
  grid: 0.5,
  tracks: 8,
  gatePitch: 63,
  gateLength: 20,
  finPitch: 25,
  contactWidth: 15,
  contactSpace: 6,
  metalPitch: 40,
  metalWidth: 20,
  metalThickness: 50,
  layers: { ...Object.fromEntries(NAMES.map((name, i) => [name, `${60 + i}/20`])), labels: '66/5' },
};
const CELLS = ['INV_X1', 'NAND2_X1', 'TIEHI_X1'];
const ANTENNAS = ['GATEAREA 1', 'PARTIALMETALAREA 1 LAYER M1', 'PARTIALMETALSIDEAREA 1 LAYER M1', 'PARTIALCUTAREA 1'];

describe('a library migrated to a deck', () => {
  let path, report;
  const text = (name) => readFileSync(path(name), 'utf8');
  const filesIn = (folder) => ({
    lef: [path(`${folder}/tech.lef`), path(`${folder}/cells.lef`)],
    gds: [path(`${folder}/cells.gds`)],
  });
  const migrate = (deck, out, more) => {
    writeFileSync(path(`${out}.json`), JSON.stringify(deck));
    return call('migrate', {
      ...filesIn('.'),
      target: path(`${out}.json`),
      cells: CELLS,
      out: path(out),
      jobs: 1,
      ...more,
    });
  };

  beforeAll(async () => {
    path = folderWith({
      'tech.lef': demo('tech.lef'),
      'cells.gds': demo('cells.gds'),
      'cells.lef': String(demo('cells.lef')).replace(
        /PIN A\n/,
        `$&${ANTENNAS.map((one) => `ANTENNA${one} ;\n`).join('')}`,
      ),
      'cells.cdl': String(demo('cells.cdl')).replace(/^(\.SUBCKT NAND2_X1) .*/im, '$1 VSS Y B VDD A'),
    });
    report = await migrate(DECK, 'out', { cdl: [path('cells.cdl')] });
  });

  it('has its pitches and layers, and the area that follows', () => {
    expect(report).toMatchObject({ verdict: 'clean', m2Pitch: 63, site: { after: { width: 63, height: 360 } } });
    expect(report.cells[0].area).toEqual({ before: (192 * 576) / 1e6, after: (126 * 360) / 1e6 });
    expect(text('out/tech.lef').match(/PITCH \S+/g)).toEqual(['PITCH 0.04', 'PITCH 0.063', 'PITCH 0.04']);
    expect(text('out/layers.map')).toMatch(/^CA +drawing +64 +20$/m);
  });

  it('keeps gate lengths, and the order and directions of ports', () => {
    const lengths = (name) => new Set(text(name).match(/\bL=\S+/gi));
    expect(lengths('out/cells.cdl')).toEqual(lengths('cells.cdl'));
    expect(text('out/cells.cdl')).toContain('.SUBCKT NAND2_X1 VSS Y B VDD A\n*.PININFO VSS:G Y:O B:I VDD:P A:I\n');
  });

  it('has the antenna areas of its shapes, and says which it leaves out', () => {
    const [pin] = /PIN A\n[^]*?END A/.exec(text('out/cells.lef'));
    const [x0, y0, x1, y1] = /RECT (.*) ;/.exec(pin)[1].split(' ').map(Number);
    const gates = [.../INV_X1[^]*?\.ENDS/.exec(text('out/cells.cdl'))[0].matchAll(/W=(\d+)n L=(\d+)n/g)];
    const areas = [
      gates.reduce((total, [, width, length]) => total + (width * length) / 1e6, 0),
      (x1 - x0) * (y1 - y0),
      2 * (x1 - x0 + y1 - y0) * 0.05,
    ].map((area) => expect.closeTo(area, 8));
    expect([...pin.matchAll(/ANTENNA\w+ (\S+)/g)].map(([, area]) => Number(area))).toEqual(areas);
    expect(report.cells[0].antennas.map(({ after }) => after)).toEqual([...areas, undefined]);
    expect(report.notes.join('\n')).toMatch(/recomputed.*GATEAREA[^]*left out: ANTENNAPARTIALCUTAREA of 1 pin/);
  });

  it('is checked against its own stack, before and after prepare, with its .lyp or no map', async () => {
    const [rules, cdl] = [path('out/rules.json'), [path('cells.cdl')]];
    const passed = { violations: [], circuits: { equal: 3, molTracks: 8 } };
    expect(await call('check', { ...filesIn('out'), rules, cdl })).toMatchObject(passed);
    const layerMap = path('out/layers.lyp');
    const { summary } = await call('prepare', { ...filesIn('out'), rules, layerMap, out: path('prepared'), jobs: 1 });
    expect(summary).toMatchObject({ withAccess: 3, conflictFree: 3 });
    expect(await call('check', { ...filesIn('prepared'), rules, cdl })).toMatchObject(passed);
  });

  it('fails the check if its shapes break the stated rules', async () => {
    writeFileSync(path('strict.lef'), text('out/tech.lef').replace("'contactSpace':6", "'contactSpace':14"));
    const { violations } = await call('check', { ...filesIn('out'), lef: [path('strict.lef'), path('out/cells.lef')] });
    expect(violations).toContainEqual(expect.objectContaining({ rule: 'spacing', layer: 'CA' }));
  });

  it('is routed', async () => {
    const def = `VERSION 5.8 ;\nDESIGN pair ;\nUNITS DISTANCE MICRONS 2000 ;\nDIEAREA ( 0 0 ) ( 2520 1440 ) ;
      ROW r0 mol8 0 0 N DO 20 BY 1 STEP 126 0 ;\nROW r1 mol8 0 720 FS DO 20 BY 1 STEP 126 0 ;
      COMPONENTS 2 ;\n- a INV_X1 + PLACED ( 252 0 ) N ;\n- b NAND2_X1 + PLACED ( 1260 720 ) FS ;\nEND COMPONENTS
      NETS 2 ;\n- x ( a Y ) ( b A ) ( b B ) ;\n- y ( b Y ) ( a A ) ;\nEND NETS\nEND DESIGN\n`;
    writeFileSync(path('pair.def'), def);
    const given = { ...filesIn('out'), rules: path('out/rules.json'), def: path('pair.def') };
    expect(await call('route', { ...given, out: path('routed'), jobs: 1 })).toMatchObject({ verdict: 'clean' });
    expect(text('routed/design.def').match(/\+ ROUTED/g)).toHaveLength(2);
  });

  it('leaves out a cell whose gates do not fit, and warns of mask distances beyond the grid', async () => {
    const tight = { ...DECK, contactSpace: 14, pins: { sameMaskSpacing: 44 } };
    const { verdict, cells, notes } = await migrate(tight, 'tight');
    expect(notes).toEqual([expect.stringContaining('"pins.sameMaskSpacing" is 44 nm. Above 43')]);
    expect([verdict, cells[0].reason]).toEqual(['failed', expect.stringContaining('the target has room for 20 nm')]);
  });

  it('is refused for a preset that does not exist', () =>
    expect(migrate(DECK, 'none', { target: 'asap5' })).rejects.toThrow(/neither a preset nor a file/));
});
