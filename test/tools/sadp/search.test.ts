// The local searches against brute force, and the lower bound against the masks.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { range } from '../../../src-main/base/collections.ts';
import { fromNm } from '../../../src-main/base/units.ts';
import { widthAndSpaceViolations } from '../../../src-main/check/masks/self-aligned.ts';
import { boundsOf, grow, meets } from '../../../src-main/geometry/rect.ts';
import { grown, intersect, subtract, union } from '../../../src-main/geometry/region.ts';
import { mended } from '../../../src-main/solve/masks/mend.ts';
import { costOf } from '../../../src-main/solve/network/network.ts';
import { estimateOf } from '../../../src-main/tools/sadp/engine/estimate.ts';
import { searchCuts } from '../../../src-main/tools/sadp/engine/exact.ts';
import { coreFlaws, trimFlaws, unwantedOf } from '../../../src-main/tools/sadp/engine/flaws.ts';
import { drawnOf, layoutOf, synthesize } from '../../../src-main/tools/sadp/engine/masks.ts';
import { relabelled } from '../../../src-main/tools/sadp/engine/relabel.ts';
import { bestMandrels } from '../../../src-main/tools/sadp/engine/reshape.ts';
import { sheetJob, solveSheet } from '../../support/masks.ts';
import { leastSpoiltWires } from '../../support/sadp-bound.ts';

const choices = (size) => range(2 ** size).map((bits) => range(size).map((i) => (bits >> i) & 1));
const unproved = (labels) => ({ labels, optimal: false, figures: {} });

/** With the rules of Nangate45's metal1. */
function prepare(drawn) {
  const rects = drawn.map((rect) => rect.map(fromNm));
  const sheet = { name: 'test', bounds: boundsOf(rects), rects };
  const job = sheetJob('sadp', { distance: 140, overlay: 10 }, sheet, { width: fromNm(70), spacing: fromNm(65) });
  return { job, rects, rules: job.rules, layout: layoutOf(sheet, job.rules) };
}

/** Parallel wires, whose ends are `ragged` by up to so much. */
const stack = (maxLength, ragged = 0) =>
  fc
    .array(
      fc.tuple(
        fc.constantFrom(70, 70, 200),
        fc.constantFrom(65, 90, 120, 160, 200, 300),
        fc.nat(ragged),
        fc.nat(ragged),
      ),
      { minLength: 2, maxLength, size: 'max' },
    )
    .map((wires) => {
      let y = 0;
      return wires.map(([width, gap, from, to]) => [from, (y += gap), 900 - to, (y += width)]);
    });

test('relabelling finds the least estimate of all labellings', () => {
  fc.assert(
    fc.property(stack(7, 350), fc.boolean(), (drawn, crowded) => {
      const { layout, rules } = prepare(drawn);
      const start = searchCuts(layout);
      const { factors, isClean } = estimateOf(layout, start.labels, crowded, rules);
      const estimate = (labels) => costOf(factors, Int32Array.from(labels));
      const { labels } = relabelled(layout, start, crowded, rules);
      // A labelling that promises no error is kept.
      fc.pre(labels !== start.labels || !isClean(labels));
      expect(estimate(labels)).toBeLessThanOrEqual(Math.min(...choices(drawn.length).map(estimate)) + 1e-6);
    }),
    { numRuns: 40 },
  );
});

/** The searches are local, so they may miss a few. */
function expectMostCured(outcomes) {
  const curable = outcomes.filter((outcome) => outcome !== 'incurable');
  expect(curable.filter((outcome) => outcome === 'cured').length).toBeGreaterThan(0.8 * curable.length);
}

const outcomeOf = (isCured, isCurable) => (isCured ? 'cured' : isCurable() ? 'missed' : 'incurable');

test('one error on a wire of several arms is not taken for none', () => {
  const { layout, rules } = prepare([
    [0, 0, 900, 70],
    [0, 0, 70, 900],
    [400, 190, 900, 260],
  ]);
  const bent = layout.graph.features.map(({ rects }) => Number(rects.length > 1));
  expect(estimateOf(layout, bent, false, rules).isClean(bent)).toBe(false);
});

test('parallel wires get masks without errors where some labelling has them', async () => {
  const outcomes = [];
  for (const drawn of fc.sample(stack(3), 30)) {
    const { job, layout, rules } = prepare(drawn);
    const isClean = (labels) => synthesize(layout, unproved(labels), rules).violations.length === 0;
    outcomes.push(
      outcomeOf((await solveSheet(job)).violations.length === 0, () => choices(drawn.length).some(isClean)),
    );
  }
  expectMostCured(outcomes);
});

test('the assists leave no flaw where some choice of strips leaves none', () => {
  const outcomes = fc.sample(fc.tuple(stack(3), fc.nat(7)), 60).map(([wires, bits]) => {
    const { layout, rects, rules } = prepare(wires);
    const drawn = drawnOf(layout, choices(3)[bits]);
    const isClean = (own) =>
      coreFlaws(own, rules).length + trimFlaws(unwantedOf(own, drawn, rules), drawn, rules).length === 0;
    // Each gap is empty or as full as it can be, and so is a strip along either outer wire.
    const room = subtract([grow(boundsOf(rects), 0, fromNm(135))], grown(drawn.secondary, rules.spacer), rects);
    const cores = choices(room.length).map((taken) =>
      union(
        drawn.main,
        room.filter((_, i) => taken[i]),
      ),
    );
    return outcomeOf(isClean(bestMandrels(drawn, rules)), () => cores.some(isClean));
  });
  expectMostCured(outcomes);
});

test('mending keeps its bounds, tells what it leaves, and cures what brute force can', () => {
  const cell = (i) => [10 * (i % 4), 10 * (i >> 2), 10 * (i % 4) + 10, 10 * (i >> 2) + 10];
  const isClean = (region) => widthAndSpaceViolations('trim', region, 20, 20).every(({ where }) => !where.length);
  const cells = fc.array(fc.constantFrom('in', 'out', 'out', 'free', 'free', 'free'), { minLength: 12, maxLength: 12 });
  const outcomes = fc.sample(cells, 60).map((kinds) => {
    const [inside, barred, free] = ['in', 'out', 'free'].map((kind) =>
      range(12)
        .filter((i) => kinds[i] === kind)
        .map(cell),
    );
    const outside = [...barred, ...subtract([[-100, -100, 140, 130]], [[0, 0, 40, 30]])];
    const least = { run: [20, 20], corner: [20, 20] } as const;
    const { region, flaws } = mended(union(inside), { inside, outside, least, grid: 10 });
    expect([subtract(inside, region), intersect(outside, region), flaws.length === 0]).toEqual([
      [],
      [],
      isClean(region),
    ]);
    return outcomeOf(flaws.length === 0, () =>
      choices(free.length).some((taken) => isClean([...inside, ...free.filter((_, i) => taken[i])])),
    );
  });
  expectMostCured(outcomes);
});

test('no labelling spoils fewer wires than the lower bound', () => {
  const boundOf = (drawn) => leastSpoiltWires(prepare(drawn).rects, prepare(drawn).rules).least;
  const pair = (gap) => [0, 70 + gap].map((y) => [0, y, 900, y + 70]);
  expect([65, 120, 140].map((gap) => boundOf(pair(gap)))).toEqual([0, 1, 0]);
  fc.assert(
    fc.property(stack(5, 350), fc.nat(31), (drawn, bits) => {
      const { layout, rects, rules } = prepare(drawn);
      const { wires, least } = leastSpoiltWires(rects, rules);
      const errors = synthesize(layout, unproved(choices(5)[bits]), rules).violations.flatMap(({ where }) => where);
      expect(wires.filter((wire) => meets(grown(wire, 1), errors)).length).toBeGreaterThanOrEqual(least);
    }),
    { numRuns: 40 },
  );
});
