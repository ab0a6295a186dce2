import { describe, expect, it } from 'vitest';
import { range } from '../../../src-main/base/collections.ts';
import { Waivers } from '../../../src-main/formats/waivers.ts';
import { boundsOf, grow, touches } from '../../../src-main/geometry/rect.ts';
import { pageHtml } from '../../../src-main/report/page.ts';
import { PALETTES } from '../../../src-main/report/palette.ts';
import { maskLayout, MaskPicture, DISPLAY_LAYERS, layersIn } from '../../../src-main/tools/masks/draw/sheet.ts';
import { masksReport } from '../../../src-main/tools/masks/report/json.ts';
import { masksPage } from '../../../src-main/tools/masks/report/page.ts';
import { MaskRun } from '../../../src-main/tools/masks/workbench/run.ts';

const HOSTILE = '<img src=x onerror=alert(1)>';
const NM = 400;

/** Squares on four masks in turn, of which every seventh is a violation. */
function solutionOf(side, sheetCount = 1) {
  const rects = range(side * side).map((i) => {
    const [x, y] = [(i % side) * 60 * NM, Math.floor(i / side) * 60 * NM];
    return [x, y, x + 20 * NM, y + 20 * NM];
  });
  const shapes = Object.fromEntries(range(4).map((m) => [`mask${m + 1}`, rects.filter((_, i) => i % 4 === m)]));
  const violations = rects
    .filter((_, i) => i % 7 === 0)
    .map((where) => ({ rule: 'conflict', where: [where], message: HOSTILE }));
  const result = { shapes: { ...shapes, target: rects }, violations, remarks: [], optimal: false };
  const sheets = range(sheetCount).map((i) => ({ name: `${HOSTILE}${i}`, bounds: boundsOf(rects), rects }));
  return {
    process: 'any',
    info: { command: 'decompose', title: 'Any', settings: { minSpacing: { title: 'Space', type: 'length' } } },
    titles: { cost: 'Cost', lowerBound: 'Lower bound' },
    target: { name: 'M1', source: sheetCount > 1 ? 'cells' : 'layout', sheets, grid: NM, notes: [] },
    results: sheets.map(() => ({ ...result, figures: { cost: 103, lowerBound: 100 } })),
    inForce: [{ name: 'minSpacing', value: 50, reason: 'The pitch less 10 nm.' }],
    notes: [],
  };
}

const layoutOf = ({ target, results }) => maskLayout(target.sheets[0], results[0]);

describe('the picture of masks', () => {
  it.each(['light', 'dark'])('tells the masks apart by hatch in the %s theme', (theme) => {
    const hatchOf = (layer) => PALETTES[theme][DISPLAY_LAYERS[layer].style].hatch[0];
    expect(new Set(['mask1', 'mask2', 'mask3', 'mask4'].map(hatchOf)).size).toBe(4);
    expect(new Set(['core', 'trim', 'ebeam'].map(hatchOf)).size).toBe(3);
  });

  it('draws only what is in view and not hidden, and names what is pointed at', () => {
    const layout = layoutOf(solutionOf(20));
    const picture = new MaskPicture(layout);
    const shows = (layer) => layer !== 'mask2';
    const items = picture.shapeItems({ window: [0, 0, 90 * NM, 30 * NM], pixel: NM / 4 }, shows);
    expect(items.find(({ style }) => style === 'pin').rects).toHaveLength(2);
    expect(items.map(({ style }) => style)).not.toContain('print2');
    expect(picture.describe([NM, NM], NM, shows)).toEqual([HOSTILE, 'Mask 1, 20 nm × 20 nm', 'Drawn, 20 nm × 20 nm']);
    expect(layersIn(layout)).toEqual(['drawn', 'mask1', 'mask2', 'mask3', 'mask4', 'violations']);
  });

  it('sends a large sheet as an overview, and its shapes by window', () => {
    const solution = solutionOf(300);
    const run = new MaskRun(solution);
    expect(JSON.stringify(run.view(0)).length).toBeLessThan(1e6);
    expect(run.view(0).overview.heat.flatMap(({ rects }) => rects)).not.toEqual([]);
    expect(run.summary(new Waivers()).marks.violations).toMatchObject({ total: 12_858, first: { length: 10_000 } });
    const window = grow(solution.target.sheets[0].rects[45_150], 200 * NM);
    const inside = solution.target.sheets[0].rects.filter((rect) => touches(rect, window));
    expect(run.within(0, window).shapes.drawn.toSorted()).toEqual(inside.toSorted());
  });
});

describe('the report of masks', () => {
  it.each([
    ['a large layout', 300, 1],
    ['a large library', 8, 500],
  ])('stays small for %s, says what is not proved, and keeps names as text', (_, side, sheets) => {
    const solution = solutionOf(side, sheets);
    const html = pageHtml(masksPage(solution, masksReport(solution)), {});
    expect(html.length).toBeLessThan(2e6);
    expect(html).not.toContain('<img');
    for (const text of ['a better result may exist: within 3% of the bound', '50 nm', 'less 10 nm', 'class="print4"'])
      expect(html).toContain(text);
  });
});
