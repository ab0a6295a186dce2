// GDSII beside a LEF, where every layer is flattened, and alone, where only the chosen one is.
import { range } from '../../../src-main/base/collections.ts';
import { cellLef, drawn, gds, macro, TECH } from '../../support/files.ts';

const DOT = gds.rect([0, 0, 20, 20]);
const WELL = gds.rect([0, 0, 20, 20], [1, 0]);
const ORIGIN = [0, 0];

const grid = (name, columns, rows) => gds.array(name, columns, rows, [0, 0, 200 * columns, 0, 0, 200 * rows]);
const named = (prefix, count, elementsOf) => Object.fromEntries(range(count).map((i) => [prefix + i, elementsOf(i)]));

/** C0 places C1 so many times, and so on down to the last, which holds `leaf`. */
const chain = (depth, times, leaf) =>
  named('C', depth + 1, (i) => (i < depth ? Array(times).fill(gds.ref(`C${i + 1}`, ORIGIN)) : leaf));

/** Each of `macros` has its metal and `more`. */
function asLibrary(put, more, cells = {}, macros = ['INV']) {
  const own = Buffer.concat([...drawn(), ...more]);
  const bytes = gds.library({ ...Object.fromEntries(macros.map((name) => [name, [own]])), ...cells });
  const lef = put('in.lef', TECH + cellLef(macros.map((name) => macro(name)).join('')));
  return ['prepare', '--lef', lef, '--gds', put('in.gds', bytes), '--out', put('out'), '--jobs', '1'];
}

const asLayout = (put, elements, cells = {}) => [
  ...['decompose', '--process', 'lele', '--layer', '19/0', '--distance', '40', '--top', 'TOP', '--jobs', '1'],
  ...['--gds', put('in.gds', gds.library({ TOP: [Buffer.concat(elements)], ...cells })), '--out', put('out')],
];

const inBoth = (name, refusal, make) =>
  Object.entries({ library: asLibrary, layout: asLayout }).map(([use, argsOf]) => ({
    name: `gds: ${name}, in a ${use}`,
    refusal,
    args: (put, scale) => argsOf(put, ...(make(scale, use === 'library' ? WELL : DOT) as [Buffer[]])),
  }));

/** A comb whose teeth all differ in length, in records of 8,000 points. */
function comb(points, layer) {
  const teeth = range(points / 4).flatMap((i) => [
    100 * i,
    100 + i,
    100 * i + 50,
    100 + i,
    100 * i + 50,
    50,
    100 * i + 100,
    50,
  ]);
  const xy = [0, 0, ...teeth, 25 * points, 0, 0, 0];
  const bytes = gds.polygon(...range(Math.ceil(xy.length / 16_000)).map((i) => xy.slice(16_000 * i, 16_000 * (i + 1))));
  return Buffer.concat([layer.subarray(0, 16), bytes.subarray(16)]);
}

const withSpecks = (put, rows) =>
  asLibrary(put, [gds.array('P', 50, rows, [0, 400, 2500, 400, 0, 400 + 50 * rows])], { P: [gds.rect([0, 0, 1, 1])] });

const top = [gds.ref('C0', ORIGIN)];

export default [
  {
    name: 'gds: 5,000,001 elements',
    refusal: /more than 5,000,000 cells and elements/,
    args: (put) => asLibrary(put, [], { MANY: [Buffer.alloc(5_000_001 * DOT.length, DOT)] }),
  },
  ...inBoth('references 20,000 deep', /a chain of more than 256 references/, () => [top, chain(20_000, 1, [DOT])]),
  ...inBoth('a circle of references', /C9 places C0, which contains it/, () => [top, chain(9, 2, top)]),
  ...inBoth('references that double 60 times', /flattens to more than/, () => [top, chain(60, 2, [DOT])]),
  ...inBoth('an array of a billion', /flattens to more than/, () => [[grid('P', 32_767, 32_767)], { P: [DOT] }]),
  ...inBoth('many arrays, each below the limit', /flattens to more than/, () => [
    Array(50).fill(grid('P', 900, 900)),
    { P: [DOT] },
  ]),
  ...inBoth('an array of long chains', /more than [\d,]+ placed cells/, () => [
    [grid('C0', 900, 900)],
    chain(200, 1, [DOT]),
  ]),
  ...inBoth('a polygon of 200,000 points', /more than 100,000 points/, (_, shape) => [[comb(200_000, shape)]]),
  {
    name: 'gds: 20,000 shapes of metal in a standard cell',
    refusal: /more than 10,000 rectangles on M1/,
    args: (put) => withSpecks(put, 400),
  },
  {
    name: 'gds: an array in each cell of a library',
    refusal: /takes the flattened library to more than 20,000,000 points/,
    args: (put) =>
      asLibrary(
        put,
        [grid('P', 900, 900)],
        { P: [WELL] },
        range(100).map((i) => `INV${i}`),
      ),
  },

  ...inBoth('cells', undefined, (scale, shape) => [[shape], named('C', 40_000 * scale, () => [WELL])]),
  ...inBoth('elements', undefined, (scale, shape) => [[shape], { OTHER: [Buffer.alloc(64 * 200_000 * scale, WELL)] }]),
  ...inBoth('references', undefined, (scale, shape) => [
    range(10_000 * scale).map((i) => gds.ref('P', [200 * (i % 300), 200 * Math.floor(i / 300)])),
    { P: [shape] },
  ]),
  ...inBoth('the size of an array', undefined, (scale, shape) => [[grid('P', 200, 100 * scale)], { P: [shape] }]),
  ...inBoth('the points of a polygon', undefined, (scale, shape) => [[comb(9000 * scale, shape)]]),
  ...inBoth('layers', undefined, (scale, shape) => [
    [shape, ...range(6000 * scale).map((i) => gds.rect([0, 0, 20, 20], [300 + i, i % 200]))],
  ]),
  ...inBoth('empty cells that double at each level', undefined, (scale, shape) => [
    [shape, ...top],
    chain(25 * scale, 2, []),
  ]),
  {
    name: 'gds: other layers that double at each level, in a layout',
    args: (put, scale) => asLayout(put, [DOT, ...top], chain(25 * scale, 2, [WELL])),
  },
  { name: 'gds: the metal of one cell, in a library', args: (put, scale) => withSpecks(put, 9 * scale) },
];
