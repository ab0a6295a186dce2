import { describe, expect, it } from 'vitest';
import { range, sum } from '../../../src-main/base/collections.ts';
import { fromNm } from '../../../src-main/base/units.ts';
import { transpose } from '../../../src-main/geometry/rect.ts';
import { seededRandom } from '../../../src-main/solve/random.ts';
import { sumFigures } from '../../../src-main/tools/masks/report/json.ts';
import { binYields, boxSearch, feasibleIn, yieldEstimator } from '../../../src-main/tools/patterning/overlay/bins.ts';
import { ALIGNED, inverseIntegral, parasitics } from '../../../src-main/tools/patterning/overlay/electrical.ts';
import { overlayFigures } from '../../../src-main/tools/patterning/overlay/figures.ts';
import { readYieldModel } from '../../../src-main/tools/patterning/overlay/model.ts';
import { overlayModel } from '../../../src-main/tools/patterning/overlay/settings.ts';
import { source } from '../../support/files.ts';

const modelOf = (tone, overlay = 6.4, given = {}) =>
  overlayModel({ width: fromNm(32), space: fromNm(32) }, fromNm(overlay), tone, source(JSON.stringify(given)));
const inNm = (...rects) => rects.map((rect) => rect.map(fromNm));

/** The share of samples that are feasible. */
function monteCarlo(feasible, nominal, tolerance, [a, b]) {
  const random = seededRandom(1);
  const draw = (centre) => centre + tolerance * ((1 - (1 - random()) ** (1 / b)) ** (1 / a) - 0.5);
  return range(20_000).filter(() => feasible(...nominal.map(draw))).length / 20_000;
}

describe('the electrical model', () => {
  const model = modelOf('positive');
  const unit = parasitics(model, 32, 32, ALIGNED).oneNeighbour;

  it('gives the coupling and the resistance of a shift of 4 nm', () => {
    const shifted = { ...ALIGNED, shift: 4 };
    const { oneNeighbour, twoNeighbours, coupling, resistanceChange } = parasitics(model, 32, 32, shifted);
    expect([oneNeighbour, twoNeighbours, coupling].map((c) => (c / unit).toFixed(6))).toEqual([
      '1.142857',
      '2.031746',
      '1.178571',
    ]);
    expect(resistanceChange).toBeCloseTo(0, 12);
    expect(parasitics(model, 32, 32, ALIGNED).coupling / unit).toBeCloseTo(1.125, 9);
    expect(parasitics(modelOf('negative'), 32, 32, shifted).resistanceChange).toBeCloseTo(0.1429, 4);
    expect(inverseIntegral(28, 4 / 1000, 1000) / 1000).toBeCloseTo(0.033383, 6);
  });

  it.each(['positive', 'negative'])('has no figures for a closed gap or a broken wire, in %s tone', (tone) => {
    expect(parasitics(modelOf(tone), 32, 32, { ...ALIGNED, shift: 32 })).toBeUndefined();
  });

  it('equals the integral over shifted and turned neighbours', () => {
    const [shift, rotation, slices] = [3, 5 / model.length, 2000];
    const wire = parasitics(model, 32, 32, { ...ALIGNED, shift, rotation });
    // The wire spans 0 to 32. Both neighbours are off by the same amount at each height.
    const offsets = range(slices).map((i) => shift - (rotation * model.length * (i + 0.5)) / slices);
    const mean = (of) => sum(offsets.map(of)) / slices;
    expect(wire.oneNeighbour / unit).toBeCloseTo(
      mean((d) => 32 / (0 - (-32 + d))),
      6,
    );
    expect((wire.twoNeighbours - wire.oneNeighbour) / unit).toBeCloseTo(
      mean((d) => 32 / (64 + d - 32)),
      6,
    );
    const negative = parasitics(modelOf('negative'), 32, 32, { ...ALIGNED, shift, rotation });
    expect(1 + negative.resistanceChange).toBeCloseTo(
      mean((d) => 32 / (32 - d)),
      6,
    );
  });
});

describe('the yield box', () => {
  const region = (w, s) => w > 30 - 1e-9 && s > 30 - 1e-9 && w + s < 68 + 1e-9;
  const best = (distribution, reach) => boxSearch({ tolerance: 6.4, distribution, steps: 64, reach })(region, [32, 32]);

  it('lies below the true probability of the region', () => {
    const found = best([2, 2], 0);
    expect(found.yield).toBeCloseTo(0.6649, 4);
    expect(found.box.map((side) => side.toFixed(6))).toEqual([30, 30, 34, 34].map((side) => side.toFixed(6)));
    expect(monteCarlo(region, [32, 32], 6.4, [2, 2])).toBeCloseTo(0.8341, 2);
    expect(best([1, 1], 0).yield).toBeCloseTo(0.390625, 9);
  });

  it('finds the best nominal point, and of equal ones the start', () => {
    const found = best([2, 2], 32);
    expect(found.yield).toBeCloseTo(0.6803, 4);
    expect(found.nominal.map((value) => value.toFixed(1))).toEqual(['31.7', '31.7']);
    expect(best([1, 1], 32).nominal).toEqual([32, 32]);
  });

  it.each(['positive', 'negative'])(
    'is feasible throughout in each bin, and sampling does no worse, in %s tone',
    (tone) => {
      const model = modelOf(tone, 10, { bins: [2, 2] });
      const bins = binYields(model);
      expect(new Set(bins.map(({ misalignment }) => misalignment.shift)).size).toBe(4);
      for (const bin of bins) {
        const feasible = feasibleIn(model, bin);
        expect(bin.best.yield).toBeGreaterThan(bin.drawn.yield);
        for (const { box, nominal, yield: least } of [bin.drawn, bin.best]) {
          const along = (axis) => range(41).map((i) => box[axis] + ((box[axis + 2] - box[axis]) * i) / 40);
          expect(along(0).every((w) => along(1).every((s) => feasible(w, s)))).toBe(true);
          expect(monteCarlo(feasible, nominal, 12, model.distribution)).toBeGreaterThan(least - 0.01);
        }
      }
    },
  );

  it('rises with the gap, and falls with the overlay', () => {
    const at = (overlay, gap) => yieldEstimator(modelOf('positive', overlay))([{ gap, length: 1 }]);
    expect(at(0, 32)).toBe(100);
    expect(at(10, 32)).toBeLessThan(at(6.4, 32));
    expect(at(10, 48)).toBeGreaterThan(at(10, 32));
    expect(at(6.4, 16)).toBe(0);
  });
});

describe("a result's figures", () => {
  const stitched = { mask1: inNm([0, 0, 210, 32]), mask2: inNm([200, 0, 400, 32], [0, 64, 100, 96]) };
  // The short wire of mask 1 shields part of the long one.
  const shielded = { mask1: inNm([0, 0, 500, 32], [0, 42, 100, 52]), mask2: inNm([0, 72, 500, 104]) };
  const figures = overlayFigures([stitched, shielded, { mask1: stitched.mask1 }], modelOf('positive'), fromNm(64));

  it('come from its shapes', () => {
    expect(figures[0]).toMatchObject({
      facingLength: 100,
      leastGap: 32,
      leastGapShifted: 25.6,
      leastOverlapShifted: 3.6,
      couplingRise: 25,
    });
    expect(figures[1]).toMatchObject({ facingLength: 500, usualGap: 40, lengthAtUsualGap: 400, leastGap: 20 });
    expect(figures[2]).toEqual({ facingLength: 0, usualGap: 40, lengthAtUsualGap: 0 });
  });

  it("find a stitch's overlap, however the wires are cut into rectangles", () => {
    const site = [200, 0, 210, 32];
    const level = { mask1: inNm([0, 0, 200, 32], site), mask2: inNm(site, [210, 0, 400, 32]) };
    const upright = { mask1: level.mask1.map(transpose), mask2: level.mask2.map(transpose) };
    const abutting = { mask1: level.mask1, mask2: level.mask2.slice(1) };
    const found = overlayFigures([level, upright, abutting], modelOf('positive'), fromNm(64));
    expect(found.map(({ leastOverlapShifted }) => leastOverlapShifted)).toEqual([3.6, 3.6, -6.4]);
  });

  it('combine over sheets', () => {
    const all = sumFigures(
      figures.map((own) => ({ figures: own })),
      {},
    );
    expect(all).toMatchObject({ facingLength: 600, usualGap: 40, leastGap: 20, couplingRise: figures[1].couplingRise });
    expect(all.yieldEstimate).toBeCloseTo((figures[0].yieldEstimate + 5 * figures[1].yieldEstimate) / 6, 1);
  });
});

describe('a file of parameters', () => {
  const read = (text) => readYieldModel({ name: 'model.json', bytes: Buffer.from(text) });

  it('replaces the defaults that it names', () => {
    expect(modelOf('positive', 6.4, read('{ "occupancy": 0.9, "maxDelay": 2075 }'))).toMatchObject({
      occupancy: 0.9,
      maxDelay: 2075,
      thickness: 64,
    });
  });

  it.each([
    ['{\n"thicknes": 60 }', /model.json:2: .*\nDid you mean "thickness"/],
    ['{ "occupancy": 75 }', /occupancy/],
    ['{ "bins": [0, 8] }', /bins/],
    ['{ "die": 8 }', /die/],
    ['[]', /model.json:1/],
  ])('refuses %s', (text, message) => expect(() => read(text)).toThrow(message));
});
