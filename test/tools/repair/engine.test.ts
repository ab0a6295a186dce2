import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fromNm } from '../../../src-main/base/units.ts';
import { checkCell } from '../../../src-main/check/cell/deck.ts';
import { checkDrawing } from '../../../src-main/check/edit/drawing.ts';
import { applyEdit } from '../../../src-main/db/edit.ts';
import { paintLayer } from '../../../src-main/db/paint.ts';
import { readLef } from '../../../src-main/formats/lef/read.ts';
import { fewestConflicts } from '../../../src-main/tools/coloring/engine/conflicts.ts';
import { analyseFeatures } from '../../../src-main/tools/coloring/engine/features.ts';
import { curesFor, repairCell } from '../../../src-main/tools/repair/engine/index.ts';
import { cellOf, inNm, m1, rails, rect, rulesWith } from '../../support/cells.ts';
import { cellLef, macro, source, TECH } from '../../support/files.ts';

const LOCAL_CURES = ['spread', 'cut', 'stitch'];
const rules = rulesWith();
const { technology } = readLef([source(TECH + cellLef(macro('ANY')))]);
const RAILS = { ground: 1, power: 1 };
const inputOf = (cell, contacts?) => ({
  cell,
  rules,
  technology,
  margins: [],
  contacts,
  rails: RAILS,
  method: 'joint',
});

/** The checker's verdict on the cell in its best colouring. */
function verdictOf(cell) {
  const graph = analyseFeatures(cell, rules.pins);
  const { masks } = fewestConflicts(graph, RAILS);
  const paints = graph.features.map(({ rects }, i) => ({ rects, mask: masks[i] }));
  return checkCell(paintLayer(cell, 'M1', paints), rules, true);
}
const wires = (...corners) => cellOf({ width: 400, obstructions: corners.map((one) => m1(one)) });
const TRIANGLE = wires([50, 60, 250, 84], [50, 108, 138, 132], [162, 108, 250, 132]);
// Five wires in a ring, the longest of which has a stretch that no other is near.
const RING = wires(
  [30, 60, 370, 84],
  [30, 108, 54, 200],
  [346, 108, 370, 200],
  [78, 176, 188, 200],
  [212, 176, 322, 200],
);

describe('the cures', () => {
  it('spreads by the least distance, and only where the contacts are known and stay covered', () => {
    expect(repairCell(inputOf(TRIANGLE, []), ['spread'])).toMatchObject({ after: 0, cures: [{ cost: fromNm(25) }] });
    expect(repairCell(inputOf(TRIANGLE), ['spread']).cures).toEqual([]);
    const everywhere = TRIANGLE.obstructions.flatMap(({ rects }) => rects);
    expect(repairCell(inputOf(TRIANGLE, everywhere), ['spread']).cures).toEqual([]);
  });

  // Only the first wire can give way, and it is too short to be pulled back. The others are held by their contacts.
  const HELD = [
    [116, 92, 140, 132],
    [164, 60, 188, 132],
    [116, 156, 188, 180],
  ];
  const spread = (more, terms = {}) => {
    const contacts = [...HELD.slice(1), ...more].map((corners) => rect(...corners));
    const cell = wires(...HELD, ...more);
    return repairCell({ ...inputOf(cell, contacts), ...terms }, ['spread']).cures.flatMap(({ where }) =>
      where.map(inNm),
    );
  };
  const isShifted = (where) => where.some(([x0]) => x0 < 116);

  it('shifts no wire too near a tip', () => {
    const tip = [[10, 92, 64, 116]];
    expect([27, 28].map((tipToSide) => isShifted(spread(tip, { rules: rulesWith({ pins: { tipToSide } }) })))).toEqual([
      true,
      false,
    ]);
  });

  it('shifts no wire too near what a neighbour may draw', () => {
    expect([-67, -68].map((x) => isShifted(spread([], { margins: [['M1', rect(x, 60)]] })))).toEqual([true, false]);
  });

  it('cuts where the least edge is exposed', () => {
    const { cures, after } = repairCell(inputOf(TRIANGLE), ['cut']);
    expect([after, cures[0].cost, cures[0].where.map(inNm)]).toEqual([0, fromNm(48), [[138, 108, 162, 132]]]);
  });

  it('offers each kind for a conflict, and each offer leaves none', () => {
    const offered = curesFor(inputOf(RING, []), [rect(0, 0, 400, 288)]);
    expect(new Set(offered.map(({ kind }) => kind))).toEqual(new Set(LOCAL_CURES));
    expect(verdictOf(RING).violations).toHaveLength(1);
    for (const { edit } of offered) expect(verdictOf(applyEdit(RING, edit)).violations).toEqual([]);
  });

  it('leaves just the native conflicts that it reports, and no other violation, in random cells', () => {
    const column = fc.tuple(fc.integer({ min: 36, max: 120 }), fc.integer({ min: 30, max: 100 }), fc.boolean());
    let cured = 0;
    fc.assert(
      fc.property(
        fc.array(column, { minLength: 3, maxLength: 6 }),
        fc.subarray([...LOCAL_CURES], { minLength: 1 }),
        (columns, kinds) => {
          const obstructions = columns.flatMap(([y, length, isWhole], i) => {
            const bar = (y0, y1) => m1([36 + 48 * i, y0, 60 + 48 * i, y1]);
            return isWhole || y + length > 200 ? [bar(y, 252)] : [bar(y, y + length), bar(y + length + 24, 252)];
          });
          const cell = cellOf({ width: 400, pins: rails(400), obstructions });
          const contacts = obstructions
            .filter((_, i) => i % 3 === 0)
            .map(({ rects: [[x0, y0, x1]] }) => [x0, y0, x1, y0 + x1 - x0]);
          const { before, after, cures, edit } = repairCell(inputOf(cell, contacts), kinds);
          expect(verdictOf(cell).violations).toHaveLength(before);
          expect(verdictOf(applyEdit(cell, edit)).violations.map(({ native }) => native)).toEqual(
            Array(after).fill(true),
          );
          expect(checkDrawing(cell, edit, { rules, technology, contacts })).toEqual([]);
          expect(cures.reduce((total, cure) => total + cure.cured, 0)).toBe(before - after);
          cured += before - after;
        },
      ),
      { numRuns: 60 },
    );
    expect(cured).toBeGreaterThan(20);
  });
});

describe('the checker', () => {
  const rulesBroken = (cell, allowStitches?) =>
    checkCell(cell, rules, allowStitches).violations.map(({ rule }) => rule);
  const stitched = (end, layout?) =>
    cellOf({ obstructions: [m1([40, 60, end, 84], 1), m1([100, 60, 200, 84], 2)], layout });
  const cut = (...cuts) => ({
    ...cellOf({ obstructions: [m1([40, 60, 100, 120], 1), m1([124, 60, 200, 120], 1)] }),
    marks: cuts.map((corners) => ({ kind: 'cut', rect: rect(...corners) })),
  });

  it('takes a stitch only if it is allowed, and overlaps enough in both views', () => {
    expect(rulesBroken(stitched(112))).toEqual(['stitch']);
    expect(checkCell(stitched(112), rules, true)).toMatchObject({ violations: [], stitches: 1 });
    const butted = [m1([40, 60, 200, 84]), m1([40, 60, 106, 84], 1), m1([106, 60, 200, 84], 2)];
    for (const cell of [stitched(100), stitched(111), stitched(200), stitched(112, butted)])
      expect(rulesBroken(cell, true)).toEqual(['pins.stitchOverlap']);
  });

  it('takes a cut only if it fills the gap, spares the metal and keeps its rules', () => {
    const whole = [100, 60, 124, 120];
    expect(rulesBroken(cut(whole))).toEqual([]);
    expect(rulesBroken(cut([100, 60, 124, 119]))).toEqual(['pins.sameMaskSpacing']);
    expect(rulesBroken(cut([99, 60, 124, 120]))).toEqual(['cut']);
    expect(rulesBroken(cut([100, 10, 124, 120]))).toEqual(['pins.cutSpacing']);
    expect(rulesBroken(cut(whole, [100, 160, 123, 190]))).toEqual(['pins.cutWidth', 'pins.cutSpacing']);
    expect(rulesBroken({ ...cut(whole), layoutCuts: [] })).toEqual(['cut']);
  });
});
