// The detailed router on single tiles of the demo's technology. Positions are in nm.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { pairs, range, sum } from '../../../src-main/base/collections.ts';
import { fromNm, toNm } from '../../../src-main/base/units.ts';
import { brokenLineEndRules } from '../../../src-main/check/cell/access-rules.ts';
import { readLef } from '../../../src-main/formats/lef/read.ts';
import { Negotiation, routeTile } from '../../../src-main/tools/route/engine/detail/index.ts';
import { Tile } from '../../../src-main/tools/route/engine/detail/tile.ts';
import { Heap } from '../../../src-main/tools/route/engine/heap.ts';
import { clip, componentsOf, rejoined } from '../../../src-main/tools/route/engine/items.ts';
import { pruned } from '../../../src-main/tools/route/engine/kept.ts';
import { viaColoring } from '../../../src-main/tools/route/engine/policies/via-coloring.ts';
import { RoutingStack, VIA_COST } from '../../../src-main/tools/route/engine/stack.ts';
import { rect, rulesWith } from '../../support/cells.ts';
import { source } from '../../support/files.ts';
import { runs } from '../../support/runs.ts';

// Vias may stand on adjacent tracks, so every path through the grid is allowed.
const lef = readFileSync('resources/demo/tech.lef', 'utf8').replaceAll('SPACING 0.036', 'SPACING 0.024');
const { technology } = readLef([source(lef)]);
const deck = rulesWith();
const rules = { ...deck, routing: [{ ...deck.access, layer: 'M3', direction: 'vertical' }] };
const [PITCH, SIZE] = [48, 9];
const tracks = ['M2', 'M3'].map((layer, i) => ({ layer, across: 1 - i, start: 0, step: fromNm(PITCH), count: SIZE }));
const routing = new RoutingStack({
  design: { unit: fromNm(1), tracks },
  library: { technology },
  rules,
  process: 'sadp',
  method: 'one-way',
});
const window = rect(-240, -240, 620, 620).map((side) => side + 0.5);

const jobOf = (nets, fixed = [], rounds = 0) => ({
  window,
  die: window,
  stack: routing.stack,
  tracks: routing.tracks,
  process: 'sadp',
  method: 'one-way',
  effort: { rounds, seed: 1, refines: false },
  nets: nets.map((net, i) => ({ net: i, context: [], guide: [], pins: [], ...net })),
  fixed,
});
const point = (x, y) => rect(x, y, x, y);
const wire = (from, to, y, more = {}) => {
  const ends = rect(12, 12);
  return {
    kind: 'wire',
    layer: 0,
    line: rect(from, y, to, y),
    width: fromNm(24),
    extensions: ends,
    reaches: ends,
    minLength: 0,
    ...more,
  };
};

/** A net of pins on M2 at these nodes, which is still to be routed. */
function openNet(nodes) {
  const places = nodes.map(([i, j]) => [PITCH * i, PITCH * j]);
  const joints = (kind) =>
    places.map(([x, y], id) => ({ kind, id: kind === 'pin' ? id : 0, layer: 0, line: point(x, y), state: 'open' }));
  const pins = places.map(([x, y], id) => ({
    id,
    hitPoints: [{ layer: 0, track: fromNm(y), lo: fromNm(x), hi: fromNm(x), pinLayer: 0, via: -1, cost: 0 }],
    chosen: { hitPoint: 0, at: fromNm(x) },
  }));
  return { items: [...joints('pin'), ...joints('link')], pins };
}

const node = fc.tuple(fc.nat(SIZE - 1), fc.nat(SIZE - 1));
const costOf = (items) =>
  sum(items.map(({ kind, line }) => (kind === 'via' ? VIA_COST : toNm(line[2] - line[0] + line[3] - line[1]) / PITCH)));

describe('the search', () => {
  /** By Bellman and Ford, over nodes [layer, i, j]. */
  function cheapest(from, to, isBlocked) {
    const nodes = range(2).flatMap((layer) => range(SIZE * SIZE).map((k) => [layer, k % SIZE, Math.floor(k / SIZE)]));
    const distance = new Map([[String([0, ...from]), 0]]);
    const at = (...own) => distance.get(String(own)) ?? Infinity;
    for (let isChanged = true; isChanged;) {
      isChanged = false;
      for (const [layer, i, j] of nodes.filter((own) => !isBlocked(own))) {
        const along = [-1, 1].map((step) => (layer === 0 ? at(0, i + step, j) : at(1, i, j + step)));
        const least = Math.min(at(1 - layer, i, j) + VIA_COST, 1 + Math.min(...along));
        isChanged ||= least < at(layer, i, j);
        if (least < at(layer, i, j)) distance.set(String([layer, i, j]), least);
      }
    }
    return at(0, ...to);
  }

  it('comes within a tenth of the cheapest path that a policy allows, and finds none only if there is none', () => {
    const blocked = fc.array(fc.tuple(fc.nat(1), fc.nat(SIZE - 1), fc.nat(SIZE - 1)), { minLength: 10, maxLength: 60 });
    const property = fc.property(node, node, blocked, (from, to, walls) => {
      fc.pre(String(from) !== String(to));
      const isBlocked = (own) =>
        walls.some((wall) => String(wall) === String(own)) && String(own) !== String([0, ...from]);
      const policy = ({ grid }) => ({
        stepCost: (before, last, next) =>
          isBlocked([grid.layerOf[next], toNm(grid.x[next]) / PITCH, toNm(grid.y[next]) / PITCH]) ? Infinity : 0,
      });
      const { nets, markers } = new Negotiation(jobOf([openNet([from, to])]), policy).run();
      const least = cheapest(from, to, isBlocked);
      if (least === Infinity) return void expect(markers).toMatchObject([{ rule: 'unrouted' }]);
      expect(componentsOf(nets[0].items)).toHaveLength(1);
      expect(costOf(nets[0].items)).toBeLessThanOrEqual(1.1 * least + 2);
    });
    fc.assert(property, { numRuns: runs(40, 1000) });
  });

  it('gives a policy its states, its say in the order, and its own violations', () => {
    const log = [];
    const policy = (tile) => ({
      states: 2,
      // The state is the number of vias so far, odd or even.
      stepCost: (before, from, to, state, next) =>
        next === (state + Number(tile.grid.layerOf[from] !== tile.grid.layerOf[to])) % 2 ? 0 : Infinity,
      beforeRound: () => log.push('round'),
      order: (subnets) => subnets.toReversed(),
      masksOf: ({ states }) => void log.push(new Set(states.values()).size),
      violationsOf: ({ net, shapes: [a] }) =>
        net === 0 && log.length < 5 ? [{ rule: 'own', a, b: a, where: a.base }] : [],
    });
    const nets = [
      openNet([
        [0, 0],
        [4, 0],
      ]),
      openNet([
        [0, 4],
        [4, 8],
      ]),
    ];
    expect(new Negotiation(jobOf(nets, [], 3), policy).run().markers).toEqual([]);
    expect(log).toEqual(['round', 2, 1, 'round', 1]);
  });

  it('negotiates until two nets that want one track both have a way', () => {
    const nets = [
      openNet([
        [0, 4],
        [6, 4],
      ]),
      openNet([
        [3, 4],
        [8, 4],
      ]),
    ];
    const { nets: routed, markers } = routeTile(jobOf(nets, [], 20));
    expect(markers).toEqual([]);
    expect(routed.map(({ items }) => componentsOf(items).length)).toEqual([1, 1]);
    expect(routed.flatMap(({ items }) => items).some(({ layer }) => layer === 1)).toBe(true);
  });
});

describe('line ends', () => {
  const run = fc.tuple(fc.nat(150), fc.integer({ min: 40, max: 150 })).map(([from, length]) => [from, from + length]);
  const isLegal = (a, b) => [...brokenLineEndRules(a, b, false, rules)].length === 0;

  it('are extended until the checker accepts them, or else are reported', () => {
    const property = fc.property(fc.array(run, { minLength: 2, maxLength: 5 }), (spans) => {
      const given = spans.map(([from, to], i) => wire(from, to, PITCH * i));
      const { nets, markers } = routeTile(jobOf(given.map((item) => ({ items: [item] }))));
      const items = given.map((item, net) => nets.find((own) => own.net === net)?.items[0] ?? item);
      const placed = items.map(({ line, extensions }) => ({
        lo: line[0] - extensions[0],
        hi: line[2] + extensions[1],
      }));
      expect(items.every(({ extensions }) => extensions.every((length) => length >= fromNm(12)))).toBe(true);
      expect(markers.length === 0).toBe(placed.slice(1).every((own, i) => isLegal(own, placed[i])));
      // Two wires can always be made to end level.
      if (spans.length === 2) expect(markers).toEqual([]);
    });
    fc.assert(property, { numRuns: runs(60, 2000) });
  });
});

describe('the masks of vias', () => {
  it('are in conflict just where no two masks would do', () => {
    const property = fc.property(fc.uniqueArray(node, { minLength: 3, maxLength: 12, selector: String }), (nodes) => {
      const nets = nodes.map(([i, j]) => ({
        items: [{ kind: 'via', layer: 0, line: point(PITCH * i, PITCH * j), via: routing.pinVias[0], mask: 0 }],
      }));
      const tile = new Tile(jobOf(nets));
      const policy = viaColoring(tile);
      for (const subnet of tile.subnets) policy.commit(subnet);
      const close = [...pairs(range(nodes.length))].filter(
        ([a, b]) => PITCH * Math.hypot(nodes[a][0] - nodes[b][0], nodes[a][1] - nodes[b][1]) < 100,
      );
      const isColorable = range(2 ** nodes.length).some((masks) =>
        close.every(([a, b]) => ((masks >> a) ^ (masks >> b)) & 1),
      );
      expect(tile.subnets.flatMap(policy.violationsOf).length === 0).toBe(isColorable);
    });
    fc.assert(property, { numRuns: runs(40, 1000) });
  });
});

describe("a net's items", () => {
  it('are the same after a tile has cut them', () => {
    const items = [wire(-400, 900, 0), wire(100, 900, 48), wire(0, 96, 96), wire(700, 900, 144)];
    const { inside, outside } = clip(items, window);
    expect([inside.length, outside.length]).toEqual([3, 4]);
    expect(rejoined([...inside, ...outside])).toEqual(expect.arrayContaining(items));
  });

  it('lose what leads to no pin', () => {
    const pins = [0, 96].map((x, id) => ({ kind: 'pin', id, layer: 0, line: point(x, 0) }));
    const via = { kind: 'via', layer: 1, line: point(192, 0), via: 0, mask: 0 };
    const left = pruned([...pins, wire(0, 192, 0), via, wire(192, 192, 0, { layer: 1, line: rect(192, 0, 192, 96) })]);
    expect(left).toMatchObject([...pins, { line: rect(0, 0, 96, 0), state: 'stale' }]);
  });
});

it('the heap gives its values by their keys', () => {
  const property = fc.property(fc.array(fc.nat(1000), { maxLength: 3000, size: 'max' }), (keys) => {
    const heap = new Heap();
    for (const key of keys) heap.push(key, key);
    expect(keys.map(() => heap.pop())).toEqual(keys.toSorted((a, b) => a - b));
  });
  fc.assert(property, { numRuns: 10 });
});
