import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { range, sum } from '../../../src-main/base/collections.ts';
import { fromNm, toNm } from '../../../src-main/base/units.ts';
import { brokenLineEndRules } from '../../../src-main/check/cell/access-rules.ts';
import { boundsOf } from '../../../src-main/geometry/rect.ts';
import { intersect, subtract } from '../../../src-main/geometry/region.ts';
import { loadHighs } from '../../../src-main/solve/milp/highs.ts';
import { confirmed, maskJob } from '../../../src-main/tools/masks/solve.ts';
import { costOfCuts, mergesOf, opticalAmong } from '../../../src-main/tools/sadp/engine/cuts.ts';
import { cutsByIlp, searchCuts } from '../../../src-main/tools/sadp/engine/exact.ts';
import { layoutOf, synthesize } from '../../../src-main/tools/sadp/engine/masks.ts';
import { assignAfterwards, facesOf } from '../../../src-main/tools/sadp/engine/matching.ts';
import { ASSIST_STYLES } from '../../../src-main/tools/sadp/model.ts';
import { sadp } from '../../../src-main/tools/sadp/tool.ts';
import { sheetJob, solveSheet } from '../../support/masks.ts';

const inNm = (rects) => rects.map((rect) => rect.map(toNm));
const scaled = (rects) => rects.map((rect) => rect.map(fromNm));

function prepare(drawn, width, settings, masks?) {
  const rects = scaled(drawn);
  const sheet = { name: 'test', bounds: boundsOf(rects), rects, masks };
  const layer = { width: fromNm(width), spacing: fromNm(width) };
  const job = sheetJob('sadp', settings, sheet, layer);
  return { job, rules: job.rules, layout: layoutOf(sheet, job.rules) };
}

const decompose = (...input) => solveSheet(prepare(...input).job);

describe("Ban and Pan's example", () => {
  const [A, B, C, D] = [
    [0, 0, 400, 34],
    [0, 68, 150, 102],
    [200, 68, 400, 102],
    [0, 136, 400, 170],
  ];
  const RULES = { distance: 66, etchBias: 8, coreWidth: 50, trimWidth: 50, trimSpace: 50, overlay: 5 };

  test.each(['coloring', 'search'])('%s merges B and C', async (method) => {
    const { shapes, figures, violations } = await decompose([A, B, C, D], 34, { ...RULES, method });
    expect(inNm(shapes.mask1)).toEqual([A, D]);
    expect(inNm(shapes.core)).toEqual([
      [-8, -8, 408, 42],
      [-8, 128, 408, 178],
    ]);
    expect(inNm(subtract(scaled([[-99, -99, 499, 269]]), shapes.trim))).toEqual([
      [-17, -17, 417, 51],
      [0, 51, 150, 119],
      [200, 51, 400, 119],
      [-17, 119, 417, 187],
    ]);
    expect(figures).toMatchObject({ conflicts: 0, cuts: 1, exposed: 136 });
    expect(violations).toEqual([]);
  });

  test('given masks are kept', async () => {
    const { shapes } = await decompose([A, B, C, D], 34, RULES, [2, 0, 0, 0]);
    expect(inNm(shapes.mask2)).toEqual([A, D]);
  });

  test('a cut narrower than the trim mask allows is a conflict', async () => {
    const { figures } = await decompose([A, B, [184, 68, 400, 102], D], 34, { ...RULES, method: 'coloring' });
    expect(figures.conflicts).toBe(1);
  });
});

describe("Gao, Yu and Pan's example", () => {
  const WIRES = [
    [0, 0, 600, 50],
    [0, 100, 200, 150],
    [250, 100, 600, 150],
    [0, 200, 290, 250],
    [340, 200, 600, 250],
    [0, 300, 600, 350],
  ];
  const groups = ({ mask1, mask2 }) =>
    [mask1, mask2]
      .map((mask) =>
        inNm(mask)
          .map((rect) => 'ABCDEF'[WIRES.findIndex((wire) => wire.join() === rect.join())])
          .join(''),
      )
      .sort();

  test('the cuts cost their boundary', () => {
    const { cuts } = prepare(WIRES, 50, { distance: 70 }).layout;
    expect(Object.fromEntries(cuts.map(({ a, b, length }) => ['ABCDEF'[a] + 'ABCDEF'[b], toNm(length)]))).toEqual({
      AB: 400,
      AC: 700,
      BC: 100,
      BD: 400,
      CD: 80,
      CE: 520,
      DE: 100,
      DF: 580,
      EF: 520,
    });
  });

  test('assigning afterwards takes one shot, or leaves one clash', async () => {
    const { shapes, figures } = await decompose(WIRES, 50, { distance: 70, method: 'assign', ebeam: true });
    expect(groups(shapes)).toEqual(['ADE', 'BCF']);
    expect(figures).toMatchObject({ conflicts: 0, cuts: 2, shots: 1 });
    expect((await decompose(WIRES, 50, { distance: 70, method: 'assign' })).figures).toMatchObject({
      clashes: 1,
      shots: 0,
    });
  });

  test.each(['reprice', 'ilp'])('%s leaves none', async (method) => {
    const { shapes, figures } = await decompose(WIRES, 50, { distance: 70, method });
    expect(groups(shapes)).toEqual(['ABEF', 'CD']);
    expect(figures).toMatchObject({ conflicts: 0, cuts: 3, clashes: 0 });
  });
});

test('a secondary feature is widened to the spacer within the cap, and no further', async () => {
  const wires = [
    [0, 0, 600, 50],
    [0, 108, 600, 158],
  ];
  const widened = (maxWidening) => decompose(wires, 50, { maxWidening }, [1, 2]);
  const { shapes, remarks } = await widened(10);
  expect(inNm(shapes.target)).toEqual([wires[0], [0, 100, 600, 158]]);
  expect(remarks.map(({ rule }) => rule)).toEqual(['widening']);
  expect(inNm((await widened(7)).shapes.target)).toEqual(wires);
});

test('each style of assist shields more of a lone wire', async () => {
  const exposed = async (assists) =>
    (await decompose([[0, 0, 600, 50]], 50, { assists, coreSpace: 50 }, [2])).figures.exposed;
  expect(await Promise.all(['none', 'directional', 'shorter', 'longer'].map(exposed))).toEqual([1300, 100, 0, 0]);
});

test('metal under the spacer of a given mandrel is a conflict', async () => {
  const { violations } = await decompose(
    [
      [0, 0, 600, 50],
      [0, 90, 600, 140],
    ],
    50,
    {},
    [1, 2],
  );
  expect(violations.filter(({ rule }) => rule === 'conflict').map(({ where }) => where[0].map(toNm))).toEqual([
    [0, 90, 600, 100],
  ]);
});

describe('masks that keep their own rules', () => {
  const rulesOf = ({ violations }) => violations.map(({ rule }) => rule);

  test('a wide mandrel gives up an edge, so that a thin wire beside it gets its spacer', async () => {
    const pair = [
      [0, 0, 600, 200],
      [0, 280, 600, 330],
    ];
    const result = await decompose(pair, 50, {}, [1, 2]);
    expect(rulesOf(result)).toEqual([]);
    expect(subtract(scaled([[50, 200, 550, 230]]), result.shapes.core)).toEqual([]);
  });

  test('a feature is relabelled, so that it can share an assist', async () => {
    const apart = [
      [0, 0, 600, 50],
      [0, 210, 600, 260],
    ];
    expect(rulesOf(await decompose(apart, 50, {}, [2, 1]))).toContain('trim space');
    const result = await decompose(apart, 50, {}, [2, 0]);
    expect([rulesOf(result), result.shapes.mask1]).toEqual([[], []]);
  });

  test('a neck between two corners is widened, and the check finds one that is not', async () => {
    const pads = [
      [0, 0, 300, 300],
      [250, 250, 550, 550],
    ];
    const { job } = prepare(pads, 50, { coreWidth: 80 }, [1, 1]);
    const result = await solveSheet(job);
    expect(rulesOf(result)).toEqual([]);
    const core = scaled(pads);
    const { violations } = sadp.check(job.target.sheets[0], { ...result.shapes, core }, job.rules);
    expect(rulesOf({ violations })).toContain('core width');
  });

  test('a wire that is off the pitch on both sides gets a spacer on both', async () => {
    const wires = [0, 45, 90].map((y) => [0, y, 600, y + 18]);
    const rules = { distance: 36, overlay: 3, trimSpace: 33 };
    expect(rulesOf(await decompose(wires, 18, rules, [1, 2, 1]))).toEqual([]);
  });

  test('what cannot be cured names its features, or goes to e-beam', async () => {
    const fork = [
      [0, 0, 600, 50],
      [0, 130, 600, 180],
      [0, 0, 200, 180],
    ];
    const { violations } = await decompose(fork, 50, {});
    expect(violations[0].message).toMatch(/trim mask .* hemmed in by the (mandrel|secondary feature) at/);
    const written = await decompose(fork, 50, { ebeam: true });
    expect(rulesOf(written)).toEqual([]);
    expect(written.figures.shots).toBeGreaterThan(0);
  });

  test("wires that keep the deck's line-end rules have masks without errors", () => {
    const ends = { minLength: 37, onTrackSpace: 31, offTrackOverlap: 44, offTrackSpace: 20, offTrackOffset: 33 };
    const wire = fc.record({ track: fc.nat(5), lo: fc.nat(400), length: fc.integer({ min: 37, max: 200 }) });
    fc.assert(
      fc.property(fc.array(wire, { maxLength: 60, size: 'max' }), fc.constantFrom(36, 50), (tried, pitch) => {
        const wires = [{ track: 0, lo: 0, hi: 100 }];
        for (const { track, lo, length } of tried) {
          const next = { track, lo, hi: lo + length };
          const fits = (other) =>
            Math.abs(other.track - track) > 1 ||
            brokenLineEndRules(other, next, other.track === track, { access: ends }).next().done;
          if (wires.every(fits)) wires.push(next);
        }
        const rects = scaled(wires.map(({ track, lo, hi }) => [lo, pitch * track, hi, pitch * track + 18]));
        const sheet = {
          name: 'test',
          bounds: boundsOf(rects),
          rects,
          masks: wires.map(({ track }) => 1 + (track % 2)),
        };
        const patterned = Object.fromEntries(
          Object.entries({ ...ends, width: 18, pitch }).map(([key, nm]) => [key, fromNm(nm)]),
        );
        const { target } = sheetJob('sadp', {}, sheet, { width: fromNm(18), spacing: fromNm(18) });
        const job = maskJob('sadp', {}, { ...target, patterned });
        const layout = layoutOf(sheet, job.rules);
        const labels = layout.graph.features.map(({ mask }) => mask - 1);
        const result = synthesize(layout, { labels, optimal: false, figures: {} }, job.rules);
        expect(confirmed(job, 0, result).violations).toEqual([]);
      }),
      { numRuns: 40 },
    );
  });
});

describe('random layouts', () => {
  /** Wires of 50 nm on a pitch of 100 nm, some of them short of the grid. */
  const wire = fc
    .tuple(fc.nat(4), fc.nat(4), fc.nat(2), fc.boolean(), fc.constantFrom(0, 0, 10, 20))
    .map(([x, y, length, upright, short]) => [
      100 * x,
      100 * y,
      100 * x + 50 + (upright || !length ? 0 : 100 * length - short),
      100 * y + 50 + (upright ? 100 * length : 0),
    ]);
  const wires = (maxLength) => fc.array(wire, { minLength: 3, maxLength, size: 'max' });
  const labellings = (size) => range(2 ** size).map((bits) => range(size).map((i) => (bits >> i) & 1));

  function bestCuts(cuts, labels, [next, ...rest] = mergesOf(cuts, labels), optical = []) {
    if (next === undefined) return costOfCuts(cuts, labels, new Set(optical));
    const fits = !cuts[next].narrow && !cuts[next].clashes.some((i) => optical.includes(i));
    return Math.min(
      bestCuts(cuts, labels, rest, optical),
      fits ? bestCuts(cuts, labels, rest, [...optical, next]) : Infinity,
    );
  }

  test('the search and the ILP equal brute force', async () => {
    const solver = await loadHighs();
    fc.assert(
      fc.property(wires(8), fc.boolean(), (drawn, ebeam) => {
        const { layout } = prepare(drawn, 50, { ebeam });
        const { cuts, graph } = layout;
        const least = Math.min(...labellings(graph.features.length).map((labels) => bestCuts(cuts, labels)));
        for (const { labels, optical, optimal } of [searchCuts(layout), cutsByIlp(layout, solver)]) {
          expect([costOfCuts(cuts, labels, opticalAmong(cuts, mergesOf(cuts, labels), optical)), optimal]).toEqual([
            least,
            true,
          ]);
        }
      }),
      { numRuns: 40 },
    );
  });

  test('where no links cross, the matching merges as little edge as brute force', () => {
    fc.assert(
      fc.property(wires(14), fc.constantFrom(70, 100), (drawn, distance) => {
        const { layout } = prepare(drawn, 50, { distance });
        const { cuts, graph } = layout;
        fc.pre(facesOf(graph.features, cuts).size === cuts.length);
        const merged = (labels) => sum(mergesOf(cuts, labels).map((i) => cuts[i].length));
        expect(merged(assignAfterwards(layout).labels)).toBe(
          Math.min(...labellings(graph.features.length).map(merged)),
        );
      }),
    );
  });

  test('a straight layer on even tracks is labelled by track', async () => {
    const tracks = [
      [0, 0, 600, 50],
      [0, 100, 300, 150],
      [0, 300, 600, 350],
      [500, 400, 900, 450],
    ];
    const { shapes, violations } = await decompose(tracks, 50, {});
    const parities = [shapes.mask1, shapes.mask2].map((mask) => inNm(mask).map(([, y]) => y % 200));
    expect([parities.sort(), violations]).toEqual([
      [
        [0, 0],
        [100, 100],
      ],
      [],
    ]);
  });

  test('the masks of any labelling pass the check', () => {
    const settings = fc.record({
      distance: fc.constantFrom(60, 100, 140, 170),
      ebeam: fc.boolean(),
      assists: fc.constantFrom(...ASSIST_STYLES),
      etchBias: fc.constantFrom(0, 8),
      spacer: fc.constantFrom(50, 50, 35),
      maxWidening: fc.constantFrom(0, 20),
      maxShot: fc.constantFrom(80, 1000),
    });
    fc.assert(
      fc.property(wires(14), settings, fc.nat(2 ** 14), (drawn, given, bits) => {
        const { job, rules, layout } = prepare(drawn, 50, given);
        const labels = layout.graph.features.map((_, i) => (bits >> i) & 1);
        const result = synthesize(layout, { labels, optimal: false, figures: {} }, rules);
        confirmed(job, 0, result);
        expect(intersect(result.shapes.trim, result.shapes.target)).toEqual([]);
      }),
      { numRuns: 80 },
    );
  });
});
