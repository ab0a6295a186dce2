// Three and four masks: the engine against brute force and the checker, and the checker against planted defects.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { pairs, range, sum } from '../../../src-main/base/collections.ts';
import { checkColoring } from '../../../src-main/check/cell/coloring.ts';
import { checkCell } from '../../../src-main/check/cell/deck.ts';
import { fewestConflicts } from '../../../src-main/check/cell/native-conflicts.ts';
import { paintLayer } from '../../../src-main/db/paint.ts';
import { bestColoring, countBestColorings } from '../../../src-main/solve/graph/best-coloring.ts';
import { analyseCandidates, libraryConstraints } from '../../../src-main/tools/coloring/engine/candidates.ts';
import { analyseFeatures } from '../../../src-main/tools/coloring/engine/features.ts';
import { cellOf, m1, rails, rect, rulesWith } from '../../support/cells.ts';
import { runs } from '../../support/runs.ts';

const everyColoring = (count, fixed) =>
  fixed.reduce(
    (all, own) => all.flatMap((some) => (own === undefined ? range(count) : [own]).map((c) => [...some, c])),
    [[]],
  );
const clashes = (edges, colors) => edges.filter(([a, b]) => colors[a] === colors[b]).length;
const least = (values) => values.reduce((a, b) => Math.min(a, b));

it('finds the fewest conflicts, their number and the cheapest of them, as brute force and the checker do', () => {
  const six = (item) => fc.array(item, { minLength: 6, maxLength: 6 });
  const graphs = fc.subarray([...pairs(range(6))], { minLength: 9 });
  const fixedColors = six(fc.constantFrom(undefined, undefined, undefined, 0, 2));
  fc.assert(
    fc.property(fc.constantFrom(3, 4), graphs, fixedColors, six(fc.nat(9)), (count, edges, fixed, prices) => {
      const costs = new Map([0, 1].map((node) => [node, prices.slice(node, node + count)]));
      const costOf = (colors) => sum([...costs].map(([node, own]) => own[colors[node]]));
      const all = everyColoring(count, fixed);
      const fewest = least(all.map((colors) => clashes(edges, colors)));
      const best = all.filter((colors) => clashes(edges, colors) === fewest);
      const { conflicts, colors } = bestColoring({ colors: count, fixed, edges, costs });
      expect([conflicts, costOf(colors)]).toEqual([fewest, least(best.map(costOf))]);
      expect(best.map(String)).toContain(String(colors));
      expect(countBestColorings({ colors: count, fixed, edges })).toBe(best.length);
      const fixedMask = (node) => (fixed[node] === undefined ? undefined : fixed[node] + 1);
      expect([Infinity, 1].map((enough) => fewestConflicts(edges, fixedMask, count, enough))).toEqual([
        fewest,
        Math.min(1, fewest),
      ]);
    }),
    { numRuns: runs(80, 500) },
  );
});

it('gives candidates that the checker finds best, and for each conflict a least subgraph that cannot be coloured', () => {
  const squares = fc.subarray(range(9), { minLength: 4, maxLength: 6 });
  let explained = 0;
  fc.assert(
    fc.property(squares, fc.constantFrom(3, 4), fc.constantFrom('same', 'diff'), (places, masks, policy) => {
      const { pins } = rulesWith({ pins: { masks, sameMaskSpacing: 80 } });
      const corners = places.map((i) => [12 + 48 * (i % 3), 36 + 48 * Math.floor(i / 3)]);
      const obstructions = corners.map(([x, y]) => m1([x, y, x + 24, y + 24]));
      const cell = cellOf({ width: 144, pins: rails(144), obstructions });
      const graph = analyseFeatures(cell, pins);
      const constraints = libraryConstraints([graph], pins, policy);
      const { candidates, conflicts, nativeConflicts } = analyseCandidates(graph, constraints);
      const isColorable = (members, withRails) => {
        const inside = graph.close.filter(({ a, b }) => members.includes(a) && members.includes(b));
        const edges = inside.map(({ a, b }) => [members.indexOf(a), members.indexOf(b)]);
        const fixed = members.map((i) =>
          withRails && graph.features[i].rail ? constraints.rails[graph.features[i].rail] - 1 : undefined,
        );
        return everyColoring(masks, fixed).some((colors) => clashes(edges, colors) === 0);
      };
      for (const candidate of candidates) {
        const paints = graph.features.map(({ rects }, i) => ({ rects, mask: candidate[i] }));
        const { violations } = checkColoring(paintLayer(cell, 'M1', paints), pins);
        expect(violations.map(({ native }) => native)).toEqual(Array(nativeConflicts).fill(true));
      }
      for (const { a, b, subgraph } of conflicts[0]) {
        expect([subgraph.slice(0, 2), isColorable(subgraph, true)]).toEqual([[a, b], false]);
        // Another conflict among the same features is no part of this one's cause.
        if (nativeConflicts === 1)
          for (const left of subgraph)
            expect(
              isColorable(
                subgraph.filter((i) => i !== left),
                true,
              ),
            ).toBe(true);
        explained++;
      }
    }),
    { numRuns: runs(25, 200) },
  );
  expect(explained).toBeGreaterThan(5);
});

describe('the checker', () => {
  const found = (masks, cell) =>
    checkCell(cell, rulesWith({ pins: { masks } })).violations.map(({ rule, native }) => (native ? 'native' : rule));
  const triangle = (...masks) =>
    cellOf({
      obstructions: [
        [50, 60, 200, 84],
        [50, 108, 110, 132],
        [134, 108, 200, 132],
      ].map((one, i) => m1(one, masks[i])),
    });

  it('takes the masks that the rules have, and calls no conflict native that one more mask avoids', () => {
    expect([2, 3].map((masks) => found(masks, triangle(1, 2, 3)))).toEqual([['mask'], []]);
    expect([3, 4].map((masks) => found(masks, triangle(1, 2, 4)))).toEqual([['mask'], []]);
    expect([2, 3].map((masks) => found(masks, triangle(1, 2, 2)))).toEqual([['native'], ['pins.sameMaskSpacing']]);
  });

  it('lets no cut separate two features, since LELE prints none', () => {
    const cut = { ...triangle(1, 2, 2), marks: [{ kind: 'cut', rect: rect(110, 108, 134, 132) }] };
    expect([2, 3].map((masks) => found(masks, cut))).toEqual([[], ['pins.sameMaskSpacing', 'cut']]);
  });

  it('verifies a stitch between any two masks', () => {
    const wire = (end, mask) => cellOf({ obstructions: [m1([20, 60, end, 84], 2), m1([100, 60, 200, 84], mask)] });
    expect([wire(112, 3), wire(104, 3), wire(112, 4)].map((cell) => found(3, cell))).toEqual([
      [],
      ['pins.stitchOverlap'],
      ['mask'],
    ]);
  });
});
