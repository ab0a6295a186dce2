// Each ordinary kind of DEF gives the clean file's whole result, or a message that names the cause.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { once } from '../../src-main/base/collections.ts';
import { ORIENTATIONS } from '../../src-main/geometry/transform.ts';
import { call } from '../support/call.ts';
import { defOf, LEF } from '../support/designs.ts';
import { folderWith, TECH } from '../support/files.ts';

const WIRE =
  '\n    + ROUTED M2 ( 24 120 ) ( 216 120 ) V12\n    NEW M2 ( 300 120 ) ( 460 120 )\n    NEW M1 ( 24 120 ) V12';

/** The first two cells conflict, so one moves, its net loses its wiring, and the filler is laid anew. */
const CLEAN = defOf(['a[1] BOTH 0 0 N', 'b BOTH 3 0 N', 'f FILL1 6 0 N', 'c LEFT 2 1 FS'], {
  rows: 2,
  before: 'TRACKS X 24 DO 12 STEP 48 LAYER M1 ;\nTRACKS Y 24 DO 12 STEP 48 LAYER M2 ;\n',
  after: 'PINS 1 ;\n  - in[0] + NET n0 + LAYER M2 ( 0 -12 ) ( 100 12 ) + PLACED ( 0 456 ) N ;\nEND PINS\n',
  nets: [`( PIN in[0] ) ( a[1] A ) ( b A )${WIRE} + USE SIGNAL`, '( c A )\n    + ROUTED M2 ( 120 408 ) ( 400 408 )'],
});

const latin1 = (text) => Buffer.from(text, 'latin1');

async function resultsOf(content, { name = 'in.def', commands = ['legalize', 'check', 'cuts', 'vias'], ...more } = {}) {
  const path = folderWith({ 'tech.lef': TECH, 'cells.lef': LEF, [name]: content });
  const given = { lef: [path('tech.lef'), path('cells.lef')], def: path(name), jobs: 1 };
  const options = {
    legalize: { out: path('legalize') },
    check: { lef: [path('legalize/tech.lef'), path('legalize/cells.lef')] },
    cuts: { layer: 'M2', process: 'ebeam', out: path('cuts'), ...more },
    vias: { layer: 'V1', out: path('vias'), ...more },
  };
  const reports = {};
  for (const command of commands) {
    const report = { ...(await call(command, { ...given, ...options[command] })), run: undefined };
    reports[command] = JSON.parse(JSON.stringify(report).replaceAll(name, 'in.def'));
    if (options[command].layer) reports[command].gds = readFileSync(path(`${command}/masks.gds`), 'base64');
  }
  return { reports, text: commands.includes('legalize') && readFileSync(path('legalize/design.def'), 'latin1') };
}

const clean = once(() => resultsOf(CLEAN));

const KEYWORDS =
  /\b(VERSION|DESIGN|UNITS|DISTANCE|MICRONS|DIEAREA|ROW|DO|BY|STEP|TRACKS|X|Y|LAYER|COMPONENTS|PLACED|END|PINS?|NETS?|ROUTED|NEW|USE|N|FS)\b/g;
const scaled = (text, factor) =>
  text
    .replace(/MICRONS 1000/, `MICRONS ${1000 * factor}`)
    .replace(
      /(\(|core|STEP|TRACKS [XY])((?: -?\d+){1,2})/g,
      (_, word, numbers) => word + numbers.replace(/\d+/g, (n) => n * factor),
    );
const same = (text) => text;

it('the clean file has something for each command to get wrong', async () => {
  const { legalize, check, cuts, vias } = (await clean()).reports;
  expect([legalize.before.conflicts, legalize.after.conflicts, check.design.conflicts]).toEqual([1, 0, 1]);
  expect([cuts.cuts > 0, vias.conflicts]).toEqual([true, 0]);
  expect((await clean()).text).not.toContain('V12');
});

/** Each kind is a change to the clean file. Unless a second function says otherwise, the output has that change too. */
describe("gives the clean file's result with", () => {
  it.for([
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['a byte-order mark', (text) => `\xef\xbb\xbf${text}`, same],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').toString('latin1'), same],
    ['gzip under a plain name', (text) => gzipSync(text).toString('latin1'), same],
    ['no final newline', (text) => text.trimEnd()],
    ['Latin-1 in comments', (text) => text.replace('PINS 1 ;', 'PINS 1 ; # 5 \xb5m ; END "')],
    ['UTF-8 in comments', (text) => text.replace('PINS 1 ;', 'PINS 1 ;# 5 \xc2\xb5m \xe2\x80\x94 ; END')],
    [
      'escaped brackets in the nets',
      (text) => text.replace('( a[1]', '( a\\[1\\]').replace('PIN in[0]', 'PIN in\\[0\\]'),
    ],
    ['escaped brackets in PINS', (text) => text.replace('- in[0]', '- in\\[0\\]')],
    ['"*" for a repeated coordinate', (text) => text.replace(/(\( \d+ (120|408) \) \( \d+) \2/g, '$1 *')],
    ['a polygonal die', (text) => text.replace('( 0 0 ) ( 576 576 )', '( 0 0 ) ( 0 576 ) ( 576 * ) ( * 0 )')],
    [
      'tracks that are not aligned to sites',
      (text) => text.replace(/(TRACKS .) 24 DO 12 STEP 48/g, '$1 7 DO 15 STEP 37'),
    ],
    [
      'masks on tracks',
      (text) => text.replace('48 LAYER M1', '48 MASK 1 SAMEMASK LAYER M1').replace('48 LAYER M2', '48 MASK 2 LAYER M2'),
    ],
    ['twice the database units of its LEF', (text) => scaled(text, 2)],
    ['coordinates that end in .5', (text) => scaled(text, 1 / 8).replace('MICRONS 125', 'MICRONS 125.0')],
    [
      'sections that are only carried',
      (text) =>
        text.replace(
          'NETS 2',
          'HISTORY a 5" wafer # b ;\nSCANCHAINS 1 ;\n- s + START b A ;\nEND SCANCHAINS\nBEGINEXT "x" END ; ENDEXT\nNETS 2',
        ),
    ],
    ['a quoted property', (text) => text.replace(') FS ;', ') FS + PROPERTY note "a ; + \\"b\\"" ;')],
  ])('%s', async ([, change, changeOutput = change]) => {
    expect(change(CLEAN)).not.toBe(CLEAN);
    const { reports, text } = await clean();
    expect(await resultsOf(latin1(change(CLEAN)))).toEqual({ reports, text: changeOutput(text) });
  });

  // What is written anew has the usual form, so these outputs are compared word by word.
  const words = (text) => text.toUpperCase().match(/;|[^\s;]+/g);
  it.for([
    ['tabs', (text) => text.replaceAll(' ', '\t')],
    ['CR alone', (text) => text.replaceAll('\n', '\r')],
    ['one long line', (text) => text.replaceAll('\n', ' ')],
    ['keywords in lower case', (text) => text.replace(KEYWORDS, (word) => word.toLowerCase())],
    ['";" glued to values', (text) => text.replaceAll(' ;', ';')],
  ])('%s', async ([, change]) => {
    const [expected, found] = [await clean(), await resultsOf(change(CLEAN))];
    expect([found.reports, words(found.text)]).toEqual([expected.reports, words(expected.text)]);
  });

  it('spaces and accents in its path', async () =>
    expect(await resultsOf(CLEAN, { name: 'mon modèle (1).def.gz' })).toEqual(await clean()));

  it('escaped brackets in COMPONENTS, which the results keep', async () => {
    const found = await resultsOf(CLEAN.replace('- a[1]', '- a\\[1\\]'));
    expect(JSON.stringify(found).replaceAll('a\\\\[1\\\\]', 'a[1]')).toBe(JSON.stringify(await clean()));
  });

  it('section counts that are wrong, and a note of them', async () => {
    const { reports } = await resultsOf(CLEAN.replace('COMPONENTS 4', 'COMPONENTS 7').replace('NETS 2', 'NETS 0'));
    const notes = ['COMPONENTS says that it has 7 items, but has 4.', 'NETS says that it has 0 items, but has 2.'];
    for (const [command, { notes: found, ...report }] of Object.entries(reports)) {
      expect(found).toEqual(expect.arrayContaining(notes));
      expect({ ...report, notes: found.filter((note) => !notes.includes(note)) }).toEqual(
        (await clean()).reports[command],
      );
    }
  });

  it('masks on wires and vias, once they are replaced', async () => {
    const masked = CLEAN.replace('( 216 120 ) V12', 'MASK 2 ( 216 120 ) MASK 221 V12').replace(
      '( 400 408 )',
      'MASK 1 ( 400 408 )',
    );
    const { reports, text } = await resultsOf(masked, { recolor: true });
    const plain = (await resultsOf(CLEAN, { recolor: true })).reports;
    expect([reports.cuts, reports.vias]).toEqual([plain.cuts, plain.vias]);
    expect(text).toBe((await clean()).text.replace('( 400 408 )', 'MASK 1 ( 400 408 )'));
  });
});

describe('is legalised with', () => {
  const legalized = async (text) => (await resultsOf(text, { commands: ['legalize'] })).text;

  it('a cell at a coordinate that ends in .5', async () =>
    expect(await legalized(CLEAN.replace('( 96 288 )', '( 96.5 287.5 )'))).toBe(
      (await clean()).text.replace(/\s+\+ ROUTED.*\)/, ''),
    ));

  it('a notch in its die, which no cell enters', async () => {
    const notched = defOf(['a SAFE 9 1 FS'], { rows: 2 }).replace(
      '( 576 576 )',
      '( 0 576 ) ( 480 * ) ( * 288 ) ( 576 * ) ( * 0 )',
    );
    expect(await legalized(notched)).toContain('a SAFE + PLACED ( 336 288 ) FS');
  });

  it('all eight orientations, each turned to face its row', async () => {
    const cells = Object.keys(ORIENTATIONS).map((turn, i) => `u${turn} SAFE ${8 * i} 0 ${turn}`);
    const { reports, text } = await resultsOf(defOf(cells, { sites: 64 }), { commands: ['legalize', 'check'] });
    const violations = reports.check.design.findings.filter(({ rule }) => rule === 'orientation');
    expect(violations.flatMap(({ instances }) => instances).sort()).toEqual(['uE', 'uFE', 'uFS', 'uFW', 'uS', 'uW']);
    expect(text.match(/(?<=PLACED \( )\d+ 0(?= \) F?N ;)/g)).toEqual(cells.map((_, i) => `${384 * i} 0`));
  });
});

describe('is refused by each command, with the cause, for', () => {
  it.for([
    [
      'cells that the LEF lacks',
      CLEAN.replace('b BOTH', 'b BOHT').replace('LEFT', 'RIGHT'),
      /in\.def:11: component b is a BOHT, which no LEF file defines. Also missing: RIGHT.\n.*nearest name.* BOTH/,
    ],
    [
      'a LEF four times as large',
      CLEAN.replace('MICRONS 1000', 'MICRONS 4000'),
      /in\.def:5: .*differ in scale: site core is here 12 nm by 72 nm, but in the LEF 48 nm by 288 nm/,
    ],
    ['a LEF a quarter as large', CLEAN.replace('MICRONS 1000', 'MICRONS 250'), /in\.def:5: .*differ in scale/],
    ['no UNITS', CLEAN.replace(/UNITS.*\n/, ''), /in\.def:3: a coordinate comes before any UNITS/],
  ])('%s', async ([, text, message]) => {
    for (const command of ['legalize', 'cuts', 'vias'])
      await expect(resultsOf(text, { commands: [command] })).rejects.toThrow(message);
  });
});
