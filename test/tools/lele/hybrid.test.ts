import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range } from '../../../src-main/base/collections.ts';
import { fromNm, PER_MICRON } from '../../../src-main/base/units.ts';
import { boundsOf, translate } from '../../../src-main/geometry/rect.ts';
import { featuresOfSheet } from '../../../src-main/solve/graph/conflict-graph.ts';
import { checkLele } from '../../../src-main/tools/lele/check/index.ts';
import { balanced } from '../../../src-main/tools/lele/engine/balance.ts';
import { ebeamByPrimalDual, leastEbeam } from '../../../src-main/tools/lele/engine/ebeam.ts';
import { decomposeExactly } from '../../../src-main/tools/lele/engine/exact.ts';
import { decomposeByMinCut } from '../../../src-main/tools/lele/engine/min-cut.ts';
import { resultOf } from '../../../src-main/tools/lele/engine/result.ts';
import { splitFeatures } from '../../../src-main/tools/lele/engine/stitches.ts';
import { USUAL_WRITER, writeTime } from '../../../src-main/tools/lele/engine/write-time.ts';
import { withMarkers } from '../../../src-main/tools/masks/solve.ts';
import { finish } from '../../support/masks.ts';

const inUnits = (rects) => rects.map((rect) => rect.map(fromNm));
const sheetOf = (rects, masks?) => ({ name: 'sheet', bounds: boundsOf(inUnits(rects)), rects: inUnits(rects), masks });
function rulesOf({ masks = 2, distance = 65, overlap = 10, stitches = true }) {
  const [grid, width] = [fromNm(1), fromNm(40)];
  return { masks, stitches, grid, width, space: width, distance: fromNm(distance), overlap: fromNm(overlap) };
}

function decompose(method, rects, { balance, given, ...more }: Record<string, unknown> = {}) {
  const [sheet, rules] = [sheetOf(rects, given), rulesOf(more)];
  const first = finish(method(sheet, rules));
  const result = resultOf(balance === undefined ? first : balanced(first, sheet, rules, balance), rules);
  const verdict = checkLele(sheet, withMarkers(result, rules.grid), rules);
  expect(verdict.violations).toEqual([]);
  expect({ ebeamArea: 0, ...result.figures }).toMatchObject(verdict.figures);
  return result;
}

/** The least area and then the fewest stitches, of all assignments of the fragments in which the check finds no violation. */
function bruteForce(sheet, rules) {
  const features = featuresOfSheet(sheet);
  const fragments = splitFeatures(features, rules).flatMap((split) => split.fragments);
  const kinds = ['ebeam', ...range(rules.masks).map((i) => `mask${i + 1}`)];
  fc.pre(kinds.length ** fragments.length <= 1024);
  const valid = range(kinds.length ** fragments.length).flatMap((code) => {
    const on = (kind) =>
      fragments.filter((_, i) => Math.floor(code / kinds.length ** i) % kinds.length === kind).flat();
    const { violations, figures } = checkLele(sheet, Object.fromEntries(kinds.map((kind, i) => [kind, on(i)])), rules);
    return violations.length === 0 ? [figures] : [];
  });
  return valid.sort((a, b) => a.ebeamArea - b.ebeamArea || a.stitches - b.stitches)[0];
}

/** Wires on a lattice of 80 nm, which join into bends, branches and rings. */
const wires = (side, most) =>
  fc.array(
    fc
      .tuple(fc.nat(side), fc.nat(side), fc.nat(4), fc.boolean())
      .map(([x, y, length, level]) =>
        translate(level ? [0, 0, 40 + 80 * length, 40] : [0, 0, 40, 40 + 80 * (length >> 1)], 80 * x, 80 * y),
      ),
    { minLength: most >> 1, maxLength: most },
  );

// prettier-ignore
const BOW_TIE = [[100, 80, 400, 110], [25, 160, 225, 190], [275, 160, 525, 190], [25, 0, 225, 30], [275, 0, 525, 30]];
// prettier-ignore
const ARCH = [[0, 0, 600, 40], [0, 80, 40, 240], [0, 200, 280, 240], [320, 200, 600, 240], [560, 80, 600, 240]];

describe.each([
  ['exact', leastEbeam],
  ['primal-dual', ebeamByPrimalDual],
])('e-beam by %s', (_, method) => {
  const whole = { distance: 100, stitches: false };

  it('writes the one shape that two triangles share, and none with three masks', () => {
    const { shapes, figures, optimal } = decompose(method, BOW_TIE, whole);
    expect([shapes.ebeam, optimal]).toEqual([inUnits([BOW_TIE[0]]), true]);
    expect(figures).toMatchObject({ conflicts: 0, ebeamArea: 9000, lowerBound: 9000, shots: 1 });
    expect(decompose(method, BOW_TIE, { ...whole, masks: 3 }).figures.ebeamArea).toBe(0);
  });

  it('keeps given masks, and reports a conflict between two of them', () => {
    expect(decompose(method, BOW_TIE, { ...whole, given: [2, 0, 0, 0, 0] }).figures.ebeamArea).toBe(12000);
    expect(decompose(method, BOW_TIE, { ...whole, given: [2, 2, 0, 0, 0] }).figures.conflicts).toBe(1);
  });

  it('takes a stitch before e-beam', () => {
    expect(decompose(method, ARCH).figures).toMatchObject({ conflicts: 0, stitches: 1, ebeamArea: 0 });
  });
});

describe('e-beam on random wires', () => {
  it('is the least that brute force finds', () => {
    fc.assert(
      fc.property(
        wires(3, 7),
        fc.constantFrom([2, 65], [2, 125], [3, 125]),
        fc.nat(2),
        (rects, [masks, distance], first) => {
          const given = rects.map((_, i) => (i === 0 ? first : 0));
          const { ebeamArea, stitches } = bruteForce(sheetOf(rects, given), rulesOf({ masks, distance }));
          expect(decompose(leastEbeam, rects, { masks, distance, given })).toMatchObject({
            optimal: true,
            figures: { conflicts: 0, ebeamArea, stitches, lowerBound: ebeamArea },
          });
        },
      ),
      { numRuns: 40 },
    );
  });

  it("lies between primal-dual's bound and its result", () => {
    fc.assert(
      fc.property(wires(9, 30), fc.integer({ min: 2, max: 4 }), fc.nat(2), (rects, masks, first) => {
        const more = { masks, distance: masks > 2 ? 125 : 65, given: rects.map((_, i) => (i === 0 ? first : 0)) };
        const [exact, published] = [leastEbeam, ebeamByPrimalDual].map(
          (method) => decompose(method, rects, more).figures,
        );
        expect(exact.conflicts + published.conflicts).toBe(0);
        expect(exact.lowerBound).toBeLessThanOrEqual(published.ebeamArea);
        expect(published.lowerBound).toBeLessThanOrEqual(exact.ebeamArea);
      }),
      { numRuns: 60 },
    );
  });
});

it('estimates the published write times', () => {
  const bounds = [0, 0, 120 * PER_MICRON, 120 * PER_MICRON] as const;
  expect(writeTime(35.87e6, bounds, USUAL_WRITER)).toBeCloseTo(71.74 + 6.25 + 549.9);
  expect(writeTime(35.87e6, bounds, { ...USUAL_WRITER, subfield: 120 })).toBeCloseTo(71.74);
  expect(writeTime(0, bounds, USUAL_WRITER)).toBe(0);
});

describe.each([
  ['min-cut', decomposeByMinCut],
  ['exact', decomposeExactly],
])('balance by %s', (name, method) => {
  // prettier-ignore
  const WIRE = [[0, 0, 600, 40], [0, 80, 200, 120], [400, 80, 600, 120]];
  const areas = ({ figures }) => [figures.mask1Area, figures.mask2Area].sort();

  it('pays a stitch only where the tolerance asks for it', () => {
    const [loose, tight] = [0.2, 0.1].map((balance) => decompose(method, WIRE, { balance, overlap: 0 }));
    expect([loose.figures.stitches, areas(loose), loose.optimal]).toEqual([0, [16000, 24000], true]);
    expect([tight.figures.stitches, areas(tight), tight.optimal]).toEqual([1, [20000, 20000], false]);
  });

  it('swaps the masks of a component before it stitches', () => {
    const twice = [...WIRE, ...WIRE.map((rect) => translate(rect, 0, 1000))];
    expect(decompose(method, twice, { balance: 0 }).figures).toMatchObject({ stitches: 0, unbalanced: 0 });
  });

  it('says when it cannot be met', () => {
    const { figures, remarks } = decompose(method, WIRE, { balance: 0.1, given: [1, 0, 0] });
    expect(figures).toMatchObject({ unbalanced: 1, stitches: 0, mask1Area: 24000 });
    expect(remarks[0].message).toContain('differ by 20%');
  });

  it('adds no conflict, and no stitch unless it then succeeds', () => {
    fc.assert(
      fc.property(
        wires(12, 24),
        fc.integer({ min: 2, max: name === 'exact' ? 4 : 2 }),
        fc.constantFrom(0.003, 0.03),
        (rects, masks, balance) => {
          const [plain, even] = [{ masks }, { masks, balance }].map((more) => decompose(method, rects, more).figures);
          const all = range(masks).map((i) => even[`mask${i + 1}Area`]);
          expect(even.conflicts).toBe(plain.conflicts);
          expect(even.unbalanced).toBe(
            Number(Math.max(...all) - Math.min(...all) > balance * all.reduce((a, b) => a + b)),
          );
          if (even.unbalanced) expect(even.stitches).toBe(plain.stitches);
        },
      ),
      { numRuns: 60 },
    );
  });
});

it('min-cut stitches an odd cycle, and inverts many groups back to no stitch', () => {
  expect(decompose(decomposeByMinCut, ARCH).figures).toMatchObject({ conflicts: 0, stitches: 1 });
  // Between two long wires, each rung makes a group of its own.
  const rungs = range(14).map((i) => [300 * i, 80, 300 * i + 40, 400]);
  const ladder = [
    ...rungs.filter((_, i) => i % 3 === 0),
    [0, 0, 4000, 40],
    ...rungs.filter((_, i) => i % 3 > 0),
    [0, 440, 4000, 480],
  ];
  expect(decompose(decomposeByMinCut, ladder).figures).toMatchObject({ conflicts: 0, stitches: 0 });
});
