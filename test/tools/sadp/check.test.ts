import { describe, expect, it } from 'vitest';
import { fromNm } from '../../../src-main/base/units.ts';
import { widthAndSpaceViolations } from '../../../src-main/check/masks/self-aligned.ts';
import type { MaskShapes } from '../../../src-main/db/masks.ts';
import type { Rect } from '../../../src-main/geometry/rect.ts';
import { grown, subtract } from '../../../src-main/geometry/region.ts';
import { checkSadp } from '../../../src-main/tools/sadp/check/index.ts';
import { fieldOf } from '../../../src-main/tools/sadp/model.ts';
import type { SadpRules } from '../../../src-main/tools/sadp/model.ts';

const box = (...nm: number[]) => nm.map(fromNm) as unknown as Rect;
const lengths = { width: 34, space: 34, distance: 66, spacer: 34, etchBias: 8, coreWidth: 50, coreSpace: 50 };
const more = { trimWidth: 50, trimSpace: 50, overlay: 5, maxWidening: 11, maxShot: 100, margin: 200, grid: 1 };
const rules = {
  ...Object.fromEntries(Object.entries({ ...lengths, ...more }).map(([name, nm]) => [name, fromNm(nm)])),
  ebeam: false,
} as SadpRules;

// Two mandrels, and between them two secondary features that are merged and cut.
const [A, B, C, D] = [box(0, 0, 400, 34), box(0, 68, 150, 102), box(200, 68, 400, 102), box(0, 136, 400, 170)];
const sheet = { name: 'test', bounds: box(0, 0, 400, 170), rects: [A, B, C, D] };
const keep = [box(-17, -17, 417, 51), box(0, 51, 150, 119), box(200, 51, 400, 119), box(-17, 119, 417, 187)];
const link = box(150, 51, 200, 119);
const trim = subtract([fieldOf(sheet, rules)], keep);
const good = { target: sheet.rects, mask1: [A, D], mask2: [B, C], core: grown([A, D], rules.etchBias), trim };

const judge = (shapes: MaskShapes, changes = {}, masks?: number[]) =>
  checkSadp({ ...sheet, masks }, { ...good, ...shapes }, { ...rules, ...changes });
const violations = (...input: Parameters<typeof judge>) => [
  ...new Set(judge(...input).violations.map(({ rule }) => rule)),
];

describe('the check of SADP masks', () => {
  it('passes good masks, and measures the four line ends that the trim defines', () => {
    expect(judge({})).toEqual({
      marked: [],
      violations: [],
      figures: { conflicts: 0, cuts: 1, shots: 0, exposed: 136 },
    });
  });

  it('finds a link that is not cut, a wire that is, and a missing mandrel', () => {
    expect(violations({ trim: subtract(trim, [link]) })).toContain('extra metal');
    expect(violations({ trim: [...trim, box(60, 51, 110, 119)] })).toContain('lost metal');
    expect(violations({ core: good.core.slice(1) })).toEqual(expect.arrayContaining(['extra metal', 'label']));
    expect(violations({}, { spacer: fromNm(36) })).toContain('conflict');
  });

  it('holds the labels and the target to the drawn layer', () => {
    expect(violations({ mask2: [B] })).toEqual(['label']);
    expect(violations({ target: [A, B, D] })).toContain('target');
    expect(violations({}, {}, [1, 2, 0, 0])).toEqual([]);
    expect(violations({}, {}, [2, 0, 0, 0])).toEqual(['given mask']);
    const longer = (by: number) => ({
      target: [...sheet.rects, box(-by, 68, 0, 102)],
      trim: subtract(trim, [box(-by, 51, 0, 119)]),
    });
    expect(violations(longer(11))).toEqual([]);
    expect(violations(longer(12))).toEqual(['widening']);
    const joined = { target: [...sheet.rects, box(150, 68, 200, 102)], trim: subtract(trim, [link]) };
    expect(violations(joined, { maxWidening: fromNm(30) })).toEqual(['short']);
  });

  it.each([
    ['coreWidth', 51, 'core width'],
    ['coreSpace', 87, 'core space'],
    ['trimSpace', 69, 'trim space'],
    ['overlay', 18, 'overlay'],
  ])('applies %s', (name, nm, kind) => {
    expect(violations({}, { [name]: fromNm(nm) })).toEqual([kind]);
    expect(violations({}, { [name]: fromNm(nm - 1) })).toEqual([]);
  });

  it('recounts conflicts and cuts, whatever is marked', () => {
    const narrow = { trimWidth: fromNm(51) };
    expect(violations({}, narrow)).toEqual(['conflict', 'trim width']);
    for (const markers of [[], [link]])
      expect(judge({ markers }, narrow).figures).toMatchObject({ conflicts: 1, cuts: 0 });
    expect(judge({}, { distance: fromNm(50) }).figures).toMatchObject({ conflicts: 0, cuts: 0 });
    expect(judge({}, { distance: fromNm(103) }).figures).toMatchObject({ conflicts: 0, cuts: 2 });
    expect(judge({}, { spacer: fromNm(36) }).figures).toMatchObject({ conflicts: 4, cuts: 1 });
  });

  it('measures the space between corners as a Euclidean distance', () => {
    const places = (x: number, y: number, space: number) =>
      widthAndSpaceViolations('trim', [box(0, 0, 50, 50), box(x, y, x + 50, y + 50)], 1, fromNm(space))[1].where;
    expect(places(80, 90, 50)).toEqual([]);
    expect(places(80, 90, 51)).toEqual([box(50, 50, 80, 90)]);
    expect(places(-80, 90, 51)).toEqual([box(-30, 50, 0, 90)]);
    expect(places(50, 50, 1)).toHaveLength(1);
  });

  it('checks shots', () => {
    const shot = (...ebeam: Rect[]) => ({ trim: subtract(trim, [link]), ebeam });
    expect(judge(shot(link), { ebeam: true })).toEqual({
      marked: [],
      violations: [],
      figures: { conflicts: 0, cuts: 1, shots: 1, exposed: 68 },
    });
    expect(violations(shot(link))).toEqual(['shot']);
    expect(violations(shot(link, link), { ebeam: true })).toEqual(['shot']);
    expect(violations(shot(link), { ebeam: true, maxShot: fromNm(60) })).toEqual(['shot']);
  });

  it('excuses a violation by its marker, but never a wrong print', () => {
    const marked = judge({ markers: [link] }, { trimWidth: fromNm(51) });
    expect([marked.marked.map(({ rule }) => rule), marked.violations]).toEqual([['trim width'], []]);
    expect(violations({ markers: [link] })).toEqual(['marker']);
    expect(violations({ markers: [box(300, 0, 310, 10)] })).toEqual(['marker']);
    expect(violations({ markers: [link], trim: subtract(trim, [link]) })).toContain('extra metal');
  });
});

it('finds a neck between two corners', () => {
  const mask = [box(0, 0, 130, 100), box(100, 70, 230, 170)];
  expect(widthAndSpaceViolations('trim', mask, fromNm(50), fromNm(50))[0].where).toEqual([box(100, 70, 130, 100)]);
});
