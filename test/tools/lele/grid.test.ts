import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { pairs, range } from '../../../src-main/base/collections.ts';
import { fromNm } from '../../../src-main/base/units.ts';
import { boundsOf } from '../../../src-main/geometry/rect.ts';
import { cellPairs, colorCells } from '../../../src-main/tools/lele/engine/grid.ts';
import { sheetJob, solveSheet } from '../../support/masks.ts';

const cellsAt = (...points) => points.map(([x, y, mask]) => ({ x, y, mask }));
const EXAMPLE = cellsAt(...range(7).map((x) => [x, 0]), [0, 2], [0, 3], [1, 3], [2, 3], [4, 3], [5, 3], [6, 3], [6, 2]);

/** By flood fill, with no blocking paths. */
function costOf(cells, colors, reach) {
  const isBeside = (a, b) => Math.abs(a.x - b.x) + Math.abs(a.y - b.y) === 1;
  let cost = 0;
  for (const [i, j] of pairs(range(cells.length))) {
    const [a, b] = [cells[i], cells[j]];
    if (isBeside(a, b)) cost += Number(colors[i] !== colors[j]);
    else if (
      colors[i] === colors[j] &&
      Math.hypot(...['x', 'y'].map((k) => Math.max(Math.abs(a[k] - b[k]) - 1, 0))) < reach
    ) {
      const box = cells.filter(
        (c, k) => colors[k] === colors[i] && (c.x - a.x) * (c.x - b.x) <= 0 && (c.y - a.y) * (c.y - b.y) <= 0,
      );
      const reached = new Set([a]);
      for (const cell of reached) for (const next of box) if (isBeside(cell, next)) reached.add(next);
      if (!reached.has(b)) cost += 10;
    }
  }
  return cost;
}

const allCosts = (cells, reach) =>
  range(2 ** cells.length)
    .map((bits) => cells.map((_, i) => (bits >> i) & 1))
    .filter((colors) => cells.every(({ mask }, i) => !mask || colors[i] === mask - 1))
    .map((colors) => costOf(cells, colors, reach));

async function decompose(cells, settings = {}) {
  const rects = cells.map(({ x, y }) => [x, y, x + 1, y + 1].map((value) => fromNm(7 + 40 * value)));
  const sheet = { name: 'sheet', bounds: boundsOf(rects), rects, masks: cells.map(({ mask }) => mask ?? 0) };
  const layer = { width: fromNm(40), spacing: fromNm(40) };
  return await solveSheet(sheetJob('lele', { method: 'grid', ...settings }, sheet, layer));
}

const randomCells = (most) =>
  fc
    .uniqueArray(fc.tuple(fc.nat(4), fc.nat(3), fc.constantFrom(0, 0, 0, 0, 0, 1, 2)), {
      minLength: 3,
      maxLength: most,
      size: 'max',
      selector: ([x, y]) => `${x} ${y}`,
    })
    .map((points) => cellsAt(...points));

describe('the grid method', () => {
  it('cures three mutually close shapes with one stitch', async () => {
    const found = cellPairs(EXAMPLE, { distance: 2 });
    expect([true, false].map((kind) => found.filter(({ isStitch }) => isStitch === kind).length)).toEqual([12, 18]);
    expect(await decompose(EXAMPLE)).toMatchObject({
      optimal: true,
      figures: { cellConflicts: 0, cellStitches: 1, cellCost: 1, cellLowerBound: 1, conflicts: 0, stitches: 1 },
    });
  });

  it('overlaps its stitch by the overlay, and reports one that is too short for it', async () => {
    expect(await decompose(EXAMPLE)).toMatchObject({ violations: [], figures: { leastOverlapShifted: 0 } });
    expect((await decompose(EXAMPLE, { stitchOverlap: 0 })).violations).toMatchObject([{ rule: 'stitch' }]);
  });

  it('leaves one conflict where those shapes are given whole masks, and among three lone cells', () => {
    const whole = EXAMPLE.map((cell) => ({ ...cell, mask: cell.y === 0 ? 1 : 2 }));
    expect(colorCells(whole, { distance: 2 })).toMatchObject({ conflicts: 1, stitches: 0, cost: 10 });
    expect(colorCells(cellsAt([0, 0], [2, 0], [1, 2]), { distance: 2 })).toMatchObject({
      conflicts: 1,
      stitches: 0,
      cost: 10,
      bound: 10,
    });
  });

  it('equals brute force, and keeps given masks', () => {
    fc.assert(
      fc.property(randomCells(9), fc.constantFrom(1.5, 2, 3), (cells, reach) => {
        const { colors, cost, bound } = colorCells(cells, { distance: reach });
        const least = Math.min(...allCosts(cells, reach));
        expect([cost, bound, costOf(cells, colors, reach)]).toEqual([least, least, least]);
        cells.forEach(({ mask }, i) => mask && expect(colors[i]).toBe(mask - 1));
      }),
      { numRuns: 60 },
    );
  });

  it('bounds the optimum when it partitions', () => {
    fc.assert(
      fc.property(randomCells(9), (cells) => {
        const { colors, cost, bound } = colorCells(cells, { distance: 2 }, 20);
        expect(cost).toBe(costOf(cells, colors, 2));
        expect(bound).toBeLessThanOrEqual(Math.min(...allCosts(cells, 2)));
        cells.forEach(({ mask }, i) => mask && expect(colors[i]).toBe(mask - 1));
      }),
      { numRuns: 40 },
    );
  });

  it('flips partitions to agree, and does not call them optimal', async () => {
    const wires = cellsAt(
      ...range(300).flatMap((x) => [
        [x, 0],
        [x, 2],
      ]),
    );
    expect(await decompose(wires)).toMatchObject({
      optimal: false,
      figures: { partitioned: 1, cellCost: 0, stitches: 0 },
    });
  });

  it('gives masks that pass the check', () =>
    fc.assert(
      fc.asyncProperty(randomCells(14), async (cells) => void (await decompose(cells.map(({ x, y }) => ({ x, y }))))),
      { numRuns: 40 },
    ));

  it.each([
    [{ cellSize: 30 }, /off the grid of 30 nm cells.*\nGive --cell-size 40/],
    [{ cellSize: 10 }, /more than 4 such cells/],
    [{ masks: 3 }, /grid is for two masks/],
    [{ stitchOverlap: 20 }, /takes half a grid cell/],
    [{ maxMove: 10 }, /setting of the wisdom method/],
  ])('refuses %o', (settings, message) => expect(decompose(EXAMPLE, settings)).rejects.toThrow(message));
});
