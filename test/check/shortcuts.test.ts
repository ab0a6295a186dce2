// Each shortcut of the layer check against the plain way, which looks at every rectangle, on seeded random layouts.
import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { range } from '../../src-main/base/collections.ts';
import { DisjointSets } from '../../src-main/base/disjoint-sets.ts';
import { Connections } from '../../src-main/check/layout/connections.ts';
import { LayerLayout } from '../../src-main/check/layout/layer.ts';
import { endZones } from '../../src-main/check/layout/line-ends.ts';
import { checkStack } from '../../src-main/check/layout/stack.ts';
import { contains, overlaps, touches } from '../../src-main/geometry/rect.ts';
import { rect } from '../support/cells.ts';
import { read } from '../support/lef.ts';
import { runs } from '../support/runs.ts';

const { technology } = read(`
LAYER M1 TYPE ROUTING ; WIDTH 0.01 ; SPACING 0.01 ; SPACING 0.025 RANGE 0.02 1 ;
  SPACING 0.02 ENDOFLINE 0.011 WITHIN 0.005 PARALLELEDGE 0.04 WITHIN 0.03 ; END M1
LAYER V1 TYPE CUT ; SPACING 0.01 ; SPACING 0.03 CENTERTOCENTER ; ENCLOSURE 0 0.005 ; END V1
LAYER M2 TYPE ROUTING ; WIDTH 0.01 ; SPACING 0.015 ;
  PROPERTY LEF58_EOLKEEPOUT "EOLKEEPOUT 0.011 EXTENSION 0.035 0.01 0.02 ;" ; END M2`);

const upTo = (max, min = 0) => fc.noBias(fc.integer({ min, max }));
const boxOf = ([x, y, width, height, net, stack]) => ({
  rect: rect(...[x, y, x + width, y + height].map((at) => 5 * at)),
  net,
  stack,
});
const boxes = (size, count) => {
  const box = fc.tuple(upTo(80), upTo(24), upTo(size, 1), upTo(size, 1), upTo(1), upTo(20)).map(boxOf);
  return fc.array(box, { minLength: count, maxLength: count });
};
/** A rail with more stubs than a feature may have to be searched shape by shape. */
const comb = fc
  .array(upTo(5, 1), { minLength: 40, maxLength: 40 })
  .map((heights) => [[0, 0, 80, 2, 0, 0], ...heights.map((height, i) => [2 * i, 0, 1, 2 + height, 0, 0])].map(boxOf));
const M1 = fc.tuple(comb, boxes(8, 30)).map((both) => both.flat());
const layouts = fc.record({ M1, V1: boxes(2, 30), M2: boxes(10, 30) });

const onLayouts = (test) => fc.assert(fc.property(layouts, test), { numRuns: runs(25, 500) });
const checked = (drawn) => [...checkStack(technology, ({ name }) => drawn[name])];
const indicesOf = (items, test) => range(items.length).filter((i) => test(items[i]));

const PLAIN = {
  hasNeighbour() {
    return new Uint8Array(this.shapes.length).fill(1);
  },
  shapesTouching(shape) {
    return indicesOf(this.shapes, (other) => touches(other, this.shapes[shape]));
  },
  shapesAround(inner) {
    return indicesOf(this.shapes, (other) => contains(other, inner));
  },
};

afterEach(() => vi.restoreAllMocks());

it('finds the same violations', () => {
  const rules = new Set();
  const found = (drawn) => checked(drawn).flatMap(({ violations }) => violations);
  const texts = (violations) => violations.map(({ message, where }) => `${message} ${where}`).sort();
  onLayouts((drawn) => {
    const quick = found(drawn);
    for (const [name, plain] of Object.entries(PLAIN)) vi.spyOn(LayerLayout.prototype, name).mockImplementation(plain);
    expect(texts(quick)).toEqual(texts(found(drawn)));
    vi.restoreAllMocks();
    for (const { rule } of quick) rules.add(rule);
  });
  expect([...rules].sort()).toEqual(['cutSpacing', 'enclosure', 'lineEnd', 'lineEndKeepOut', 'spacing', 'width']);
});

it('finds the same zones at line ends, with the same shapes in them', () =>
  onLayouts((drawn) => {
    for (const { layout } of checked(drawn)) {
      const zones = () =>
        [...endZones(layout)].map(
          ({ box, near }) => `${box}: ${near.filter((i) => overlaps(layout.shapes[i], box)).sort()}`,
        );
      const quick = zones();
      layout.shapesNear = () => range(layout.shapes.length);
      expect(quick).toEqual(zones());
    }
  }));

it('finds the same boxes touching each box', () =>
  onLayouts((drawn) => {
    const layout = new LayerLayout(technology.layers[0], 'euclidean', drawn.M1);
    const quick = drawn.M1.map((_, i) =>
      layout
        .boxesTouching(i)
        .map((box) => drawn.M1.indexOf(box))
        .sort(),
    );
    expect(quick).toEqual(drawn.M1.map((box) => indicesOf(drawn.M1, (other) => touches(box.rect, other.rect)).sort()));
  }));

it('joins the same boxes through the cuts, and tells of the same cuts on other nets', () =>
  onLayouts((drawn) => {
    const all = [...drawn.M1, ...drawn.V1, ...drawn.M2];
    const [connections, told] = [new Connections(), []];
    const stack = checked(drawn);
    for (const layer of stack)
      connections.add(layer, (cut, box) => told.push(`${all.indexOf(cut)} ${all.indexOf(box)}`));
    const roots = stack.flatMap(({ layout }) =>
      [...layout.featureOfBox].map((feature) => connections.rootOf(connections.firstNodeOf(layout) + feature)),
    );

    const pairsOf = (a, b, test) =>
      a.flatMap((p) => b.filter((q) => test(p.rect, q.rect)).map((q) => [all.indexOf(p), all.indexOf(q)]));
    const landed = pairsOf(drawn.V1, [...drawn.M1, ...drawn.M2], overlaps);
    const plain = new DisjointSets(all.length, [
      ...landed,
      ...Object.values(drawn).flatMap((own) => pairsOf(own, own, touches)),
    ]);
    expect(roots.map((root) => roots.indexOf(root))).toEqual(all.map((_, i) => plain.rootOf(i)));
    expect(told.sort()).toEqual(landed.flatMap(([a, b]) => (all[a].net === all[b].net ? [] : `${a} ${b}`)).sort());
  }));
