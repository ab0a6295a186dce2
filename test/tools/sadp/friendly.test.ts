import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range, sum } from '../../../src-main/base/collections.ts';
import { fromNm } from '../../../src-main/base/units.ts';
import { grow, touches } from '../../../src-main/geometry/rect.ts';
import { grown, subtract } from '../../../src-main/geometry/region.ts';
import { conflictGraph } from '../../../src-main/solve/graph/conflict-graph.ts';
import { checkSadp } from '../../../src-main/tools/sadp/check/index.ts';
import { chargesOf, labelFriendly } from '../../../src-main/tools/sadp/engine/friendly/exact.ts';
import { fragmentsOf, isSensitive } from '../../../src-main/tools/sadp/engine/friendly/fragments.ts';
import { firstLabels } from '../../../src-main/tools/sadp/engine/friendly/labels.ts';
import {
  labelByPartition,
  linkCost,
  partitionOf,
  refine,
} from '../../../src-main/tools/sadp/engine/friendly/partition.ts';
import { fieldOf } from '../../../src-main/tools/sadp/model.ts';

const HP = fromNm(32);
const rules = { width: HP, spacer: HP, distance: 2 * HP, coreWidth: HP, etchBias: 0, maxWidening: 0 };
const scaled = (box) => box.map((value) => value * HP);
const graphOf = (boxes, masks = []) =>
  conflictGraph(
    boxes.map((box, i) => ({ rects: [scaled(box)], mask: masks[i] })),
    rules.distance,
  );
const A = [0, 0, 6, 1];
const B = [0, 2, 3, 3];

const objective = (charges, labels) =>
  sum(charges.filter((c) => labels[c.secondary] && c.mains.some((main) => !labels[main])).map(({ cost }) => cost));
const pairwise = ({ links }, labels) =>
  sum(links.flatMap((own, i) => own.map((link) => linkCost(link, labels[i], labels[link.other])))) / 2;
const conflicts = (graph, labels) => graph.conflicts.filter(({ a, b }) => labels[a] === labels[b]).length;

describe('a long wire beside a short one', () => {
  const graph = graphOf([A, B]);
  const fragments = fragmentsOf(graph.features, rules);

  it.each([
    [[0, 1], { all: 8, assisted: 3, sensitive: 2, cost: 4 }],
    [[1, 0], { all: 14, assisted: 3, sensitive: 3, cost: 5 }],
  ])('has the fragments and the costs of the labelling %j', (labels, expected) => {
    const own = fragments.filter(({ feature }) => labels[feature] === 1);
    expect({
      all: own.length,
      assisted: own.filter(({ assistant }) => assistant !== undefined).length,
      sensitive: own.filter((fragment) => isSensitive(fragment, labels)).length,
      cost: objective(chargesOf(fragments), labels),
    }).toEqual(expected);
    expect(pairwise(partitionOf(graph, fragments, HP), labels)).toBe(expected.cost);
  });

  it.each([labelFriendly, labelByPartition])('makes the long one the mandrel, unless it is held', (method) => {
    const figures = { sensitive: 64, atRisk: 5 * 32, boundary: 22 * 32 };
    expect(method(graph, rules)).toMatchObject({ labels: [0, 1], figures });
    expect(method(graph, rules).remarks[0].message).toContain('22.7%');
    expect(method(graphOf([B, A]), rules).labels).toEqual([1, 0]);
    expect(method(graphOf([A, B], [2]), rules)).toMatchObject({ labels: [1, 0], figures: { sensitive: 96 } });
  });

  it('gets there by single moves through a loss, unless the balance forbids', () => {
    const partition = partitionOf(graph, fragments, HP);
    expect(pairwise(partition, [0, 0])).toBeCloseTo(27.67, 2);
    const after = (balance) => {
      const labels = [1, 0];
      refine({ ...partition, balance }, [[0], [1]], labels);
      return labels;
    };
    expect([after([0, 0]), after(partition.balance)]).toEqual([
      [0, 1],
      [1, 0],
    ]);
  });

  it.each([
    [A, B, [[0, 4, 3, 5]], 2],
    [
      B,
      A,
      [
        [0, -2, 6, -1],
        [7, 0, 8, 1],
        [5, 2, 6, 3],
      ],
      1,
    ],
  ])('has few rigid edges once it has its dummies', (main, secondary, dummies, rigid) => {
    const [mask1, mask2] = [[scaled(main)], [scaled(secondary)]];
    const sheet = { name: '', bounds: mask1[0], rects: [...mask1, ...mask2] };
    const all = { ...rules, coreSpace: HP, trimWidth: 1, trimSpace: 1, overlay: 0, margin: 5 * HP };
    const core = [...mask1, ...dummies.map(scaled)];
    const trim = subtract([fieldOf(sheet, all)], grown(core, HP), mask2).concat(core.slice(1));
    const verdict = checkSadp(sheet, { mask1, mask2, core, trim }, all);
    expect([verdict.violations, verdict.figures.exposed]).toEqual([[], 32 * rigid]);
  });
});

it('explains an odd cycle, and leaves one pair of it alike', () => {
  const graph = graphOf([A, B, [4, 2, 6, 3]]);
  const { labels, remarks } = labelFriendly(graph, rules);
  expect(conflicts(graph, labels)).toBe(1);
  expect(remarks.filter(({ rule }) => rule === 'odd cycle').map(({ message }) => message)).toEqual([
    expect.stringContaining('odd cycle of 3'),
  ]);
});

it('measures a layer that is off every grid', () => {
  const { labels, figures } = labelFriendly(graphOf([[0.125, 2, 3.25, 3.125], A]), rules);
  expect([labels, figures.sensitive]).toEqual([[1, 0], 72]);
});

describe('random wires', () => {
  const wire = fc
    .tuple(fc.nat(9), fc.nat(9), fc.integer({ min: 1, max: 5 }), fc.boolean())
    .map(([x, y, length, upright]) => (upright ? [x, y, x + 1, y + length] : [x, y, x + length, y + 1]));
  const layouts = fc
    .array(wire, { minLength: 4, maxLength: 14, size: 'max' })
    .map((all) => all.reduce((kept, box) => (kept.some((other) => touches(box, other)) ? kept : [...kept, box]), []));
  const given = fc.array(fc.constantFrom(undefined, undefined, undefined, 1, 2), { maxLength: 3 });

  /** Tile by tile, as the method is published. */
  function sensitiveTiles(boxes, labels) {
    const isNear = (x, y, reach) =>
      boxes.some((box, i) => labels[i] === 0 && touches(grow([x + 1, y + 1, x, y], reach), box));
    const sites = boxes.flatMap(([x0, y0, x1, y1], i) =>
      labels[i] === 0
        ? []
        : [
            ...range(x1 - x0).flatMap((k) => [y0 - 2, y1 + 1].map((y) => [x0 + k, y])),
            ...range(y1 - y0).flatMap((k) => [x0 - 2, x1 + 1].map((x) => [x, y0 + k])),
          ],
    );
    return sites.filter(([x, y]) => !isNear(x, y, 0) && isNear(x, y, 2)).length;
  }

  it('get the best labelling from the exact method, and a sound one by partitioning', () => {
    fc.assert(
      fc.property(layouts, given, (boxes, masks) => {
        const graph = graphOf(boxes, masks);
        const fragments = fragmentsOf(graph.features, rules);
        const charges = chargesOf(fragments);
        const isKept = (labels) => labels.every((label, i) => !masks[i] || masks[i] === label + 1);
        const all = range(2 ** boxes.length).map((bits) => boxes.map((_, i) => (bits >> i) & 1));
        const cost = (labels) => 1e4 * conflicts(graph, labels) + objective(charges, labels);
        const least = Math.min(...all.filter(isKept).map(cost));

        const [exact, rough] = [labelFriendly(graph, rules), labelByPartition(graph, rules)];
        expect(exact.optimal).toBe(true);
        expect(cost(exact.labels)).toBeCloseTo(least, 6);
        for (const { labels, figures } of [exact, rough]) {
          expect(isKept(labels)).toBe(true);
          expect(figures.sensitive).toBe(32 * sensitiveTiles(boxes, labels));
        }
        if (least < 1e4) expect(conflicts(graph, rough.labels)).toBe(0);
        const partition = partitionOf(graph, fragments, HP);
        const start = pairwise(partition, firstLabels(graph).labels);
        expect(pairwise(partition, rough.labels)).toBeLessThanOrEqual(start + 1e-6);
      }),
      { numRuns: 200 },
    );
  });
});
