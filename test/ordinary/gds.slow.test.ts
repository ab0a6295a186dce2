// Each kind of GDSII and of layer map gives the clean file's whole result, or a message that names the cause.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { groupBy, once, range } from '../../src-main/base/collections.ts';
import { areaOfFigure, layerKey } from '../../src-main/formats/gds/figure.ts';
import { flattener } from '../../src-main/formats/gds/flatten.ts';
import { readGds } from '../../src-main/formats/gds/read.ts';
import { longs, reals, RECORD, record, shorts, text } from '../../src-main/formats/gds/records.ts';
import { union } from '../../src-main/geometry/region.ts';
import { call } from '../support/call.ts';
import { cellLef, drawn, folderWith, gds, macro, METAL, ODD, readJson, source, TECH } from '../support/files.ts';
import { arrayOf, before, OTHER, replacing } from '../support/gds-records.ts';

const BAR = [12, 214, 84, 238];
const ALL = [...METAL, BAR];
const [A, Y, VSS, VDD] = METAL;
const CLEAN = gds.library({ ODD: drawn(ALL) });

/** The cell with some of its rectangles drawn in another way. */
const instead = (rects, elements, cells = {}) =>
  gds.library({ ODD: [...elements, ...drawn(ALL.filter((rect) => !rects.includes(rect)))], ...cells });

/** The outline of the lower rail, with a point on each of its units. */
const LONG_OUTLINE = [...range(24_001).flatMap((x) => [x, -1200]), 24_000, 1200, 0, 1200, 0, -1200];
const inRecords = (xy, points) =>
  range(Math.ceil(xy.length / 2 / points)).map((i) => xy.slice(2 * points * i, 2 * points * (i + 1)));
const fine = (rail) => gds.library({ ODD: [rail, ...drawn([A, Y, VDD, BAR], 100)] }, 0.01);

const WIRE = { W: [gds.rect([0, 0, 90, 24])] };
const TURNED = instead([A], [gds.ref('W', [36, 100], { angle: 90 })], WIRE);
const padded = (fill) => (one) => record(one.readUInt16BE(2), Buffer.concat([one.subarray(4), Buffer.from(fill)]));
const paddedNames = (fill) => replacing(replacing(TURNED, 'STRNAME', padded('\0\0')), 'SNAME', padded(fill));
const property = [shorts(OTHER.PROPATTR, 1), text(OTHER.PROPVALUE, 'net')];
const node = [record(RECORD.NODE), shorts(RECORD.LAYER, 19), shorts(OTHER.NODETYPE, 0)];
const node3 = Buffer.concat([...node, longs(RECORD.XY, [0, 0, 99, 0, 99, 99]), record(RECORD.ENDEL)]);

const KINDS = {
  gzip: gzipSync(CLEAN),
  'gzip of two members, padded': Buffer.concat([
    gzipSync(CLEAN.subarray(0, 99)),
    gzipSync(CLEAN.subarray(99)),
    Buffer.alloc(50),
  ]),
  'padding after ENDLIB': Buffer.concat([CLEAN, Buffer.alloc(2048 - CLEAN.length)]),
  'an odd length of rubbish after ENDLIB': Buffer.concat([CLEAN, CLEAN.subarray(70, 171)]),
  'names padded with NUL': paddedNames('\0'.repeat(30)),
  'rubbish after the NUL of a name': paddedNames('\0old'),
  'a flush path': instead([A], [gds.path([24, 100, 24, 190], 24, 0)]),
  'a flush path with a point just before its end': instead([A], [gds.path([24, 100, 24, 188, 24, 190], 24, 0)]),
  'a square path': instead([A], [gds.path([24, 178, 24, 112], 24, 2)]),
  'a path with extensions': instead([A], [gds.path([24, 105, 24, 192], 24, 4, [5, -2])]),
  'a rotated path of no length': instead([A], [gds.ref('W', [24, 110], { angle: 90 })], {
    W: [gds.path([0, 0], 24, 4, [10, 80])],
  }),
  'a path without PATHTYPE': replacing(instead([A], [gds.path([24, 100, 24, 190], 24, 0)]), 'PATHTYPE', () => []),
  'a path of absolute width': instead([A], [gds.path([24, 112, 24, 178], -24, 2)]),
  boxes: instead(ALL, ALL.map(gds.box)),
  'a polygon that is clockwise and not closed': instead([A], [gds.polygon([12, 100, 12, 190, 36, 190, 36, 100])]),
  'a polygon too large for one record': fine(gds.polygon(...inRecords(LONG_OUTLINE, 8191))),
  'a record of more than 32 KiB': fine(gds.polygon(LONG_OUTLINE.slice(0, 16_000).concat(LONG_OUTLINE.slice(-8)))),
  'a rotated reference': TURNED,
  'a negative angle': instead([A], [gds.ref('W', [12, 190], { angle: -90 })], WIRE),
  'an angle with rounding noise': instead([A], [gds.ref('W', [36, 100], { angle: 90.00000000000003 })], WIRE),
  'a mirrored reference': instead([A], [gds.ref('W', [12, 100], { angle: 90, mirror: true })], WIRE),
  'nested and magnified references': instead([A], [gds.ref('V', [12, 0], { mag: 2 })], {
    V: [gds.ref('W', [0, 95], { mirror: true })],
    W: [gds.rect([0, 0, 12, 45])],
  }),
  'an absolute angle that nothing turns': replacing(TURNED, 'STRANS', () => shorts(RECORD.STRANS, 6)),
  'an array': instead([A, Y], [gds.array('W', 2, 1, [12, 100, 108, 100, 12, 100])], { W: [gds.rect([0, 0, 24, 90])] }),
  'a rotated array': instead([A, Y], [arrayOf('W', 1, 2, [84, 100, 84, 999, -12, 100], { angle: 90 })], WIRE),
  'a skewed array': instead([VSS, VDD], [gds.array('W', 1, 2, [0, -12, 77, 33, 0, 564])], {
    W: [gds.rect([0, 0, 240, 24])],
  }),
  'a huge array of an empty cell': instead([], [gds.array('W', 30000, 30000, [0, 0, 9, 0, 0, 9])], { W: [] }),
  'properties and texts': before(instead([], [gds.label([24, 120], 'A')]), 'ENDEL', ...property),
  'ELFLAGS, PLEX and a NODE': before(instead([], [node3]), 'LAYER', shorts(OTHER.ELFLAGS, 0), longs(OTHER.PLEX, [1])),
  'optional records of the library and of a cell': before(
    replacing(CLEAN, 'STRNAME', (name) => [name, shorts(OTHER.STRCLASS, 0), ...property]),
    'UNITS',
    record(OTHER.REFLIBS, Buffer.alloc(88)),
    record(OTHER.FONTS, Buffer.alloc(176)),
    shorts(OTHER.GENERATIONS, 3),
    shorts(OTHER.FORMAT, 1),
    text(OTHER.MASK, '19 ; 0-63'),
    record(OTHER.ENDMASKS),
  ),
  'a cell that is defined twice, alike': Buffer.concat([
    CLEAN.subarray(0, -4),
    CLEAN.subarray(CLEAN.indexOf('\0\x1c\x05\x02')),
  ]),
  "KLayout's own notes": gds.library({ $$$CONTEXT_INFO$$$: [gds.ref('ODD', [0, 0])], ODD: drawn(ALL) }),
  'a database unit of 0.25 nm': gds.library({ ODD: drawn(ALL, 4) }, 0.25),
  'a database unit of 1 pm': gds.library({ ODD: drawn(ALL, 1000) }, 0.001),
  'a user unit that is not the micron': replacing(CLEAN, 'UNITS', () => reals(RECORD.UNITS, 1, 1e-9)),
};

/** The area on each layer of a written cell. */
function layersIn(path, name) {
  const library = readGds([source(readFileSync(path))]);
  const layers = groupBy(flattener(library)(library.structures.get(name)), layerKey);
  return Object.fromEntries(
    [...layers].map(([key, own]) => [key, union(own.flatMap((one) => areaOfFigure(one).rects))]),
  );
}

async function prepared(bytes, { lef = macro('ODD', ODD), name = 'in.gds', map = undefined } = {}) {
  const path = folderWith({ 'in.lef': TECH + cellLef(lef), [name]: bytes, ...(map && { 'in.map': map }) });
  const layerMap = map && path('in.map');
  await call('prepare', { lef: [path('in.lef')], gds: [path(name)], layerMap, out: path('out'), jobs: 1 });
  const texts = ['report.json', 'access.json', 'cells.lef', 'layers.map'].map((file) =>
    readFileSync(path(`out/${file}`), 'utf8').replaceAll(name, 'in.gds'),
  );
  const [report, access] = texts.slice(0, 2).map((json) => JSON.parse(json));
  return { report, access, texts: texts.slice(2), layers: layersIn(path('out/cells.gds'), 'ODD') };
}

async function decomposed(bytes) {
  const path = folderWith({ 'in.gds': bytes });
  const settings = { layer: '19/0', process: 'lele', distance: 40, jobs: 1 };
  await call('decompose', { gds: [path('in.gds')], out: path('out'), ...settings });
  return { report: readJson(path('out/report.json')), layers: layersIn(path('out/masks.gds'), 'ODD') };
}

const clean = { prepared: once(() => prepared(CLEAN)), decomposed: once(() => decomposed(CLEAN)) };

describe('ordinary GDSII', () => {
  it('is compared with a result that has masks and a conflict', async () => {
    const { report, layers } = await clean.prepared();
    expect(report).toMatchObject({ viewsDiffer: [], cells: [{ coloring: { nativeConflicts: 1 } }] });
    expect(Object.keys(layers)).toEqual(['19/0', '19/101', '19/102', '19/120']);
    expect(Object.keys((await clean.decomposed()).layers)).toEqual(expect.arrayContaining(['19/101', '19/102']));
  });

  it.for(Object.keys(KINDS))('%s: as a library', async (kind) =>
    expect(await prepared(KINDS[kind])).toEqual(await clean.prepared()),
  );

  it.for(Object.keys(KINDS))('%s: as a layout', async (kind) =>
    expect(await decomposed(KINDS[kind])).toEqual(await clean.decomposed()),
  );

  it('under any name, with spaces and accents', async () =>
    expect(await prepared(gzipSync(CLEAN), { name: 'mes cellules é (2).dat' })).toEqual(await clean.prepared()));

  it('a round path end counts as square in a library, and no mask is made of it', async () => {
    const round = instead([A], [gds.path([24, 112, 24, 178], 24, 1)]);
    expect(await prepared(round)).toEqual(await clean.prepared());
    await expect(decomposed(round)).rejects.toThrow(/in\.gds: byte \d+: cell ODD has a path with round ends/);
  });
});

describe('GDSII that does not go with its LEF', () => {
  it.for([0.25, 4])('is refused when drawn at a scale of %d', (scale) =>
    expect(prepared(gds.library({ ODD: drawn(ALL) }, scale))).rejects.toThrow(
      new RegExp(`in.gds: the LEF is scaled.*about 4x ${scale < 1 ? 'larger' : 'smaller'}`),
    ),
  );

  it('has the cells named that only one of the two has', async () => {
    const lef = macro('ODD', ODD) + macro('BUF');
    const { report, layers } = await prepared(gds.library({ ODD: drawn(ALL), EXTRA: drawn() }), { lef });
    const whole = await prepared(gds.library({ ODD: drawn(ALL), BUF: drawn() }), { lef });
    expect(report.notes).toEqual([
      expect.stringMatching(/without GDSII.*BUF/),
      expect.stringMatching(/without LEF.*EXTRA/),
    ]);
    expect([report.cells[0], layers]).toEqual([whole.report.cells[0], whole.layers]);
  });
});

describe('an ordinary layer map', () => {
  const MAP = '# Layers\nM1 drawing 19 0\nM1 mask1 19 31\nM1 mask2 19 32\nM2 drawing 44 0\n';
  const plain = once(() => prepared(CLEAN, { map: MAP }));
  const MAPS = {
    CRLF: MAP.replaceAll('\n', '\r\n'),
    'CR alone': MAP.replaceAll('\n', '\r'),
    'a byte-order mark': `\ufeff${MAP.slice(MAP.indexOf('M1'))}`,
    'UTF-16': Buffer.from(`\ufeff${MAP}`, 'utf16le'),
    tabs: MAP.replaceAll(' ', '\t').replaceAll('\n', '\t\n\t'),
    'no final newline': MAP.trim(),
    'Latin-1 in a comment': Buffer.from(MAP.replace('19 0', '19 0# 0,1 µm, métal'), 'latin1'),
    'UTF-8 in a comment': MAP.replace('Layers', '層 à 0,1 µm'),
    'lower case': MAP.toLowerCase(),
    'upper case': MAP.toUpperCase(),
    'a ; glued to a value': MAP.replaceAll('\n', ';\n'),
    'a comment after ;': `; M1 drawing 5 0\n${MAP}`,
    'a heading': `Name Purpose Layer Datatype\n${MAP}`,
    gzip: gzipSync(MAP),
    'slashes and no purpose': 'M1: 19/0\nM1 mask1 19/31\nM1 mask2 19 / 32\nM2 44/0\n',
    "Virtuoso's mask columns":
      'M1 drawing 19 31 mask1Color locked\nM1 drawing 19 32 mask2Color locked\nM1 drawing 19 0\nM2 drawing 44 0',
    'stream-out purposes':
      'M1 PIN 19 251\nM1 FILL:MASK:1 19 7\nM1 NET,LEFPIN 19,3 0\nM1 NET:MASK:1 19 31\nM1 NET:MASK:2 19 32\nNAME M1/PIN 19 251\nM2 NET 44 0',
  };

  it('decides where the masks go', async () =>
    expect(Object.keys((await plain()).layers)).toEqual(['19/0', '19/31', '19/32', '19/120']));

  it.for(Object.keys(MAPS))('with %s', async (kind) =>
    expect(await prepared(CLEAN, { map: MAPS[kind] })).toEqual(await plain()),
  );
});
