import fc from 'fast-check';
import { expect, test } from 'vitest';
import { range, sum } from '../../src-main/base/collections.ts';
import { leastPerfectMatching } from '../../src-main/solve/graph/perfect-matching.ts';
import { leastJoin } from '../../src-main/solve/graph/t-join.ts';

const edgesAmong = (size, maxLength) =>
  fc
    .array(fc.tuple(fc.nat(size - 1), fc.nat(size - 1), fc.nat(30)), { maxLength, size: 'max' })
    .map((edges) => edges.filter(([a, b]) => a !== b));
const weightOf = (edges, chosen) => sum(chosen.map((i) => edges[i][2]));

test('a perfect matching is as light as any', () => {
  const size = 14;
  fc.assert(
    fc.property(edgesAmong(size, 50), (some) => {
      const edges = [...some, ...range(size / 2).map((i) => [2 * i, 2 * i + 1, 60])];
      const least = (left) => {
        const first = left & -left;
        const ways = edges
          .map(([a, b, weight]) => [(1 << a) | (1 << b), weight])
          .filter(([ends]) => ends & first && (ends & left) === ends);
        return left === 0 ? 0 : Math.min(...ways.map(([ends, weight]) => weight + least(left ^ ends)));
      };
      const matched = leastPerfectMatching(size, edges);
      expect(matched.flatMap((i) => edges[i].slice(0, 2)).sort((a, b) => a - b)).toEqual(range(size));
      expect(weightOf(edges, matched)).toBe(least(2 ** size - 1));
    }),
    { numRuns: 150 },
  );
});

test('a T-join is as light as any', () => {
  fc.assert(
    fc.property(edgesAmong(9, 30), fc.nat(2 ** 30), (edges, bits) => {
      const oddOf = (chosen) => chosen.reduce((odd, i) => odd ^ (1 << edges[i][0]) ^ (1 << edges[i][1]), 0);
      const odd = oddOf(range(edges.length).filter((i) => (bits >> i) & 1));
      let least = range(2 ** 9).map((set) => (set === 0 ? 0 : Infinity));
      for (const [i, edge] of edges.entries())
        least = least.map((cost, set, all) => Math.min(cost, all[set ^ oddOf([i])] + edge[2]));
      const join = leastJoin(edges, (node) => ((odd >> node) & 1) === 1);
      expect([oddOf(join), weightOf(edges, join)]).toEqual([odd, least[odd]]);
    }),
    { numRuns: 300 },
  );
});
