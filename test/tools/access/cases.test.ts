import { describe, expect, it } from 'vitest';
import { range } from '../../../src-main/base/collections.ts';
import { loadGlpk } from '../../../src-main/solve/milp/glpk.ts';
import { checkPattern } from '../../../src-main/tools/access/check/pattern.ts';
import { analyseAccess } from '../../../src-main/tools/access/engine/index.ts';
import { cellOf, inNm, m1, rails, RULES, rulesWith, shape } from '../../support/cells.ts';

const analyse = (cell, rules = RULES, settings = {}) =>
  analyseAccess(cellOf(cell), rules, { method: 'joint', engine: 'native', ...settings });
const hitPointsOf = (shapes, rules = RULES) =>
  analyse({ pins: { A: shapes } }, rules).pins[0].hitPoints.map(({ track, lo, hi }) => inNm([track, lo, hi]));
const onTrack72 = (x) => [m1([x, 58, x + 24, 86])];

describe('hit points', () => {
  it('lie where the via and its enclosure fit in the union of the shapes', () => {
    expect(hitPointsOf([m1([50, 58, 150, 70]), m1([50, 70, 120, 134])])).toEqual([
      [72, 62, 108],
      [120, 62, 108],
    ]);
  });

  it('keep the reach from the edges, and round inward to the grid', () => {
    expect(hitPointsOf([m1([0, 58, 240, 86])], rulesWith({ grid: 5, via: { step: 5 } }))).toEqual([[72, 20, 220]]);
  });

  it('are not needed by supplies, nor by a pin on the access layer: that leaves the one empty combination', () => {
    const result = analyse({ pins: { ...rails(240), A: [...onTrack72(50), shape('M2', [40, 60, 140, 84])] } });
    expect(result).toMatchObject({ combinations: 1, conventional: 1, valid: 1, pins: [], onAccessLayer: ['A'] });
    expect(result.patterns[0].wires).toMatchObject([{ pin: 'A', own: true, mask: 2 }]);
  });
});

describe('line ends', () => {
  // Vias 40 nm apart on adjacent tracks: the ends on each side are misaligned by less than the 44 nm offset.
  const staggered = { pins: { A: onTrack72(88), B: [m1([128, 106, 152, 134])] } };

  it('are extended by the least that makes them legal', () => {
    const { conventional, valid, patterns } = analyse(staggered, rulesWith({ access: { escape: 18, minLength: 36 } }));
    expect([conventional, valid]).toEqual([0, 4]);
    // [82, 118] and [122, 158] must overlap by 58, with aligned or offset ends: both become [82, 158].
    expect(inNm([patterns[0].length, patterns[0].extension])).toEqual([152, 80]);
  });

  it('may end at the edge of the cell, short of the escape', () => {
    const { patterns } = analyse({ pins: { A: onTrack72(204) } });
    expect(patterns.map(({ wires }) => inNm(wires[0].rect))).toContainEqual([192, 60, 240, 84]);
  });
});

describe('where there is no access, the reason', () => {
  it.each([
    ['via.pinEnclosure', [m1([50, 40, 70, 140])], /too narrow.*on track 72, where the pin lacks 4 nm along the track/],
    ['access.tracks', [m1([50, 62, 74, 92])], /only between the tracks.*\(62, 72\).*lacks 4 nm across/],
    ['via.wireEnclosure', [m1([0, 40, 24, 100])], /near the cell's edge.*lacks 6 nm along/],
    ['pins.layer', [shape('M3', [0, 0, 50, 50])], /no shape on M1, only on M3/],
  ])('is %s for a pin without a hit point, with the nearest miss', (rule, shapes, message) => {
    const result = analyse({ pins: { A: shapes, B: onTrack72(150) } });
    expect(result).toMatchObject({ combinations: 0, valid: 0, patterns: [] });
    expect(result.pins[0].blockedBy).toMatchObject([{ rule, message: expect.stringMatching(message) }]);
    expect(result.blockedBy).toEqual(result.pins[0].blockedBy);
  });

  it('names the pins that exclude each other, and no others', () => {
    const { blockedBy } = analyse({ pins: { A: onTrack72(40), C: [m1([190, 202, 214, 230])], B: onTrack72(100) } });
    expect(blockedBy[0]).toMatchObject({
      rule: 'access.onTrackSpace',
      message: expect.stringMatching(/^A and B cannot all be reached.*track 72.*32 nm/),
    });
    expect(blockedBy[0].where).toHaveLength(2);
  });

  it("is the odd cycle among the cell's own vias, with each of them", () => {
    const vias = [
      [50, 60],
      [110, 60],
      [80, 108],
      [200, 204],
    ].map(([x, y]) => shape('V1', [x, y, x + 24, y + 24]));
    const { valid, blockedBy } = analyse({ obstructions: vias });
    expect([valid, blockedBy.map(({ rule }) => rule)]).toEqual([0, ['via.sameMaskDistance']]);
    expect(blockedBy[0].where).toEqual(vias.slice(0, 3).map(({ rects }) => rects[0]));
  });

  it('is the grid, where the edge of the cell lies off it', () => {
    const { blockedBy } = analyse(
      { width: 153, pins: { A: onTrack72(123) } },
      rulesWith({ grid: 5, via: { step: 5 } }),
    );
    expect(blockedBy.map(({ rule }) => rule)).toContain('grid');
  });

  it('is an off-track shape, which is also listed', () => {
    const result = analyse({ pins: { A: onTrack72(100) }, obstructions: [shape('M2', [90, 100, 130, 124])] });
    expect([result.blockedBy[0].rule, result.obstacles.map(inNm)]).toEqual(['access.pitch', [[90, 100, 130, 124]]]);
  });
});

describe('a cell beyond the exact count', () => {
  const comb = (pins) => ({
    width: 72 * pins + 48,
    pins: Object.fromEntries(range(pins).map((i) => [`P${i}`, [m1([48 + 72 * i, 58, 72 + 72 * i, 230])]])),
  });
  const effort = { alwaysExact: 10, maxSteps: 10, samples: { native: 4000, milp: 0 } };

  it('gets a seeded estimate, labelled, whose interval holds the true count', () => {
    const truth = analyse(comb(6));
    const guess = analyse(comb(6), RULES, { effort });
    expect([truth.exact, truth.estimate, guess.exact]).toEqual([true, undefined, false]);
    for (const key of ['valid', 'conventional']) {
      expect(guess.estimate[key][0]).toBeLessThanOrEqual(truth[key]);
      expect(guess.estimate[key][1]).toBeGreaterThanOrEqual(truth[key]);
    }
    expect(guess.estimate.valid[1] - guess.estimate.valid[0]).toBeLessThan(truth.valid / 4);
    expect(analyse(comb(6), RULES, { effort })).toEqual(guess);
  });

  it('still gets real patterns, and no score of 0 for a usable hit point, when the sample finds nothing', () => {
    const result = analyse(comb(24), RULES, { effort: { ...effort, samples: { native: 3 } } });
    expect([result.exact, result.valid > 0, result.patterns.length > 0]).toEqual([false, true, true]);
    expect(result.pins.flatMap(({ hitPoints }) => hitPoints).every(({ score }) => score > 0)).toBe(true);
    expect(result.patterns.flatMap((pattern) => checkPattern(cellOf(comb(24)), pattern, RULES))).toEqual([]);
  });
});

it('counts a MILP that times out as undecided, never as invalid', () => {
  const result = analyse({ pins: { A: onTrack72(100) } }, RULES, {
    engine: 'milp',
    solver: () => ({ status: 'unknown' }),
  });
  expect(result).toMatchObject({ exact: false, undecided: 2, valid: 0 });
  expect(result.blockedBy).toMatchObject([{ rule: 'undecided' }]);
});

it('does not call a hit point blocked whose MILPs have all timed out', async () => {
  const glpk = await loadGlpk();
  let calls = 0;
  // The cell's own shapes come first, and then the first hit point's two directions.
  const solver = (milp) => (++calls === 2 || calls === 3 ? { status: 'unknown' } : glpk(milp));
  const result = analyse({ pins: { A: [...onTrack72(100), ...onTrack72(160)] } }, RULES, { engine: 'milp', solver });
  expect(result).toMatchObject({ exact: false, undecided: 2, valid: 2 });
  expect(result.pins[0].hitPoints.map(({ blockedBy }) => blockedBy?.[0].rule)).toEqual(['undecided', undefined]);
});

it('refuses a cell with too many pins or own wires, and draws a smaller sample for one with many pins', () => {
  const withPins = (count) => ({
    width: 200 * count,
    pins: Object.fromEntries(range(count).map((i) => [`P${i}`, onTrack72(100 + 200 * i)])),
  });
  expect(() => analyse(withPins(101))).toThrow('with 101 pins and 101 hit points, it is too large');
  const wires = range(501).map((i) => shape('M2', [100 * i, 60, 100 * i + 60, 84]));
  expect(() => analyse({ width: 60_000, obstructions: wires })).toThrow('more than 500 rectangles on M2 or V1');
  const effort = { alwaysExact: 10, maxSteps: 10, samples: { native: 40, milp: 0 } };
  expect(analyse(withPins(64), RULES, { effort }).estimate.samples).toBe(10);
});
