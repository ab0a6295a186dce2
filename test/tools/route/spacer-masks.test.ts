import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range } from '../../../src-main/base/collections.ts';
import { fromNm } from '../../../src-main/base/units.ts';
import { widthAndSpaceViolations } from '../../../src-main/check/masks/self-aligned.ts';
import { closePlaces } from '../../../src-main/check/masks/sizes.ts';
import { holdsPoint } from '../../../src-main/geometry/rect.ts';
import { subtract, union } from '../../../src-main/geometry/region.ts';
import { seededRandom } from '../../../src-main/solve/random.ts';
import { runs } from '../../support/runs.ts';
import {
  line,
  masksOf,
  PATTERNINGS,
  pixelsOf,
  randomRoutes,
  simulatedPrint,
  SIZE,
  touch,
} from '../../support/spacer.ts';

const SCHEMES = Object.keys(PATTERNINGS);
const box = (...edges) => edges.map(fromNm);
const wire = (x0, y0, x1, y1, mask = 1) => [...[x0, y0, x1, y1].map(line), mask];
const forRandom = (numRuns, test) =>
  fc.assert(
    fc.property(fc.noShrink(fc.integer({ min: 1 })), (seed) => void test(seededRandom(seed))),
    { numRuns },
  );

describe('the masks of the spacer methods', () => {
  it.each(SCHEMES)('print random routes under %s, by a raster and by the check', (scheme) => {
    forRandom(runs(4, 200), (random) => {
      const direction = random() < 0.5 ? 'horizontal' : 'vertical';
      const { masks, metal, check } = masksOf(scheme, randomRoutes(scheme, random), { direction });
      const standing = scheme === 'directed' || scheme === 'two-color' ? masks.dummy : [];
      expect(Buffer.compare(simulatedPrint(scheme, masks), pixelsOf([...metal, ...standing]))).toBe(0);
      expect(touch(pixelsOf(metal), pixelsOf(standing))).toBe(false);
      expect(check()).toMatchObject({ violations: [], leftOut: 0, unchecked: [] });
    });
  });

  it('have a cut pattern only on a free cell between wires of both colours', () => {
    forRandom(runs(10, 300), (random) => {
      const wires = randomRoutes('two-color', random);
      const has = (x, y, mask) =>
        holdsPoint(
          wires.filter((own) => own[4] === mask),
          [line(x), line(y)],
        );
      const isBeside = (x, y, mask) => [-1, 1].some((step) => has(x + step, y, mask) || has(x, y + step, mask));
      const cells = range(SIZE).flatMap((x) => range(SIZE).map((y) => [x, y]));
      const needed = cells.filter(([x, y]) => [1, 2].every((mask) => !has(x, y, mask) && isBeside(x, y, mask)));
      expect(masksOf('two-color', wires).check().cuts).toBe(needed.length);
    });
  });

  it.each(SCHEMES.slice(0, 3))('have no trim error under %s where straight wires obey the line-end rules', (scheme) => {
    forRandom(runs(5, 200), (random) => {
      const rows = range(SIZE).map(() => []);
      const fits = ([lo, hi], y) =>
        rows[y].every(([a, b]) => Math.max(a - hi, lo - b) >= 40) &&
        [...(rows[y - 1] ?? []), ...(rows[y + 1] ?? [])].every(([a, b]) =>
          [hi - a, b - lo].every((overlap) => overlap >= 72 || overlap <= -24),
        );
      for (let tries = 0; tries < 300; tries++) {
        const [y, lo] = [Math.floor(random() * SIZE), 8 * Math.floor(random() * 70)];
        const span = [lo, lo + 64 + 8 * Math.floor(random() * 16)];
        if (fits(span, y)) rows[y].push(span);
      }
      const wires = rows.flatMap((spans, y) => spans.map(([lo, hi]) => [lo + 16, line(y), hi - 16, line(y)]));
      expect(masksOf(scheme, wires).check()).toMatchObject({ violations: [], trimErrors: [] });
    });
  });

  it('widen the trim round the stub that a bend leaves on a straight wire', () => {
    const { masks, check } = masksOf('directed', [wire(0, 4, 10, 4, 2), wire(3, 5, 3, 9, 3), wire(1, 5, 3, 5, 3)]);
    expect(check()).toMatchObject({ violations: [], trimErrors: [] });
    expect(masks.dummy.length).toBeGreaterThan(0);
  });

  it('give a lone trim wire a dummy mandrel on each side', () => {
    const { masks, check } = masksOf('mandrel-trim', [wire(2, 5, 8, 5, 2)]);
    expect(masks.dummy).toEqual([4, 6].map((y) => box(line(2) - 16, line(y) - 16, line(8) + 16, line(y) + 16)));
    expect(check()).toMatchObject({ violations: [], trimErrors: [] });
  });

  it('fill round a wire of two-color that recolours cells', () => {
    const { check } = masksOf('two-color', [wire(2, 4, 5, 4), wire(5, 4, 5, 5)]);
    expect(check()).toMatchObject({ violations: [], cuts: 0 });
  });

  it.each(SCHEMES)('leave out a shape that is no wire under %s, and say so', (scheme) => {
    const found = masksOf(scheme, [wire(2, 2, 6, 2)], { pins: [[400, 500, 500, 560]] }).check();
    expect(found).toMatchObject({ violations: [], leftOut: 1 });
    expect(found.unchecked.at(-1)).toMatch(/1 shape on M2/);
  });

  it('are drawn on uneven tracks only where the process allows', () => {
    const tracks = ['X 32 DO 12 STEP 64', 'Y 32 DO 4 STEP 64', 'Y 320 DO 4 STEP 64']
      .map((text) => `TRACKS ${text} LAYER M2 ;`)
      .join('\n');
    const check = (scheme) => masksOf(scheme, [wire(2, 3, 6, 3), [96, 320, 500, 320]], { tracks }).check();
    expect(check('sadp-panels')).toMatchObject({ violations: [], trimErrors: [], leftOut: 0 });
    expect(check('saqp-panels')).toMatchObject({ leftOut: 2, unchecked: [expect.stringMatching(/M2 has no masks/)] });
  });
});

describe('the check of the masks', () => {
  const WIRES = [wire(2, 2, 8, 2, 1), wire(3, 3, 7, 3, 2)];
  const onWire = box(300, line(2) - 32, 364, line(2) + 32);

  it.each(SCHEMES)('finds planted defects under %s', (scheme) => {
    const { masks, check } = masksOf(scheme, WIRES);
    const { core, trim } = masks;
    expect(check()).toMatchObject({ violations: [], trimErrors: [] });
    expect(check({ trim: [...trim, onWire] }).violations).toEqual(['print.missing']);
    expect(check({ core: [], trim: [], dummy: [] }).violations).not.toEqual([]);
    expect(check({ core: subtract(core, [box(300, -999, 308, 1999)]) }).violations).toContain('core.space');
    expect(check({ core: [...core, box(-2000, 0, -1992, 100)] }).violations).toContain('core.width');
    const moved = core.map(([x0, y0, x1, y1]) => [x0, y0 + fromNm(1), x1, y1 + fromNm(1)]);
    expect(check({ core: moved }).violations).toContain('print.missing');
    if (scheme === 'two-color') return;
    const beyondEnd = box(line(8), line(2) - 32, line(9), line(2) + 32);
    if (scheme !== 'mandrel-trim')
      expect(check({ trim: subtract(trim, [beyondEnd]) }).violations).toEqual(['print.extra']);
    expect(check({ trim: [...trim, box(-2000, 0, -1992, 100)] }).trimErrors).toEqual(['trim.width']);
    expect(check({ trim: subtract(trim, [box(-60, 100, -52, 108)]) }).trimErrors).toEqual(['trim.space']);
  });

  it('finds dummy that joins a net, even where the masks print it', () => {
    const { masks, check } = masksOf('two-color', WIRES);
    const link = box(line(8), line(2) - 16, line(10), line(2) + 16);
    expect(check({ core: [...masks.core, link] }).violations).toContain('print.extra');
    expect(check({ core: [...masks.core, link], dummy: [...masks.dummy, link] }).violations).toContain('print.dummy');
  });

  it('keeps dummy off a shape that the masks leave out, and finds any that is on it', () => {
    const { check } = masksOf('two-color', WIRES, { pins: [[line(4), line(8), line(7), line(10)]] });
    expect(check()).toMatchObject({ leftOut: 1, violations: [] });
    expect(check(masksOf('two-color', WIRES).masks).violations).toEqual(['print.dummy']);
  });

  it.each(['directed', 'two-color'])('says where dummy runs over a blockage under %s', (scheme) => {
    const blockages = 'BLOCKAGES 1 ; - LAYER M2 RECT ( 300 450 ) ( 500 600 ) ; END BLOCKAGES';
    const { check } = masksOf(scheme, WIRES, { blockages });
    expect(check()).toMatchObject({ violations: [], unchecked: [] });
    expect(check(masksOf(scheme, WIRES).masks).unchecked).toEqual([
      expect.stringMatching(/over a macro or a blockage/),
    ]);
  });

  it('finds a wire that is printed by the wrong mask', () => {
    const swapped = masksOf('mandrel-trim', [wire(2, 2, 8, 2, 2), wire(3, 3, 7, 3, 1)]).masks;
    expect(masksOf('mandrel-trim', WIRES).check(swapped).violations).toEqual(['print.mask']);
  });

  it('fails wires that set one switch both ways', () => {
    expect(masksOf('sadp-panels', [wire(1, 2, 2, 2), wire(2, 2, 2, 3)]).check().violations).toContain('print.missing');
  });

  it("measures spaces as decompose's check does", () => {
    const edge = fc.integer({ min: 0, max: 24 });
    const rect = fc.tuple(edge, edge, edge, edge).map(([x, y, w, h]) => [x, y, x + 1 + (w % 8), y + 1 + (h % 8)]);
    const property = fc.property(fc.array(rect, { minLength: 2, maxLength: 5 }), fc.boolean(), (rects, isMerged) => {
      const expected = widthAndSpaceViolations('trim', rects, 0, 4)[1].where.length > 0;
      expect(closePlaces(isMerged ? union(rects) : rects, 4, 4).length > 0).toBe(expected);
    });
    fc.assert(property, { numRuns: runs(500, 20_000) });
  });
});
