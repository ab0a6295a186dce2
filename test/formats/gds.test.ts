import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { range } from '../../src-main/base/collections.ts';
import { rectsOf } from '../../src-main/db/cell.ts';
import { areaOfFigure, rectFigure } from '../../src-main/formats/gds/figure.ts';
import { flattener } from '../../src-main/formats/gds/flatten.ts';
import { readGds } from '../../src-main/formats/gds/read.ts';
import { longs, record, RECORD, shorts } from '../../src-main/formats/gds/records.ts';
import { withResultLayers } from '../../src-main/formats/gds/result-layers.ts';
import { writeGds } from '../../src-main/formats/gds/write.ts';
import { writeLayerMap } from '../../src-main/formats/layer-map.ts';
import { readLayerMap } from '../../src-main/formats/read-layer-map.ts';
import type { Point } from '../../src-main/geometry/rect.ts';
import { union } from '../../src-main/geometry/region.ts';
import { loadLibrary } from '../../src-main/runtime/library/load.ts';
import { LayerReader } from '../../src-main/tools/masks/formats/layer-reader.ts';
import { inNm } from '../support/cells.ts';
import { cellLef, drawn, gds, macro, METAL, source, TECH } from '../support/files.ts';
import { before, recordsOf, replacing } from '../support/gds-records.ts';

const read = (...files) => readGds(files.map((bytes) => source(bytes, 'in.gds')));
const copy = (library) =>
  Buffer.from(
    writeGds(
      library,
      [...library.structures.values()].map((structure) => ({ structure })),
    ),
  );
const areaOf = (library, name = 'TOP') =>
  union(flattener(library)(library.structures.get(name)).flatMap((figure) => areaOfFigure(figure).rects)).map(inNm);

describe('written GDSII', () => {
  const withAdded = (library, add) =>
    Buffer.from(writeGds(library, [{ structure: library.structures.get('TOP'), add }]));
  const EMPTY = gds.library({ TOP: [] });
  const ON = { layer: 40_000, datatype: 65_535 };

  it('has all that was read, byte for byte', () => {
    const bytes = gds.library({ TOP: [gds.box([1, 2, 3, 4]), gds.label([0, 0], 'odd'), gds.ref('GONE', [0, 0])] });
    expect(copy(read(gzipSync(Buffer.concat([bytes, Buffer.alloc(300)]))))).toEqual(bytes);
  });

  it('joins files of different units on one that suits both', () => {
    const files = [
      gds.library({ A: [gds.path([0, 0, 0, 7], 2, 2)] }, 0.25),
      gds.library({ B: [gds.rect([1, 2, 3, 4])] }, 0.1),
    ];
    const joined = read(copy(read(...files)));
    expect([areaOf(joined, 'A'), areaOf(joined, 'B')]).toEqual([[[-0.25, -0.25, 0.25, 2]], [[0.1, 0.2, 0.3, 0.4]]]);
  });

  it("keeps KLayout's notes of the first file only, where they must stand", () => {
    const noted = (name) => gds.library({ $$$CONTEXT_INFO$$$: [gds.ref(name, [0, 0])], [name]: [] });
    expect([...read(copy(read(noted('A'), noted('B')))).structures.keys()]).toEqual(['$$$CONTEXT_INFO$$$', 'A', 'B']);
  });

  it.each([
    [8190, [65_532]],
    [8191, [65_532, 12]],
  ])('has a polygon of %d points in as few records as can be', (length, sizes) => {
    const points = range(length).map((i): Point => [400 * i, 400 * (i % 2)]);
    const bytes = withAdded(read(EMPTY), [{ ...ON, points }]);
    expect(recordsOf(bytes).flatMap((one) => (one.readUInt16BE(2) === RECORD.XY ? one.length : []))).toEqual(sizes);
    const library = read(bytes);
    expect(flattener(library)(library.structures.get('TOP'))).toEqual([{ ...ON, points: [...points, points[0]] }]);
  });

  it('takes more new figures in a cell than a call takes arguments', () => {
    const bytes = withAdded(read(EMPTY), Array(150_000).fill(rectFigure(ON, [0, 0, 400, 400])));
    expect(bytes.length).toBe(EMPTY.length + 150_000 * 64);
  });

  it('refuses a coordinate beyond 32 bits, new or old', () => {
    const message = /too large for the database unit of 0.0025 nm/;
    expect(() => withAdded(read(EMPTY), [rectFigure(ON, [0, 0, 1, 2 ** 31])])).toThrow(message);
    const wide = gds.library({ TOP: [gds.rect([0, 0, 9, 6_000_000])] });
    expect(() => withAdded(read(wide), [rectFigure(ON, [0, 0, 1, 1])])).toThrow(message);
  });

  it('refuses a name that no record can hold', () =>
    expect(() => writeGds(read(EMPTY), [], [{ name: 'x'.repeat(70_000), figures: [] }])).toThrow(/too long for GDSII/));
});

describe('bad GDSII names the file, the byte and the cause', () => {
  const good = gds.library({ TOP: [gds.rect([0, 0, 9, 9]), gds.ref('P', [0, 0])], P: [gds.path([0, 0, 0, 7], 2, 4)] });

  it('wherever it is cut off', () => {
    for (let end = 1; end < good.length; end++)
      expect(() => read(good.subarray(0, end))).toThrow(/^in\.gds: byte \d+: the file ends/);
  });

  const array = gds.library({ TOP: [gds.array('P', 1, 1, [0, 0, 9, 0, 0, 9])], P: drawn() });
  const over = (how, ...inner) => gds.library({ TOP: [gds.ref('P', [0, 0], how)], P: inner, Q: drawn() });
  const absolute = (flags) => replacing(gds.ref('Q', [0, 0]), 'STRANS', () => shorts(RECORD.STRANS, flags));

  it.each([
    [/byte 0: this is not GDSII/, ['VERSION 5.8 ;']],
    [/byte 0: this is not GDSII.*\nIt is OASIS/, ['%SEMI-OASIS\r\n']],
    [/a second library follows/, [Buffer.concat([good, Buffer.alloc(100), array])]],
    [/has two UNITS/, [replacing(good, 'UNITS', (one) => [one, one])]],
    [/the database unit, 0 nm, is out of range/, [gds.library({}, 0)]],
    [/a cell begins without a name/, [gds.library({ '': [] })]],
    [/4 bytes of data where 2 are needed/, [replacing(good, 'LAYER', () => longs(0x0d03, [19]))]],
    [/data of type 2 where type 3 is needed/, [replacing(good, 'XY', (one) => record(0x1002, one.subarray(4)))]],
    [/\(BOUNDARY\) in cell TOP has no DATATYPE/, [replacing(good, 'DATATYPE', () => [])]],
    [/has two LAYER records/, [before(good, 'LAYER', shorts(RECORD.LAYER, 5))]],
    [/does not belong there \(COLROW\)/, [before(good, 'SNAME', shorts(RECORD.COLROW, 2, 2))]],
    [/has no end/, [replacing(good, 'ENDEL', () => [])]],
    [/has ends of type 3/, [gds.library({ TOP: [gds.path([0, 0, 0, 7], 2, 3)] })]],
    [/\(AREF\) in cell TOP has no COLROW/, [replacing(array, 'COLROW', () => [])]],
    [/has no rows or no columns/, [replacing(array, 'COLROW', () => shorts(RECORD.COLROW, 0, 1))]],
    [/has a magnification of 0/, [over({ mag: 0 })]],
    [/has a magnification of -1/, [over({ mag: -1 })]],
    [/magnifies shapes more than 1,000,000 times/, [over({ mag: 2000 }, gds.ref('Q', [0, 0], { mag: 2000 }))]],
    [/TOP magnifies P, which has an absolute width/, [over({ mag: 2 }, gds.path([0, 0, 0, 7], -2, 0))]],
    [/TOP magnifies P, which has an absolute width or magnification/, [over({ mag: 2 }, absolute(4))]],
    [/TOP turns or mirrors P, which has an absolute angle/, [over({ angle: 90 }, absolute(2))]],
    [/cell TOP places cell GONE/, [gds.library({ TOP: [gds.ref('GONE', [0, 0])] })]],
    [/cell P places TOP, which contains it/, [over({}, gds.ref('TOP', [0, 0]))]],
    [/cell TOP is defined twice/, [good, gds.library({ TOP: [] })]],
  ])('%s', (message, files) => {
    const asLayer = () => {
      const reader = new LayerReader(
        files.map((bytes) => source(bytes, 'in.gds')),
        [{ layer: 19, datatype: 0 }],
      );
      return reader.rects(reader.top('TOP'));
    };
    for (const reading of [() => areaOf(read(...files)), asLayer]) {
      expect(reading).toThrow(message);
      expect(reading).toThrow(/^in\.gds: byte \d+: /);
    }
  });
});

describe('GDSII beside its LEF', () => {
  const load = (structures, { lef = macro('INV'), map = undefined, unit = 1 } = {}) =>
    loadLibrary({
      lef: [source(TECH), source(cellLef(lef))],
      gds: [source(gds.library(structures, unit), 'in.gds')],
      rules: 'auto',
      layerMap: map && source(map, 'in.map'),
    });
  const metalOf = (loaded) => union(rectsOf(loaded.library.cells[0].layout)).map(inNm);
  const moved = (dx, dy) => METAL.map(([x0, y0, x1, y1]) => [x0 + dx, y0 + dy, x1 + dx, y1 + dy]);

  it('has its layers found by their shapes, past outlines and pin markers', () => {
    const { layouts } = load({
      INV: [
        gds.rect([-20, -20, 260, 320], [1, 0]),
        gds.rect(METAL[0], [5, 2]),
        ...METAL.map((corners) => gds.rect(corners, [67, 20])),
      ],
    });
    expect(layouts.map[0]).toMatchObject({ name: 'M1', drawn: { layer: 67, datatype: 20 }, origin: 'matched' });
  });

  it.each([
    [
      'a FOREIGN name and offset',
      { other: drawn(moved(20, 30)) },
      { lef: macro('INV', { extra: 'FOREIGN other 0.02 0.03 ;\n' }) },
    ],
    ['masks and nothing drawn', { INV: METAL.map((corners, i) => gds.rect(corners, [19, 101 + (i % 2)])) }, {}],
    ['a map file', { INV: drawn() }, { map: '# layers\r\nm1 pin 19 251\r\nm1 drawing 19 0\r\n' }],
  ])('lines up under %s', (_, structures, options) => expect(metalOf(load(structures, options))).toEqual(union(METAL)));

  it('lines up whether or not ORIGIN is meant to move it', () => {
    const lef = macro('INV').replace('ORIGIN 0 0', 'ORIGIN 0.01 0.02');
    for (const rects of [METAL, moved(10, 20)])
      expect(metalOf(load({ INV: drawn(rects) }, { lef }))).toEqual(union(moved(10, 20)));
  });

  it('reads the wires on every number that the map gives them, and notes other shapes', () => {
    const map = 'M1 NET 19 0\nM1 SPNET 19 4\nM1 FILL 19 5\nM1 PIN 19 6';
    const others = [gds.rect(METAL[3], [19, 4]), gds.rect([100, 100, 120, 120], [19, 5]), gds.rect(METAL[0], [19, 6])];
    const loaded = load({ INV: [...drawn(METAL.slice(0, 3)), ...others] }, { map });
    expect(metalOf(loaded)).toEqual(union(METAL));
    expect(loaded.notes).toEqual([expect.stringMatching(/^Not taken for metal of M1: "fill" on 19\/5 \(in.map:3\)\./)]);
  });

  it.each([
    [
      /^in\.gds: byte \d+: cell INV has a shape on M1 off every grid/,
      { INV: [...drawn(), gds.array('P', 3, 1, [100, 50, 200, 50, 100, 50])], P: [gds.rect([0, 0, 9, 9])] },
      {},
    ],
    [/^in\.map:1: cannot read/, { INV: drawn() }, { map: 'M1 drawing 19 0 M2 drawing 20 0' }],
    [/^in\.map:2: cannot read/, { INV: drawn() }, { map: 'M1 19 0\npoly drawing' }],
    [/^in\.gds: it holds none of the LEF's cells/, { BUF: drawn() }, {}],
    [/^in\.gds: no layer in it matches the LEF's shapes on M1/, { INV: [gds.rect([-20, -20, 260, 320])] }, {}],
    [/^in\.map: it puts M1 on 20\/0/, { INV: drawn() }, { map: 'M1 20/0' }],
    [/^in\.map:2: cannot read/, { INV: drawn() }, { map: 'M1 19 0\nM2 drawing' }],
  ])('is refused: %s', (message, structures, options) => expect(() => load(structures, options)).toThrow(message));

  it('keeps the masks of two layers with one number apart, and reads its own map', () => {
    const map = withResultLayers(readLayerMap(source('li1 NET,PIN 67 20\nmcon VIA 67 44')), ['li1', 'mcon']);
    const masksOf = (layers) => layers.map(({ masks }) => masks.slice(0, 2).map(({ datatype }) => datatype));
    expect(masksOf(map)).toEqual([
      [101, 102],
      [201, 202],
    ]);
    expect(masksOf(readLayerMap(source(writeLayerMap(map))))).toEqual(masksOf(map));
  });
});
