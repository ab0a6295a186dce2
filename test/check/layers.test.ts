// The geometry of the layer check, against a look at each square of a small grid; and the LEF's rules, each at its limit.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range, unique } from '../../src-main/base/collections.ts';
import { LayerLayout } from '../../src-main/check/layout/layer.ts';
import { checkStack, uncheckedRules } from '../../src-main/check/layout/stack.ts';
import { rect } from '../support/cells.ts';
import { read } from '../support/lef.ts';
import { runs } from '../support/runs.ts';

const technologyOf = (metal, cut = '', head = '') =>
  read(`${head}
LAYER M1 TYPE ROUTING ; WIDTH 0.01 ; ${metal} END M1
LAYER V1 TYPE CUT ; ${cut} END V1
LAYER M2 TYPE ROUTING ; WIDTH 0.01 ; END M2
LAYER V2 TYPE CUT ; END V2`).technology;

/** Shapes are corners in nm, and then a net if they share one. */
const broken = (technology, shapes) =>
  unique(
    [
      ...checkStack(technology, ({ name }) =>
        (shapes[name] ?? []).map((own, i) => ({ rect: rect(...own.slice(0, 4)), net: own[4] ?? -1 - i })),
      ),
    ].flatMap(({ violations }) => violations.map(({ rule }) => rule)),
  );

describe('on a grid', () => {
  const SIZE = 14;
  const side = fc.integer({ min: 0, max: 8 });
  const length = fc.integer({ min: 1, max: 6 });
  const layouts = fc.array(
    fc.tuple(side, side, length, length).map(([x, y, w, h]) => [x, y, x + w, y + h]),
    { minLength: 1, maxLength: 7 },
  );
  const squares = (rects) => (x, y) => rects.some((r) => r[0] <= x && x < r[2] && r[1] <= y && y < r[3]);

  it('the shapes are just the rectangles that cannot grow', () =>
    fc.assert(
      fc.property(layouts, (rects) => {
        const isMetal = squares(rects);
        const fits = ([x0, y0, x1, y1]) =>
          range(x1 - x0).every((i) => range(y1 - y0).every((j) => isMetal(x0 + i, y0 + j)));
        const spans = range(SIZE).flatMap((lo) => range(SIZE - lo).map((more) => [lo, lo + more + 1]));
        const maximal = spans
          .flatMap(([x0, x1]) => spans.map(([y0, y1]) => [x0, y0, x1, y1]))
          .filter((r) => isMetal(r[0], r[1]) && fits(r))
          .filter((r) => [-1, -1, 1, 1].every((step, i) => !fits(r.with(i, r[i] + step))));
        const boxes = rects.map((rect) => ({ rect, net: 0 }));
        const { shapes } = new LayerLayout(technologyOf('').layers[0], 'euclidean', boxes);
        expect(shapes.map(String).sort()).toEqual(maximal.map(String).sort());
      }),
      { numRuns: 60 },
    ));

  it('spacing is broken just where two squares are near with none between them', () => {
    const technology = technologyOf('SPACING 0.025 ;');
    fc.assert(
      fc.property(layouts, (rects) => {
        const isMetal = squares(rects);
        const gapFrom = (x, y, dx, dy) => {
          const box = range(dx + 1).flatMap((i) => range(Math.abs(dy) + 1).map((j) => [x + i, y + j * Math.sign(dy)]));
          const gap = Math.hypot(Math.max(0, dx - 1), Math.max(0, Math.abs(dy) - 1));
          return gap > 0 && gap < 2.5 && isMetal(x + dx, y + dy) && box.filter((at) => isMetal(...at)).length === 2;
        };
        const isNear = range(SIZE).some((x) =>
          range(SIZE).some(
            (y) => isMetal(x, y) && range(4).some((dx) => range(7).some((dy) => gapFrom(x, y, dx, dy - 3))),
          ),
        );
        const M1 = rects.map((own) => own.map((at) => 10 * at));
        expect(broken(technology, { M1 }).includes('spacing')).toBe(isNear);
      }),
      { numRuns: runs(500, 1000) },
    );
  });
});

const wide = [0, 0, 200, 60];
const [end, pad] = [
  [0, 0, 100, 10],
  [-50, -50, 150, 150],
];
const cuts = (...V1) => ({ V1, M1: [pad], M2: [pad] });
const cut = (x, y, net?) => [x, y, x + 10, y + 10, net];

it.each([
  [
    'SPACING 0.01 ; SPACING 0.03 RANGE 0.06 1 ;',
    'spacing',
    [wide, [0, 89, 200, 99]],
    [
      [0, 0, 200, 59],
      [0, 89, 200, 99],
    ],
  ],
  [
    'SPACINGTABLE PARALLELRUNLENGTH 0 0.1 WIDTH 0 0.01 0.01 WIDTH 0.05 0.01 0.03 ;',
    'spacing',
    [wide, [99, 80, 300, 90]],
    [wide, [100, 80, 300, 90]],
  ],
  [
    'SPACINGTABLE PARALLELRUNLENGTH 0 WIDTH 0 0.01 WIDTH 0.05 0.03 ;',
    'spacing',
    [
      [0, 0, 200, 30],
      [0, 30, 200, 51],
      [0, 70, 200, 80],
    ],
    [
      [0, 1, 200, 51],
      [0, 70, 200, 80],
    ],
  ],
  [
    'SPACINGTABLE TWOWIDTHS WIDTH 0 0.01 0.02 WIDTH 0.05 0.02 0.04 ;',
    'spacing',
    [wide, [0, 99, 200, 160]],
    [wide, [0, 80, 200, 130]],
  ],
  [
    'SPACING 0.02 ; SPACING 0.01 SAMENET ;',
    'spacing',
    [end, [0, 25, 100, 35]],
    [
      [...end, 1],
      [0, 25, 100, 35, 1],
    ],
  ],
  ['SPACING 0.03 ENDOFLINE 0.011 WITHIN 0.005 ;', 'lineEnd', [end, [129, 14, 200, 60]], [end, [129, 15, 200, 60]]],
  ['SPACING 0.03 ENDOFLINE 0.011 WITHIN 0.02 ;', 'lineEnd', [end, [101, 20, 200, 60]], [end, [0, 20, 200, 60]]],
  [
    'SPACING 0.03 ENDOFLINE 0.011 WITHIN 0 PARALLELEDGE 0.02 WITHIN 0.02 ;',
    'lineEnd',
    [end, [120, -9, 200, 19], [0, 29, 81, 60]],
    [end, [120, -9, 200, 19], [0, 29, 80, 60]],
  ],
  [
    'PROPERTY LEF58_SPACING "SPACING 0.02 ENDOFLINE 0.011 WITHIN 0 ENDTOEND 0.04 ;" ;',
    'lineEnd',
    [end, [139, 0, 200, 10]],
    [end, [139, 0, 200, 11]],
  ],
  [
    'PROPERTY LEF58_EOLKEEPOUT "EOLKEEPOUT 0.011 EXTENSION 0 0.02 0.03 CORNERONLY ;" ;',
    'lineEndKeepOut',
    [end, [-200, 20, 129, 60]],
    [end, [-200, 20, 130, 60]],
  ],
  ['MINWIDTH 0.008 ;', 'width', [[0, 0, 100, 7]], [[0, 0, 100, 8]]],
  ['AREA 0.002 ; MINSIZE 0.03 0.03 ;', 'area', [[0, 0, 29, 40]], [[0, 0, 30, 30]]],
  ['AREA 0.002 ;', 'area', [end, [0, 0, 10, 109]], [end, [0, 0, 10, 110]]],
])('the metal rule %s', (text, rule, bad, good) =>
  expect([bad, good].map((M1) => broken(technologyOf(text), { M1 }))).toEqual([[rule], []]),
);

it('measures between corners as CLEARANCEMEASURE says', () => {
  const M1 = [wide, [215, 75, 300, 150]];
  const by = (measure) => broken(technologyOf('SPACING 0.02 ;', '', `CLEARANCEMEASURE ${measure} ;`), { M1 });
  expect([by('MAXXY'), by('EUCLIDEAN')]).toEqual([['spacing'], []]);
});

it.each([
  ['SPACING 0.03 CENTERTOCENTER ;', 'cutSpacing', cuts(cut(0, 0), cut(29, 0)), cuts(cut(0, 0), cut(30, 0))],
  [
    'SPACING 0.03 ; SPACING 0.01 SAMENET ;',
    'cutSpacing',
    cuts(cut(0, 0), cut(25, 0)),
    cuts(cut(0, 0, 1), cut(25, 0, 1)),
  ],
  [
    'SPACING 0.03 ADJACENTCUTS 2 WITHIN 0.03 ;',
    'cutSpacing',
    cuts(cut(0, 0), cut(30, 0), cut(60, 0)),
    cuts(cut(0, 0), cut(30, 0)),
  ],
  ['SPACING 0.03 PARALLELOVERLAP ;', 'cutSpacing', cuts(cut(0, 0), cut(25, 9)), cuts(cut(0, 0), cut(25, 10))],
  [
    'SPACING 0.03 LAYER V2 STACK ;',
    'cutSpacing',
    { ...cuts(cut(0, 0, 1)), V2: [cut(20, 0, 1)] },
    { ...cuts(cut(0, 0, 1)), V2: [cut(0, 0, 1)] },
  ],
  [
    'PROPERTY LEF58_SPACINGTABLE "SPACINGTABLE DEFAULT 0.03 CUTCLASS A A - - ;" ;',
    'cutSpacing',
    cuts(cut(0, 0), cut(39, 0)),
    cuts(cut(0, 0), cut(40, 0)),
  ],
  [
    'ENCLOSURE ABOVE 0.02 0 ; ENCLOSURE ABOVE 0.01 0.01 ;',
    'enclosure',
    cuts(cut(-41, -41)),
    cuts(cut(-40, -40), cut(-50, 50)),
  ],
  [
    'ENCLOSURE 0 0 ; ENCLOSURE 0.01 0.01 WIDTH 0.2 ;',
    'enclosure',
    cuts(cut(-45, 0)),
    { V1: [cut(0, 0)], M1: [end], M2: [end] },
  ],
])('the cut rule %s', (text, rule, bad, good) =>
  expect([bad, good].map((shapes) => broken(technologyOf('', text), shapes))).toEqual([[rule], []]),
);

it('names the rules that it does not know whole, of the layers in use, and applies no part of them', () => {
  const technology = technologyOf(
    'MINSTEP 0.01 ; SPACING 0.05 NOTCHLENGTH 0.1 ; RESISTANCE RPERSQ 1 ;',
    'ARRAYSPACING CUTSPACING 0.1 ;',
  );
  expect(broken(technology, { M1: [end, [0, 25, 100, 35]] })).toEqual([]);
  expect(uncheckedRules(technology, new Set(['M1']))).toEqual([
    expect.stringMatching(/: MINSTEP on M1; SPACING on M1\.$/),
  ]);
  expect(uncheckedRules(technology, new Set(['M2']))).toEqual([]);
});
