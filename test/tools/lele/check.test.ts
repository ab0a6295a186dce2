import { describe, expect, it } from 'vitest';
import { PER_NM } from '../../../src-main/base/units.ts';
import type { MaskShapes } from '../../../src-main/db/masks.ts';
import type { Rect } from '../../../src-main/geometry/rect.ts';
import { checkLele } from '../../../src-main/tools/lele/check/index.ts';

const RULES = { masks: 2, grid: 1, distance: 65, overlap: 10, stitches: true, width: 40, space: 40 };
const A: Rect = [0, 0, 200, 40];
const B: Rect = [0, 80, 80, 120];
const C: Rect = [120, 80, 200, 120];
const GAP: Rect = [80, 80, 120, 120];

const judge = (rects: Rect[], shapes: MaskShapes, rules = {}, masks?: number[]) =>
  checkLele({ name: 'top', bounds: [0, 0, 300, 300], rects, masks }, shapes, { ...RULES, ...rules });
const violations = (...args: Parameters<typeof judge>) => judge(...args).violations.map(({ rule }) => rule);

describe('the check of LELE masks', () => {
  it('wants one marker for each conflict, and no other', () => {
    const masks = { mask1: [A], mask2: [B, C] };
    expect(judge([A, B, C], { ...masks, markers: [GAP] })).toMatchObject({
      violations: [],
      marked: [{ where: [GAP] }],
      figures: { conflicts: 1, stitches: 0, ebeamArea: 0 },
    });
    expect(violations([A, B, C], masks)).toEqual(['conflict']);
    expect(violations([A, B, C], { ...masks, markers: [GAP, GAP] })).toEqual(['marker']);
    expect(violations([A, B, C], { ...masks, markers: [[0, 0, 9, 9]] })).toEqual(['conflict', 'marker']);
    expect(violations([A, B, C], masks, { distance: 40 })).toEqual([]);
  });

  it('shares out markers that touch several gaps', () => {
    const markers: Rect[] = [
      [0, 40, 200, 120],
      [0, 50, 9, 60],
      [190, 50, 200, 60],
    ];
    expect(violations([A, B, C], { mask1: [A, B, C], markers })).toEqual([]);
    expect(violations([A, B, C], { mask1: [A, B, C], markers: markers.slice(0, 2) })).toEqual(['conflict']);
  });

  it('counts no notch', () => {
    const u: Rect[] = [A, [0, 40, 80, 120], [120, 40, 200, 120]];
    expect(violations(u, { mask1: u })).toEqual([]);
  });

  it('wants the masks to add up to the layer, and to keep the given ones', () => {
    expect(violations([A, B], { mask1: [A] })).toEqual(['lost']);
    expect(violations([A], { mask1: [A], mask2: [B] })).toEqual(['stray']);
    expect(violations([A, B], { mask1: [A], mask3: [B] })).toEqual(['mask']);
    expect(violations([A, B], { mask1: [A], mask2: [B] }, {}, [1, 0])).toEqual([]);
    expect(violations([A, B], { mask1: [A], mask2: [B] }, {}, [2, 0])).toEqual(['recolored']);
  });

  it('takes whole polygons for e-beam, at any distance', () => {
    expect(judge([A, B, C], { mask1: [A], ebeam: [B, C, C] })).toMatchObject({
      violations: [],
      figures: { ebeamArea: 6400 / PER_NM ** 2 },
    });
    expect(violations([A], { mask1: [[0, 0, 100, 40]], ebeam: [[100, 0, 200, 40]] })).toEqual(['ebeam']);
  });

  it('wants a stitch to overlap across the wire, even one that the input gives', () => {
    const [left, right]: Rect[] = [
      [0, 0, 100, 40],
      [100, 0, 200, 40],
    ];
    const stitched = (...mask2: Rect[]) => ({ mask1: [left], mask2 });
    expect(judge([A], stitched([90, 0, 200, 40]))).toMatchObject({ violations: [], figures: { stitches: 1 } });
    expect(violations([A], stitched([91, 0, 200, 40]))).toEqual(['stitch']);
    expect(violations([A], stitched(right, [80, 0, 100, 30]))).toEqual(['stitch']);
    expect(violations([A], { mask1: [A], mask2: [right] })).toEqual(['stitch']);
    expect(violations([A], stitched(right))).toEqual(['stitch']);
    expect(violations([A], stitched(right), { overlap: 0 })).toEqual([]);
    expect(violations([left, right], stitched(right), {}, [1, 2])).toEqual(['stitch']);
    expect(violations([A], stitched([90, 0, 200, 40]), { overlay: 10 })).toEqual([]);
    expect(violations([A], stitched([90, 0, 200, 40]), { overlay: 11 })).toEqual(['stitch']);
  });

  it('wants moved wires to keep their polygons, widths and spaces', () => {
    const moved = (...c: Rect[]) =>
      violations([A, B, C], { target: [A, B, ...c], mask1: [A, B, ...c] }, { distance: 20 });
    expect(moved([150, 80, 230, 120])).toEqual([]);
    expect(moved([120, 120, 200, 160])).toEqual([]);
    expect(moved([110, 80, 200, 120])).toEqual(['space']);
    expect(moved([120, 90, 200, 120])).toEqual(['width']);
    expect(moved([120, 80, 160, 120], [160, 110, 200, 150])).toContain('width');
    expect(moved()).toEqual(['lost']);
    expect(moved(C, [0, 200, 80, 240])).toEqual(['stray']);
    expect(moved(C, GAP)).toEqual(['short']);
    expect(moved([120, 80, 140, 120], [180, 80, 220, 120])).toContain('open');
  });
});
