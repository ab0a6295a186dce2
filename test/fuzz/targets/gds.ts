// GDSII as deep as it is used: flattened on all layers, read as one layer's rectangles, and written in a finer unit.
import assert from 'node:assert/strict';
import { InputError } from '../../../src-main/base/errors.ts';
import { areaOfFigure, layerKey } from '../../../src-main/formats/gds/figure.ts';
import { flattener } from '../../../src-main/formats/gds/flatten.ts';
import { readGds } from '../../../src-main/formats/gds/read.ts';
import { longs, reals, record, RECORD, shorts } from '../../../src-main/formats/gds/records.ts';
import { writeGds } from '../../../src-main/formats/gds/write.ts';
import { LayerReader } from '../../../src-main/tools/masks/formats/layer-reader.ts';
import { gds, source } from '../../support/files.ts';
import { arrayOf, before, OTHER, recordsOf } from '../../support/gds-records.ts';
import { naiveFigures } from '../../support/naive-gds.ts';
import { below, BYTE_MUTATIONS, oneOf } from '../mutate.ts';

const FINER = source(gds.library({}, 0.05));

const seeds = [
  gds.library({
    TOP: [gds.ref('MID', [5, -7], { angle: 90, mirror: true }), gds.label([1, 2], 'A'), gds.rect([0, 0, 9, 9], [7, 3])],
    MID: [arrayOf('LEAF', 2, 3, [0, 0, 80, 4, -6, 90], { angle: 270, mag: 2 }), gds.box([1, 2, 30, 40])],
    LEAF: [gds.rect([0, 0, 10, 20]), gds.path([0, 0, 0, 30, 20, 30], 4, 4, [1, 3])],
  }),
  before(
    gds.library(
      {
        A: [gds.polygon([0, 0, 40, 0, 40, 8], [8, 8, 8, 50, 0, 50, 0, 0]), gds.path([0, 70, 50, 70], 6, 2)],
        B: [gds.path([0, 0, 9, 9], -2, 1), gds.ref('A', [3, 3], { angle: 30 }), gds.path([0, 0, 0, 9], 2, 0)],
      },
      0.25,
    ),
    'LAYER',
    shorts(OTHER.ELFLAGS, 0),
  ),
];

/** Changes one record, and keeps its length true. */
const atRecord = (change) => (bytes, random) => {
  const records = recordsOf(bytes);
  if (records.length === 0) return bytes;
  const i = below(random, records.length);
  return Buffer.concat(records.toSpliced(i, 1, ...change(records[i], random, () => oneOf(random, records))));
};

const codeOf = (one) => one.readUInt16BE(2);
const ODD_SHORTS = [0, 1, 2, 3, 4, 6, 19, 0x7fff, 0x8000, 0x8006, 0xffff];
const ODD_LONGS = [0, 1, -1, -4, 7, 2 ** 31 - 1, -(2 ** 31)];
const ODD_REALS = [0, -1, 0.5, 1 / 3, 3, 45, 180, 450, 1e-9, 1e-70, 1e70];

function oddValue(one, random) {
  const [size, encode, values] = [
    [2, shorts, ODD_SHORTS],
    [4, (code, value) => longs(code, [value]), ODD_LONGS],
    [8, reals, ODD_REALS],
  ][[0, 0, 0, 1, 1, 2][one[3]] ?? 0] as [number, typeof shorts, number[]];
  const copy = Buffer.from(one);
  if (one.length >= 4 + size)
    encode(0, oneOf(random, values)).copy(copy, 4 + size * below(random, (one.length - 4) / size), 4);
  return [copy];
}

const changes = [
  ...BYTE_MUTATIONS,
  atRecord(() => []),
  atRecord((one) => [one, one]),
  atRecord((one, _, another) => [another(), one]),
  atRecord((_, __, another) => [another()]),
  atRecord((one, random) => [record(oneOf(random, Object.values({ ...RECORD, ...OTHER })), one.subarray(4))]),
  atRecord((one, random) => [record((codeOf(one) & 0xff00) | below(random, 7), one.subarray(4))]),
  atRecord((one, random) => [record(codeOf(one), one.subarray(4, 4 + 2 * below(random, one.length / 2)))]),
  atRecord((one, random) => [
    record(codeOf(one), Buffer.concat([Buffer.alloc(2 << below(random, 3)), one.subarray(4)])),
  ]),
  atRecord((one) => [one[2] === RECORD.COLROW >> 8 ? shorts(RECORD.COLROW, 0xffff, 0x7fff) : one]),
  ...Array(6).fill(atRecord(oddValue)),
];

/** An array that is large but allowed takes seconds, and is a case of test/limits/. */
const isSlow = (one) => {
  const count = one[2] === RECORD.COLROW >> 8 && one.length === 8 ? one.readUInt16BE(4) * one.readUInt16BE(6) : 0;
  return count > 1000 && count < 1_000_000;
};

const mutations = changes.map((change) => (bytes, random) => {
  const mutant = change(bytes, random);
  return recordsOf(mutant).some(isSlow) ? bytes : mutant;
});

/** Undefined where Sidewall declines with a message. */
function unlessRefused(work) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

function read(file) {
  const library = readGds([file]);
  const flatten = flattener(library);
  const reader = new LayerReader([file], [{ layer: 19, datatype: 0 }]);
  const cells = [...library.structures.values()].map((structure) => ({
    figures: flatten(structure),
    rects: unlessRefused(() => reader.rects(reader.gds.structures.get(structure.name)!)[0]),
  }));
  const rewrites = [...library.structures.values()].map((structure) => ({ structure }));
  return { cells, written: unlessRefused(() => writeGds(readGds([file, FINER]), rewrites)) };
}

const numbersOf = ({ layer, datatype, points, path }) => [
  layer,
  datatype,
  ...points.flat(),
  ...(path ? [path.type, path.width, ...path.extensions] : []),
];

function assertNear(ours, theirs) {
  assert.equal(ours.length, theirs.length);
  // An angle within a billionth of a right one is read as that.
  const slack = 0.01 + 1e-9 * theirs.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const wrong = ours.findIndex((value, i) => !(Math.abs(value - theirs[i]) <= slack));
  assert.equal(wrong, -1, `${ours[wrong]} is not ${theirs[wrong]}`);
}

/** The area and its first moments, which do not depend on how each figure is cut into rectangles. */
function assertSameArea(ours, theirs) {
  const moments = (rects) => {
    const sums = [0, 0, 0];
    for (const [x0, y0, x1, y1] of rects)
      [1, x0 + x1, y0 + y1].forEach((arm, i) => (sums[i] += arm * (x1 - x0) * (y1 - y0)));
    return sums;
  };
  const scales = moments(theirs.map(([x0, y0, x1, y1]) => [0, 0, x1 - x0, y1 - y0]))[0];
  const reach = theirs.reduce((most, rect) => Math.max(most, ...rect.map(Math.abs)), 1);
  const expected = moments(theirs);
  moments(ours).forEach((sum, i) => assert.ok(Math.abs(sum - expected[i]) <= 1e-7 * scales * (i ? reach : 1)));
}

function verify({ cells, written }, { bytes }) {
  const expected = naiveFigures(bytes);
  const flat = (all) => all.flatMap((figures) => [figures.length, ...figures.flatMap(numbersOf)]);
  assertNear(flat(cells.map(({ figures }) => figures)), flat(expected));
  if (written) assertNear(flat(naiveFigures(Buffer.from(written))), flat(expected));
  for (const { figures, rects } of cells) {
    const own = figures.filter((figure) => layerKey(figure) === '19/0');
    if (rects)
      assertSameArea(
        rects,
        own.flatMap((figure) => areaOfFigure(figure).rects),
      );
  }
}

export default { name: 'gds', seeds, mutations, read, verify };
