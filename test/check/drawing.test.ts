import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range } from '../../src-main/base/collections.ts';
import { fromNm } from '../../src-main/base/units.ts';
import { checkDrawing } from '../../src-main/check/edit/drawing.ts';
import { boxesOf, editBetween } from '../../src-main/db/edit.ts';
import { drawnBox, moveBoxes, stretchBox } from '../../src-main/db/reshape.ts';
import { deviceLayers } from '../../src-main/formats/gds/devices.ts';
import { resource } from '../../src-main/formats/rules/presets.ts';
import { loadLibrary } from '../../src-main/runtime/library/load.ts';
import { runs } from '../support/runs.ts';

const LAYERS = ['M1', 'V1', 'M2'];
const demo = (name) => resource(`demo/${name}`);
const { library, layouts, deck } = loadLibrary({
  lef: [demo('tech.lef'), demo('cells.lef')],
  gds: [demo('cells.gds')],
  rules: 'auto',
});
const terms = { rules: deck.rules, technology: library.technology, contacts: [] };
const nm = (...rect) => rect.map(fromNm);

function violations(name, change) {
  const cell = library.cells.find((other) => other.name === name);
  const boxes = boxesOf(cell, LAYERS);
  const at = (...rect) => boxes.find((box) => String(box.rect) === String(nm(...rect)));
  const contacts = deviceLayers(layouts, 'M1', name).find(({ isContact }) => isContact)?.rects ?? [];
  return checkDrawing(cell, editBetween(boxes, change(boxes, at)), { ...terms, contacts }).map(
    ({ rule, message }) => `${rule}: ${message}`,
  );
}

const stretched = (rect, side, to) => (boxes, at) =>
  boxes.map((box) => (box === at(...rect) ? stretchBox(box, side, fromNm(to), 1) : box));
const drawing =
  (...shapes) =>
  (boxes) =>
    shapes.reduce((all, [layer, ...rect]) => [...all, drawnBox(all, layer, nm(...rect), LAYERS)], boxes);

const [A, B, Y_BAR, Y_POST] = [
  [84, 204, 108, 372],
  [180, 156, 204, 324],
  [132, 396, 252, 420],
  [228, 60, 252, 420],
];

describe('an edit of NAND2', () => {
  it.each([
    ['a longer pin', stretched(B, 3, 372), []],
    ['a thin wire', stretched(B, 2, 203), [/^width: M1 is 23 nm wide/]],
    ['a near miss', stretched(B, 3, 380), [/^spacing: M1 is 16 nm apart/]],
    ['a short', stretched(A, 2, 180), [/^short: Short between A and B\./]],
    ['a short to a rail', stretched(B, 1, 24), [/^short: Short between B and VSS\./]],
    ['a cut pin', (boxes, at) => boxes.filter((box) => box !== at(...Y_BAR)), [/^split: Y is split into 2 parts/]],
    ['a bare contact', stretched(A, 1, 260), [/^uncovered: The contact at \(96, 264\)/]],
    ['a lost pin', (boxes, at) => boxes.filter((box) => box !== at(...A)), [/^split: A has no metal/, /^uncovered/]],
    ['a via without a wire', drawing(['V1', 86, 302, 106, 322]), [/^uncovered: The via .* by M2/]],
    [
      'a short on M2',
      drawing(['V1', 86, 302, 106, 322], ['M2', 78, 300, 210, 324], ['V1', 182, 302, 202, 322]),
      [/^short: Short between A and B/],
    ],
    ['metal beyond the outline', drawing(['M1', -10, 240, 90, 264]), [/^outside/]],
    [
      'a wire moved alone',
      (boxes, at) => moveBoxes(boxes, [at(...Y_POST)], fromNm(30), 0, false),
      [/^split: Y/, /^uncovered/, /^uncovered/, /^uncovered/, /^spacing/],
    ],
    ['a wire moved with its neighbours', (boxes, at) => moveBoxes(boxes, [at(...Y_POST)], fromNm(2), 0, true), []],
  ])('finds %s', (_, change, expected) => {
    expect(violations('NAND2_X1', change)).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
  });
});

it('finds a short between two inner wires, which have no names', () => {
  const inner = boxesOf(
    library.cells.find(({ name }) => name === 'DFF_X1'),
    ['M1'],
  ).filter(({ pin }) => pin === null);
  const [first, last] = [inner[0].rect, inner.at(-1).rect];
  const blanket = [0, 1]
    .map((axis) => Math.min(first[axis], last[axis]))
    .concat([2, 3].map((axis) => Math.max(first[axis], last[axis])));
  expect(violations('DFF_X1', (boxes) => [...boxes, { layer: 'M1', pin: null, rect: blanket }])[0]).toMatch(
    /^short: .*the wire at .*the wire at/,
  );
});

it('finds nothing in a change of masks alone, in any demo cell', () => {
  for (const { name } of library.cells.filter(({ pins }) => pins.length > 2))
    expect(violations(name, (boxes) => boxes.map((box) => (box.layer === 'M1' ? { ...box, mask: 1 } : box)))).toEqual(
      [],
    );
});

it('finds every straight gap and neck that a look at each square of a grid finds, and none where the squares are as large as the rules', () => {
  const side = fc.integer({ min: 0, max: 11 });
  const rect = fc
    .tuple(side, side, fc.integer({ min: 1, max: 6 }), fc.integer({ min: 1, max: 6 }))
    .map(([x, y, w, h]) => [x, y, x + w, y + h]);
  const empty = { width: fromNm(1000), height: fromNm(1000), pins: [], obstructions: [] };
  fc.assert(
    fc.property(fc.array(rect, { minLength: 1, maxLength: 5 }), (rects) => {
      const rulesAt = (step) => {
        const added = rects.map((own) => ({ layer: 'M1', pin: null, rect: nm(...own.map((at) => at * step)) }));
        return checkDrawing(empty, { removed: [], added }, terms).flatMap(({ rule }) => (rule === 'area' ? [] : rule));
      };
      const square = (x, y) => (rects.some((r) => r[0] <= x && x < r[2] && r[1] <= y && y < r[3]) ? '#' : '.');
      const lines = range(18).flatMap((i) => [range(18).map((j) => square(i, j)), range(18).map((j) => square(j, i))]);
      const has = (pattern) => lines.some((line) => pattern.test(`.${line.join('')}.`));
      // At 8 nm a square, the least width and spacing are three squares.
      if (has(/\.#{1,2}\./)) expect(rulesAt(8)).toContain('width');
      if (has(/#\.{1,2}#/)) expect(rulesAt(8)).toContain('spacing');
      const kisses = range(17).some((x) =>
        range(17).some((y) =>
          /#\.\.#|\.##\./.test(square(x, y) + square(x + 1, y) + square(x, y + 1) + square(x + 1, y + 1)),
        ),
      );
      expect(rulesAt(24)).toEqual(kisses ? expect.arrayContaining(['width']) : []);
    }),
    { numRuns: runs(200, 400) },
  );
});

it('measures across corners', () => {
  const pair = (x, y) => violations('FILL_X4', drawing(['M1', 100, 200, 150, 250], ['M1', x, y, x + 50, y + 50]));
  expect([pair(162, 266), pair(168, 268), pair(138, 234), pair(132, 232)]).toEqual([
    [expect.stringContaining('20 nm apart')],
    [],
    [expect.stringContaining('20 nm wide')],
    [],
  ]);
});
