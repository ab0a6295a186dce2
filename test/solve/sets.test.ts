import fc from 'fast-check';
import { expect, it } from 'vitest';
import { range } from '../../src-main/base/collections.ts';
import { DisjointSets } from '../../src-main/base/disjoint-sets.ts';
import { breadthFirst, componentsOf, graphOf, shortestPath } from '../../src-main/solve/graph/graph.ts';
import { ParitySets } from '../../src-main/solve/graph/parity-sets.ts';
import { peel } from '../../src-main/solve/graph/reductions.ts';

const SIZE = 8;
const joins = fc.array(fc.tuple(fc.nat(SIZE - 1), fc.nat(SIZE - 1), fc.nat(1)), { maxLength: 10 });
const stateOf = (sets) => range(SIZE).map((member) => [sets.rootOf(member), sets.parityOf(member)]);

/** Counts the reads of an array's items. */
const counted = (items, tally) => new Proxy(items, { get: (target, key) => (tally.reads++, target[key]) });

it('knows a set by its lowest member, keeps the parities that it has accepted, and takes joins back', () => {
  const property = fc.property(joins, joins, (first, later) => {
    const sets = new ParitySets(SIZE);
    const accepted = first.filter((join) => sets.join(...join));
    for (const members of componentsOf(graphOf(SIZE, accepted)))
      for (const member of members) expect([sets.rootOf(member), sets.parityOf(members[0])]).toEqual([members[0], 0]);
    for (const join of first)
      expect((sets.parityOf(join[0]) ^ sets.parityOf(join[1])) === join[2]).toBe(accepted.includes(join));
    const [before, { mark }] = [stateOf(sets), sets];
    for (const join of later) sets.join(...join);
    sets.undoTo(mark);
    expect(stateOf(sets)).toEqual(before);
  });
  fc.assert(property, { numRuns: 300 });
});

it('takes few steps for each member of a chain that is joined from its far end', () => {
  const [length, tally] = [2000, { reads: 0 }];
  const sets = new ParitySets(length);
  for (let member = length - 1; member > 0; member--) sets.join(member - 1, member);
  sets.parents = counted(sets.parents, tally);
  expect(range(length).every((member) => sets.parityOf(member) === member % 2)).toBe(true);
  expect(tally.reads).toBeLessThan(50 * length);
});

it('peels the leaves of a hub that stays, without a look at all its neighbours for each', () => {
  const [leaves, tally] = [2000, { reads: 0 }];
  const graph = graphOf(leaves + 3, [...range(leaves + 2).map((i) => [0, i + 1]), [1, 2]]);
  graph[0] = counted(graph[0], tally);
  expect([...peel(graph, () => 2)]).toEqual(range(leaves).map((i) => i + 3));
  expect(tally.reads).toBeLessThan(10 * leaves);
});

it('finds a shortest path, unless it lies beyond the nodes allowed', () => {
  const ring = graphOf(
    10,
    range(9).map((i) => [i, (i + 1) % 9]),
  );
  const path = (...ends) => shortestPath((node) => ring[node], ...ends);
  expect([path(0, 6), path(0, 0), path(0, 9), path(0, 6, 3)]).toEqual([[0, 8, 7, 6], [0], undefined, undefined]);
});

it('finds the components among the nodes that count', () => {
  const property = fc.property(joins, fc.nat(SIZE), (edges, left) => {
    const kept = edges.filter(([a, b]) => a !== left && b !== left);
    const expected = new DisjointSets(SIZE, kept).sets().filter(([first]) => first !== left);
    expect(componentsOf(graphOf(SIZE, edges), (node) => node !== left)).toEqual(expected);
  });
  fc.assert(property);
});

it('reaches each node from the nearest seed', () => {
  const line = graphOf(
    5,
    range(4).map((i) => [i, i + 1]),
  );
  const reached = breadthFirst((node) => line[node], [0, 4]);
  expect([...reached.keys()]).toEqual([0, 4, 1, 3, 2]);
  expect([...reached.values()]).toEqual([0, 4, 0, 4, 1]);
});
