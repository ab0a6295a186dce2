// Each violation is planted in a clean, coloured design, and must be all that is found, in the right list.
import { expect, it } from 'vitest';
import { fromNm } from '../../src-main/base/units.ts';
import { checkPlacement } from '../../src-main/check/placement/index.ts';
import { readDef } from '../../src-main/formats/def/read.ts';
import { withRouting } from '../../src-main/formats/def/routing.ts';
import { readLef } from '../../src-main/formats/lef/read.ts';
import { around } from '../../src-main/geometry/rect.ts';
import { loadLibrary } from '../../src-main/runtime/library/load.ts';
import { coloredDef, LIBRARY, m2, m3, TRACKS, v1 } from '../support/colored-design.ts';
import { source } from '../support/files.ts';

const { library, deck } = loadLibrary({
  lef: [source(LIBRARY['tech.lef']), source(LIBRARY['cells.lef'])],
  gds: [],
  rules: source(LIBRARY['rules.json']),
});

function verdictOn(text, options?) {
  const { design } = withRouting(readDef(source(text), library), library);
  return checkPlacement(design, library, deck.rules, { listsGivenApart: 'ifColored', ...options });
}

function found(planted) {
  const { violations, conflicts, accessConflicts, given } = verdictOn(coloredDef(planted), planted.options);
  const named = ({ tally }) => tally.map(({ rule, layer }) => `${rule.replace(/^\w+\./, '')} ${layer}`);
  return [...[violations, conflicts, accessConflicts].flatMap(named), ...named(given).map((name) => `given ${name}`)];
}

const wires = (...all) => ({ wires: all });
const bare = TRACKS.replaceAll(' MASK 1', '');
const OWN_VIAS = [
  [360, 120],
  [440, 120],
  [400, 72],
];
const chosen = (...masks) => ({
  cellVias: masks.map((mask, i) => ({ mask, rect: around(OWN_VIAS[i].map(fromNm), fromNm(12)) })),
});
const port = (name, y, length) =>
  `- ${name} + NET ${name} + LAYER M2 ( 0 -12 ) ( ${length} 12 ) + PLACED ( 0 ${y} ) N ;`;
const WIDE = `${TRACKS}NONDEFAULTRULES 1 ;\n- wide + LAYER M3 WIDTH 48 ;\nEND NONDEFAULTRULES\n`;
const BENT = `${m3(100, 300, 120)} MASK 1 ( 216 * )`;
const SUPPLY_VIA = 'M2 24 ( 0 288 ) ( 900 * ) NEW M1 0 ( 400 288 ) V12';

it.each([
  ['nothing', {}, []],
  ['ends just within the rules', wires(m3(100, 300, 120), m3(242, 344, 168), m3(366, 500, 216)), []],
  ['a short wire', wires(m3(100, 159, 120)), ['minLength M3']],
  ['a narrow gap', wires(m2(100, 200, 120), m2(231, 400, 120)), ['lineEnd M2', 'onTrackSpace M2']],
  ['a short overlap', wires(m3(100, 300, 120), m3(243, 500, 168)), ['offTrackOverlap M3']],
  ['facing ends too near', wires(m3(100, 300, 120), m3(321, 500, 168)), ['offTrackSpace M3']],
  ['ends out of line', wires(m3(100, 300, 120), m3(100, 343, 168)), ['offTrackOffset M3']],
  ['a bend', wires(BENT), ['direction M3']],
  ['a wire across the tracks', wires('M3 ( 120 100 ) MASK 1 ( 168 * )'), ['direction M3']],
  ['a jog within the pitch', wires(`${m3(100, 200, 120)} NEW ${m3(150, 300, 122, 1)}`), ['direction M3']],
  ['a wire off the tracks', wires(m3(100, 300, 130)), ['tracks M3']],
  ['a wire on the other mask', wires(m3(100, 300, 120, 2)), ['mask M3']],
  [
    'that, where the tracks have none',
    { before: bare, ...wires(m3(100, 300, 120, 2), m3(100, 300, 312)) },
    ['mask M3'],
  ],
  ['a wire without a mask', wires('M3 ( 120 100 ) ( * 300 )'), ['uncolored M3']],
  ['a pad broader than its wire', wires(`${m2(100, 300, 120)} MASK 201 PADDED`.replace('288', '264')), []],
  ['a patch that lengthens a pad', wires(`${m2(100, 276, 120)} MASK 1 RECT ( -40 -16 -22 16 ) MASK 201 PADDED`), []],
  ['a patch across the wire', wires(`${m2(100, 276, 120)} MASK 1 RECT ( -60 -30 -30 30 )`), ['direction M2']],
  [
    'a pad that moves an end',
    wires(`${m2(100, 276, 120)} MASK 201 PADDED`, m2(100, 276, 168)),
    ['spacing M2', 'offTrackOffset M2'],
  ],
  ['a wide wire', { before: WIDE, nets: { w: `+ NONDEFAULTRULE wide + ROUTED ${m3(100, 300, 120)}` } }, []],

  ["an end in line with a cell's", { cells: ['WIRED'], ...wires(m2(300, 600, 168)) }, []],
  ["an end out of line with a cell's", { cells: ['WIRED'], ...wires(m2(310, 600, 168)) }, ['offTrackOffset M2']],
  [
    "a wire near a cell's shape off the tracks",
    { cells: ['ASIDE'], ...wires(m2(310, 600, 168)) },
    ['spacing M2', 'pitch M2'],
  ],
  ['ends out of line in a cell', { cells: ['STAGGERED'] }, ['given offTrackOffset M2']],
  [
    'a wire on one of them',
    { cells: ['STAGGERED'], nets: { y: `( u0 Y ) + ROUTED ${m2(300, 400, 120)}` } },
    ['given offTrackOffset M2'],
  ],
  ['one that mends them', { cells: ['STAGGERED'], nets: { y: `( u0 Y ) + ROUTED ${m2(266, 400, 120)}` } }, []],
  [
    'one that does not',
    { cells: ['STAGGERED'], nets: { y: `( u0 Y ) + ROUTED ${m2(290, 400, 120)}` } },
    ['offTrackOffset M2'],
  ],
  [
    'ports out of line',
    { after: `PINS 2 ;\n${port('p', 120, 100)}\n${port('q', 168, 110)}\nEND PINS` },
    ['given offTrackOffset M2'],
  ],
  [
    'an end out of line with a strap',
    { grid: 'M3 24 ( 120 100 ) ( * 300 )', ...wires(m3(110, 400, 168)) },
    ['offTrackOffset M3'],
  ],
  ['a thin strap', { grid: 'M3 20 ( 120 100 ) ( * 300 )' }, ['given width M3']],
  ['a short in the grid', { grid: 'M1 24 ( 1500 288 ) ( * 0 )' }, ['short M1']],
  ['a bend in FIXED wiring', { nets: { f: `+ FIXED ${BENT}` } }, ['given direction M3']],
  ['a bend beside FIXED wiring', { nets: { f: `+ FIXED ${m3(40, 200, 120)} + ROUTED ${BENT}` } }, ['direction M3']],

  ['two vias on two masks', wires(v1(100, 120, 1), v1(180, 120, 2)), []],
  ['two vias on one', wires(v1(100, 120, 1), v1(199, 120, 1)), ['sameMaskDistance V1']],
  [
    'two vias too near',
    wires(v1(100, 120, 1), v1(100, 168, 2)),
    ['spacing M1', 'lineEnd M1', 'minDistance V1', 'offTrackOverlap M2'],
  ],
  ['a via without a mask', wires(v1(100, 120, 0)), ['uncolored V1']],
  ["vias that leave a cell's one mask", { cells: ['VIA'], ...wires(v1(320, 120, 1), v1(480, 120, 1)) }, []],
  ['vias that leave it none', { cells: ['VIA'], ...wires(v1(320, 120, 1), v1(480, 120, 2)) }, ['sameMaskDistance V1']],
  [
    'vias that leave two of them none',
    { cells: ['VIAS'], ...wires(v1(280, 120, 1), v1(520, 120, 1)) },
    ['sameMaskDistance V1'],
  ],
  ["a good choice for a cell's vias", { cells: ['VIAS'], options: chosen(2, 1), ...wires(v1(280, 120, 1)) }, []],
  ['a bad one', { cells: ['VIAS'], options: chosen(1, 2), ...wires(v1(280, 120, 1)) }, ['sameMaskDistance V1']],
  ['a mask for only one of them', { cells: ['VIAS'], options: chosen(1) }, ['uncolored V1']],
  ['one mask for both', { cells: ['VIAS'], options: chosen(1, 1) }, ['sameMaskDistance V1']],
  [
    'a via near those of a grid that two masks cannot print',
    { grid: `${SUPPLY_VIA} DO 3 BY 1 STEP 48 0`, ...wires(v1(400, 216, 1)) },
    ['given minDistance V1', 'given sameMaskDistance V1', 'given nearGrid V1'],
  ],
  ['a via near one of the grid', { grid: SUPPLY_VIA, ...wires(v1(400, 216, 1)) }, ['sameMaskDistance V1']],
])('a coloured design with %s', (_, planted, rules) => expect(found(planted)).toEqual(rules));

it("lists a master's odd cycle apart, whatever masks are chosen for it", () => {
  const rules = found({ cells: ['TRIANGLE'], options: chosen(1, 1, 2) });
  expect(rules).toContain('given sameMaskDistance V1');
  expect(rules.filter((rule) => !rule.startsWith('given'))).toEqual([]);
});

it("keeps the LEF's violations in their list for a caller that does not ask", () => {
  const planted = { cells: ['STAGGERED'], grid: 'M3 20 ( 120 100 ) ( * 300 )', options: { listsGivenApart: false } };
  expect(found(planted)).toEqual(['width M3', 'given offTrackOffset M2']);
});

it.each([
  [m3(100, 300, 120), []],
  [BENT, ['rectOnly']],
  [m3(100, 300, 130), ['onGridOnly']],
])('holds %s to RECTONLY and RIGHTWAYONGRIDONLY', (wire, rules) => {
  const more =
    'PROPERTY LEF58_RECTONLY "RECTONLY ;" ; PROPERTY LEF58_RIGHTWAYONGRIDONLY "RIGHTWAYONGRIDONLY ;" ; END M3';
  const { technology } = readLef([source(LIBRARY['tech.lef'].replace('END M3', more))]);
  const { design } = withRouting(readDef(source(coloredDef(wires(wire))), library), library);
  const { violations } = checkPlacement(design, { ...library, technology }, deck.rules);
  expect(violations.listed.map(({ rule }) => rule)).toEqual(rules);
});

it("names a violation's nets and its place", () => {
  const { conflicts } = verdictOn(coloredDef(wires(m3(100, 300, 120), m3(100, 343, 168))));
  expect(conflicts.listed).toMatchObject([{ nets: ['w0', 'w1'], where: [[108, 300, 180, 343].map(fromNm)] }]);
});

it('keeps nothing apart in a design without masks, unless it is asked to', () => {
  const text = coloredDef({ grid: 'M3 20 ( 120 100 ) ( * 300 )' }).replace(/MASK \d+/g, '');
  const counts = ({ violations, given }) => [violations.count, given.count];
  expect([counts(verdictOn(text)), counts(verdictOn(text, { listsGivenApart: true }))]).toEqual([
    [1, 0],
    [0, 1],
  ]);
});
