import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loadLibrary } from '../../src-main/api/load.ts';
import { areaOfFigure } from '../../src-main/formats/gds/figure.ts';
import { flattener } from '../../src-main/formats/gds/flatten.ts';
import { readGds } from '../../src-main/formats/gds/read.ts';
import { writeGds } from '../../src-main/formats/gds/write.ts';
import { readLayerMap, withResultLayers, writeLayerMap } from '../../src-main/formats/layer-map.ts';
import { rectsOf } from '../../src-main/model/cell.ts';
import { InputError } from '../../src-main/model/errors.ts';
import { union } from '../../src-main/model/region.ts';
import { inNm } from '../support/cells.ts';
import { cellLef, drawn, gds, macro, METAL, source, TECH } from '../support/files.ts';
import { data } from '../support/libraries.ts';
import { withShared } from '../support/outside.ts';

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

describe('ordinary GDSII gives the clean geometry, and is written back byte for byte', () => {
  it.each([
    ['a box, a text and a property', { TOP: [gds.box([10, 20, 30, 80]), gds.label([0, 0], 'odd')] }],
    ['a polygon in two records', { TOP: [gds.polygon([10, 20, 30, 20], [30, 80, 10, 80, 10, 20])] }],
    ['a flush path', { TOP: [gds.path([20, 20, 20, 80], 20, 0)] }],
    ['a round path, as square', { TOP: [gds.path([20, 30, 20, 70], 20, 1)] }],
    ['a square path', { TOP: [gds.path([20, 70, 20, 30], 20, 2)] }],
    ['a path with extensions', { TOP: [gds.path([20, 25, 20, 82], 20, 4, [5, -2])] }],
    ['a rotated reference', { TOP: [gds.ref('P', [30, 20], { angle: 90 })], P: [gds.rect([0, 0, 60, 20])] }],
    [
      'a mirrored, rotated one',
      { TOP: [gds.ref('P', [10, 20], { angle: 90, mirror: true })], P: [gds.rect([0, 0, 60, 20])] },
    ],
    [
      'a nested, magnified one',
      { TOP: [gds.ref('Q', [10, 0], { mag: 2 })], Q: [gds.ref('P', [0, 10])], P: [gds.rect([0, 0, 10, 30])] },
    ],
    ['an array', { TOP: [gds.array('P', 2, 3, [10, 20, 30, 20, 10, 80])], P: [gds.rect([0, 0, 10, 20])] }],
  ])('%s', (_, structures) => {
    const bytes = gds.library(structures);
    expect(areaOf(read(bytes))).toEqual([[10, 20, 30, 80]]);
    expect(copy(read(gzipSync(Buffer.concat([bytes, Buffer.alloc(300)]))))).toEqual(bytes);
  });

  it('joins files of different units on one that suits both', () => {
    const joined = read(
      copy(
        read(
          gds.library({ A: [gds.path([0, 0, 0, 7], 2, 2)] }, 0.25),
          gds.library({ B: [gds.rect([1, 2, 3, 4])] }, 0.1),
        ),
      ),
    );
    expect([areaOf(joined, 'A'), areaOf(joined, 'B')]).toEqual([[[-0.25, -0.25, 0.25, 2]], [[0.1, 0.2, 0.3, 0.4]]]);
  });
});

describe('bad GDSII names the file, the byte and the cause', () => {
  const good = gds.library({ TOP: [gds.rect([0, 0, 9, 9]), gds.ref('P', [0, 0])], P: [gds.path([0, 0, 0, 7], 2, 4)] });

  it('wherever it is cut off', () => {
    for (let end = 1; end < good.length; end++)
      expect(() => read(good.subarray(0, end))).toThrow(/^in\.gds: byte \d+: the file ends/);
  });

  it.each([
    [/empty/, ['']],
    [/byte 0: this is not GDSII/, ['VERSION 5.8 ;']],
    [/byte \d+: cell TOP places cell GONE/, [gds.library({ TOP: [gds.ref('GONE', [0, 0])] })]],
    [
      /byte \d+: cell P places TOP, which contains it/,
      [gds.library({ TOP: [gds.ref('P', [0, 0])], P: [gds.ref('TOP', [0, 0])] })],
    ],
    [
      /more than 1,000,000 shapes/,
      [gds.library({ TOP: [gds.array('P', 30000, 30000, [0, 0, 9, 0, 0, 9])], P: drawn() })],
    ],
    [/cell TOP is defined twice/, [good, gds.library({ TOP: [] })]],
  ])('%s', (message, files) => expect(() => areaOf(read(...files))).toThrow(message));

  it('or still gives a result, whichever byte is damaged', () => {
    fc.assert(
      fc.property(fc.nat(good.length - 1), fc.nat(255), (at, byte) => {
        try {
          const library = read(Buffer.from(good).fill(byte, at, at + 1));
          for (const name of library.structures.keys()) areaOf(library, name);
          copy(library);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      }),
      { numRuns: 3000 },
    );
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
    ['another unit', { INV: drawn(METAL, 4) }, { unit: 0.25 }],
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

  it('notes the cells that one has and the other lacks', () => {
    const { notes } = load({ INV: drawn(), EXTRA: drawn() }, { lef: macro('INV') + macro('BUF') });
    expect(notes).toEqual([expect.stringMatching(/without GDSII.*BUF/), expect.stringMatching(/without LEF.*EXTRA/)]);
  });

  it.each([
    [/^in\.gds: the LEF is scaled.*about 4x larger/, { INV: drawn() }, { unit: 0.25 }],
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

withShared('the public GDSII samples', () => {
  it('are written back byte for byte, up to their padding', () => {
    const names = readdirSync(data('format/klayout/gds'));
    expect(names.length).toBeGreaterThan(5);
    for (const name of names) {
      const bytes = readFileSync(data(`format/klayout/gds/${name}`));
      const written = copy(read(bytes));
      expect([
        name,
        written.equals(bytes.subarray(0, written.length)),
        bytes.subarray(written.length).some(Boolean),
      ]).toEqual([name, true, false]);
    }
  });
});
