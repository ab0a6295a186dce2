import fc from 'fast-check';
import { expect, it } from 'vitest';
import { sum } from '../../src-main/base/collections.ts';
import { onLayer, rectsOf } from '../../src-main/db/cell.ts';
import { applyEdit, boxesOf, changesGeometry, editBetween, editBoxes, editFits } from '../../src-main/db/edit.ts';
import type { Box } from '../../src-main/db/edit.ts';
import { ruleLayers } from '../../src-main/db/rules.ts';
import { heightOf, widthOf } from '../../src-main/geometry/rect.ts';
import type { Rect } from '../../src-main/geometry/rect.ts';
import { edgesAround, runsOf, sameRegion, subtract, union } from '../../src-main/geometry/region.ts';
import { readInputs } from '../../src-main/runtime/library/inputs.ts';
import { loadLibrary } from '../../src-main/runtime/library/load.ts';
import { inputArguments } from '../support/call.ts';
import { areasOf, editOf, steps } from '../support/edits.ts';

const { library, deck } = loadLibrary(readInputs(inputArguments.parse({ demo: true })));
const layers = ruleLayers(deck.rules);
const cells = fc.constantFrom(...library.cells);
const size = fc.integer({ min: 1, max: 6 });
const regions = fc.array(
  fc.tuple(fc.nat(8), fc.nat(8), size, size).map(([x, y, w, h]): Rect => [x, y, x + w, y + h]),
  { maxLength: 6 },
);

it('draws a region as runs, none of which could be left out', () => {
  fc.assert(
    fc.property(regions, (rects) => {
      const runs = runsOf(rects);
      expect(union(runs)).toEqual(union(rects));
      runs.forEach((run, i) => expect(subtract([run], runs.toSpliced(i, 1))).not.toEqual([]));
    }),
  );
  expect(
    runsOf([
      [0, 0, 9, 2],
      [4, 2, 6, 9],
    ]).sort(),
  ).toEqual([
    [0, 0, 9, 2],
    [4, 0, 6, 9],
  ]);
});

it('outlines a region with as much edge as its unit squares have', () => {
  fc.assert(
    fc.property(regions, (rects) => {
      const has = (x: number, y: number): boolean => rects.some((r) => r[0] <= x && x < r[2] && r[1] <= y && y < r[3]);
      let length = 0;
      for (let x = -1; x < 15; x++)
        for (let y = -1; y < 15; y++)
          length += Number(has(x, y) !== has(x + 1, y)) + Number(has(x, y) !== has(x, y + 1));
      expect(sum(edgesAround(rects).map((edge) => widthOf(edge) + heightOf(edge)))).toBe(length);
    }),
  );
});

it('gives both views of a cell the metal of its edited boxes', () => {
  fc.assert(
    fc.property(cells, steps, (cell, sequence) => {
      const [before, edit] = [boxesOf(cell, layers), editOf(cell, layers, sequence)];
      const [boxes, after] = [editBoxes(before, edit), applyEdit(cell, edit)];
      expect(editFits(cell, before, edit)).toBe(true);
      for (const layer of layers) {
        const areaOf = (test: (box: Box) => boolean): Rect[] =>
          union(boxes.filter((box) => box.layer === layer && test(box)).map(({ rect }) => rect));
        expect(union(rectsOf(onLayer(after.layout!, layer)))).toEqual(areaOf(() => true));
        for (const { name, shapes } of after.pins)
          expect(
            sameRegion(
              rectsOf(onLayer(shapes, layer)),
              areaOf(({ pin }) => pin === name),
            ),
          ).toBe(true);
      }
    }),
    { numRuns: 300 },
  );
});

it('changes no geometry by locking every mask', () => {
  for (const cell of library.cells) {
    const boxes = boxesOf(cell, layers);
    const edit = editBetween(
      boxes,
      boxes.map((box) => ({ ...box, mask: 2 })),
    );
    expect([changesGeometry(cell, edit), areasOf(applyEdit(cell, edit))]).toEqual([false, areasOf(cell)]);
  }
});
