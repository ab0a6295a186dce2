import fc from 'fast-check';
import { expect, it } from 'vitest';
import { pairs, range } from '../../src-main/base/collections.ts';
import { fewestConflicts } from '../../src-main/check/cell/native-conflicts.ts';
import { bestColoring, countBestColorings } from '../../src-main/solve/graph/best-coloring.ts';

const NODES = 9;

it('finds the fewest conflicts, as brute force and the checker do', () => {
  const fixedColors = fc.array(fc.constantFrom(undefined, undefined, undefined, 0, 1), {
    minLength: NODES,
    maxLength: NODES,
  });
  fc.assert(
    fc.property(fc.subarray([...pairs(range(NODES))]), fixedColors, (edges, fixed) => {
      const cost = (colors) => edges.filter(([a, b]) => colors[a] === colors[b]).length;
      const allowed = (colors) => fixed.every((color, i) => (color ?? colors[i]) === colors[i]);
      const costs = range(2 ** NODES)
        .map((bits) => range(NODES).map((i) => (bits >> i) & 1))
        .filter(allowed)
        .map(cost);
      const least = Math.min(...costs);
      const { conflicts, colors } = bestColoring({ colors: 2, fixed, edges });
      const ways = countBestColorings({ colors: 2, fixed, edges });
      expect([conflicts, cost(colors), allowed(colors), ways]).toEqual([
        least,
        least,
        true,
        costs.filter((other) => other === least).length,
      ]);
      expect(fewestConflicts(edges, (node) => (fixed[node] === undefined ? undefined : fixed[node] + 1))).toBe(least);
    }),
    { numRuns: 300 },
  );
});

it('refuses a graph that is too wide, rather than guess', () => {
  expect(() => bestColoring({ colors: 2, fixed: Array(24).fill(undefined), edges: [...pairs(range(24))] })).toThrow(
    /too entangled/,
  );
});
