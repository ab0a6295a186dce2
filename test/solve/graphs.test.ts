import fc from 'fast-check';
import { expect, it } from 'vitest';
import { range, sum } from '../../src-main/base/collections.ts';
import { colorGraph } from '../../src-main/solve/graph/k-coloring.ts';
import { maximumMatching } from '../../src-main/solve/graph/matching.ts';
import { branch } from '../../src-main/solve/network/branch.ts';
import { costOf } from '../../src-main/solve/network/network.ts';

const edgesAmong = (size, most) =>
  fc
    .array(fc.tuple(fc.nat(size - 1), fc.nat(size - 1), fc.nat(9)), { maxLength: most, size: 'max' })
    .map((edges) => edges.filter(([a, b]) => a !== b));

it('finds a largest matching', () => {
  const largest = ([edge, ...rest]) =>
    edge ? Math.max(largest(rest), 1 + largest(rest.filter((e) => !e.some((node) => edge.includes(node))))) : 0;
  const property = fc.property(edgesAmong(12, 20), (triples) => {
    const edges = triples.map(([a, b]) => [a, b]);
    const mates = maximumMatching(12, edges);
    const matched = range(12).filter((node) => mates[node] >= 0);
    const isPair = (v) => mates[mates[v]] === v && edges.some((edge) => edge.includes(v) && edge.includes(mates[v]));
    expect(matched.every(isPair)).toBe(true);
    expect(matched.length).toBe(2 * largest(edges));
  });
  fc.assert(property, { numRuns: 1000 });
});

it('colours at the least cost, by tables and by branching', () => {
  const property = fc.property(edgesAmong(7, 18), fc.constantFrom(2, 3), fc.nat(3), (triples, colors, held) => {
    const edges = triples.map(([a, b, kind]) => ({ a, b, weight: 1 + (kind % 3), same: kind === 5 }));
    const allowed = range(7).map((node) => (node < held ? [node % colors] : range(colors)));
    const charge = ({ a, b, weight, same }, of) => ((of(a) === of(b)) === same ? 0 : weight);
    const costs = range(colors ** 7)
      .map((code) => (node) => Math.floor(code / colors ** node) % colors)
      .filter((of) => allowed.every((list, node) => list.includes(of(node))))
      .map((of) => sum(edges.map((edge) => charge(edge, of))));
    const least = Math.min(...costs);
    expect(colorGraph({ colors, allowed, edges })).toMatchObject({ cost: least, lowerBound: least });

    const values = new Int32Array(7);
    const factors = edges.map((e) => ({ scope: [e.a, e.b], cost: (v) => charge(e, (node) => allowed[node][v[node]]) }));
    expect(branch({ sizes: allowed.map(({ length }) => length), factors, free: range(7) }, values, 1e6)).toBe(true);
    expect(costOf(factors, values)).toBe(least);
  });
  fc.assert(property, { numRuns: 200 });
});
