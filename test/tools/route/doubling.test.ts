import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { groupBy, pairs, range, sum } from '../../../src-main/base/collections.ts';
import { clusters } from '../../../src-main/base/disjoint-sets.ts';
import { fromNm, toNm } from '../../../src-main/base/units.ts';
import { SignalCuts } from '../../../src-main/check/doubling/cuts.ts';
import { SecondCutTrials } from '../../../src-main/check/doubling/dead-vias.ts';
import { insertionViolations } from '../../../src-main/check/doubling/insertion.ts';
import { squaredDistance, touches } from '../../../src-main/geometry/rect.ts';
import { covers } from '../../../src-main/geometry/region.ts';
import { seededRandom } from '../../../src-main/solve/random.ts';
import { choose } from '../../../src-main/tools/route/doubling/choose.ts';
import { insertionProblem } from '../../../src-main/tools/route/doubling/problem.ts';
import { doublingInput, via, wire } from '../../support/lattice-wiring.ts';
import { runs } from '../../support/runs.ts';

const worthOf = (chosen) => sum(chosen.map(({ stitches }) => 5 - 2 * stitches));
const stepsOf = (at) => at.map((length) => (toNm(length) - 32) / 64);
const cutsOf = ({ design, library, rules }) => new SignalCuts(design, library, rules);

/** The greatest worth of at most one from each list, such that each `fits` with those before it. */
const bruteForce = ([first, ...rest], fits, taken = []) =>
  first
    ? Math.max(
        bruteForce(rest, fits, taken),
        ...first.filter((one) => fits(one, taken)).map((one) => bruteForce(rest, fits, [...taken, one])),
      )
    : worthOf(taken);

function randomModel(seed, vias, density) {
  const random = seededRandom(seed);
  const all = range(vias).flatMap((single) =>
    range(1 + Math.floor(3 * random())).map(() => ({ single, stitches: Math.floor(3 * random() ** 2) })),
  );
  const rivals = new Map(all.map((one) => [one, new Set()]));
  for (const [a, b] of pairs(all))
    if (a.single !== b.single && random() < density) void (rivals.get(a).add(b), rivals.get(b).add(a));
  return { all, rivals };
}

describe('the insertion model', () => {
  it('is solved as brute force solves it', () => {
    const cases = fc.tuple(fc.nat(), fc.integer({ min: 1, max: 7 }), fc.constantFrom(0.1, 0.3, 0.6));
    fc.assert(
      fc.property(cases, (given) => {
        const { all, rivals } = randomModel(...given);
        const { chosen, isOptimal } = choose(all, rivals);
        const fits = (one, taken) => taken.every((other) => other.single !== one.single && !rivals.get(one).has(other));
        expect(chosen.filter((one, i) => !fits(one, chosen.slice(0, i)))).toEqual([]);
        const best = bruteForce([...groupBy(all, ({ single }) => single).values()], fits);
        expect([worthOf(chosen), isOptimal]).toEqual([best, true]);
      }),
      { numRuns: runs(100, 3000) },
    );
  });

  it('is not called optimal where it is too dense to prove', () => {
    const { all, rivals } = randomModel(1, 60, 0.15);
    const { chosen, isOptimal } = choose(all, rivals);
    expect(isOptimal).toBe(false);
    expect(chosen.length).toBeGreaterThan(10);
    expect([...pairs(chosen)].filter(([a, b]) => rivals.get(a).has(b))).toEqual([]);
  });
});

describe('the candidates on a lattice', () => {
  const SIZE = 5;
  const STEPS = [
    [1, 0],
    [0, 1],
    [-1, 0],
    [0, -1],
  ];
  const boxOf = (x, y, u = x, v = y) => [
    64 * Math.min(x, u) - 16,
    64 * Math.min(y, v) - 16,
    64 * Math.max(x, u) + 16,
    64 * Math.max(y, v) + 16,
  ];

  /** No two wires touch, no two polygons of a mask are nearer than a pitch, and no two cuts are in one place. */
  function isLegal(shapes) {
    const polygons = clusters(shapes, (a, b) => a.layer === b.layer && a.mask === b.mask && touches(a.rect, b.rect));
    const polygonOf = new Map(polygons.flatMap((own, i) => own.map((shape) => [shape, i])));
    return [...pairs(shapes)].every(([a, b]) => {
      if (a.layer !== b.layer) return true;
      if (touches(a.rect, b.rect)) return a.layer !== 'cut' && a.net === b.net;
      return (
        !a.mask ||
        a.mask !== b.mask ||
        polygonOf.get(a) === polygonOf.get(b) ||
        squaredDistance(a.rect, b.rect) >= 64 ** 2
      );
    });
  }

  /** Each net is a via with a straight wire on either layer, or a wire alone. */
  function randomNets(seed, isMasked) {
    const random = seededRandom(seed);
    const below = (count) => Math.floor(count * random());
    const clamp = (position) => Math.max(0, Math.min(SIZE - 1, position));
    const nets = [];
    for (const net of range(40)) {
      const [x, y, hasVia] = [below(SIZE), below(SIZE), nets.filter(({ at }) => at).length < 4];
      const wires = (hasVia ? [2, 3] : [2 + below(2)]).map((layer) => {
        const [[dx, dy], length] = [STEPS[below(4)], 1 + below(2)];
        const ends = [x, y, clamp(x + dx * length), clamp(y + dy * length)];
        return { net, layer, ends, mask: isMasked ? 1 + below(2) : 0, rect: boxOf(...ends) };
      });
      const shapes = hasVia ? [...wires, { net, layer: 'cut', rect: boxOf(x, y) }] : wires;
      const hasLengths = wires.every(({ ends }) => ends[2] !== x || ends[3] !== y);
      if (hasLengths && isLegal([...nets.flatMap((own) => own.shapes), ...shapes]))
        nets.push({ net, wires, shapes, at: hasVia && [x, y] });
    }
    return nets;
  }

  /** A flipped stub starts at the via's centre, and so overlaps its wire by half a width. */
  const configurationsOf = ({ net, wires, at: [x, y] }) =>
    STEPS.filter(([dx, dy]) => [x + dx, y + dy].every((position) => position >= 0 && position < SIZE)).flatMap(
      ([dx, dy]) => {
        const cut = { net, layer: 'cut', rect: boxOf(x + dx, y + dy) };
        const rect = boxOf(x, y, x + dx, y + dy).with(dx > 0 ? 0 : dy > 0 ? 1 : dx < 0 ? 2 : 3, 64 * (dx ? x : y));
        const [below, above] = wires.map((own) => {
          const kept = { shape: { ...own, rect }, stitches: 0 };
          if (!own.mask || covers([own.rect], rect)) return [kept];
          return [kept, { shape: { ...own, rect, mask: 3 - own.mask }, stitches: 1 }];
        });
        return below.flatMap((a) =>
          above.map((b) => ({ shapes: [cut, a.shape, b.shape], stitches: a.stitches + b.stitches })),
        );
      },
    );

  it.each(['lele', 'none'])('give the optimum and the dead vias that brute force finds, under %s', (process) => {
    const seen = { stitches: 0, dead: 0, rivals: 0 };
    for (const seed of range(runs(40, 1000))) {
      const nets = randomNets(seed, process === 'lele');
      const given = nets.flatMap(({ shapes }) => shapes);
      const fits = (one, taken) => isLegal([...given, ...[one, ...taken].flatMap(({ shapes }) => shapes)]);
      const vias = nets.filter(({ at }) => at);
      const lists = vias.map((net) => configurationsOf(net).filter((one) => fits(one, [])));
      const isDead = lists.map((own) => own.every(({ stitches }) => stitches > 0));

      const paths = nets.map(({ wires, at }) => [
        ...wires.map(({ layer, mask, ends }) => wire(layer, mask, ...ends)),
        ...(at ? [via(...at, wires[0].mask, wires[1].mask)] : []),
      ]);
      const input = doublingInput(paths, process, { size: SIZE });
      const { insertions, rivals, dead } = insertionProblem(input);
      const { chosen, isOptimal } = choose(insertions, rivals);
      expect([seed, worthOf(chosen), isOptimal]).toEqual([seed, bruteForce(lists, fits), true]);
      expect(dead.map(({ use }) => stepsOf(use.at))).toEqual(vias.flatMap(({ at }, i) => (isDead[i] ? [at] : [])));
      const cuts = cutsOf(input);
      const trials = new SecondCutTrials(cuts, process === 'lele', []);
      expect(cuts.vias().map(({ layer, cuts: [cut] }) => !trials.hasPlace(layer, cut))).toEqual(isDead);
      seen.stitches += sum(chosen.map(({ stitches }) => stitches));
      seen.dead += dead.length;
      seen.rivals += rivals.size;
    }
    expect(seen.dead * seen.rivals).toBeGreaterThan(0);
    expect(seen.stitches > 0).toBe(process === 'lele');
  });

  const placesOf = (input) => insertionProblem(input).insertions.map(({ wiring }) => stepsOf(wiring.vias[0].at).join());
  const corner = (x, y) => [wire(2, 0, x, y, x + 2, y), wire(3, 0, x, y, x, y + 2), via(x, y)];

  it('stay in the die and clear of blockages', () => {
    expect(placesOf(doublingInput([corner(0, 0)], 'none'))).toEqual(['1,0', '0,1']);
    for (const layer of ['M3', 'V2']) {
      const more = `BLOCKAGES 1 ;\n- LAYER ${layer} RECT ( 140 0 ) ( 200 40 ) ;\nEND BLOCKAGES`;
      expect(placesOf(doublingInput([corner(0, 0)], 'none', { more }))).toEqual(['0,1']);
    }
  });

  it('do not bend a wire that runs one way, and lengthen it to keep the line-end rules', () => {
    const nets = [[wire(2, 1, 0, 2, 3, 2), wire(3, 0, 3, 2, 3, 0), via(3, 2, 1)], [wire(2, 2, 4, 3, 8, 3)]];
    const input = doublingInput(nets, 'sadp');
    expect(placesOf(input)).toEqual([]);
    const rules = { ...input.rules, routing: [], access: { ...input.rules.access, offTrackOverlap: fromNm(48) } };
    const { insertions } = insertionProblem({ ...input, rules });
    expect(placesOf({ ...input, rules })).toEqual(['2,2', '4,2']);
    expect(insertions[1].wiring.segments[0].extensions.map(toNm)).toEqual([0, 32]);
  });
});

describe('the check of an insertion', () => {
  const FIRST = [wire(2, 1, 0, 2, 3, 2), wire(3, 1, 3, 2, 3, 6), via(3, 2, 1, 1)];
  const SECOND = [wire(3, 1, 3, 2, 2, 2), via(2, 2, 1, 1)];
  const judged = (paths, others = []) => {
    const cuts = cutsOf(doublingInput([paths, [wire(2, 1, 0, 8, 2, 8), ...others]], 'lele'));
    const before = doublingInput([FIRST, [wire(2, 1, 0, 8, 2, 8)]], 'lele').design;
    return [
      cuts.figures().doubled,
      ...new Set([...insertionViolations(before, cuts)].map(({ rule }) => rule.slice(9))),
    ];
  };

  it('counts a second cut, which the engine then leaves alone', () => {
    expect(judged(FIRST)).toEqual([0]);
    expect(judged([...FIRST, ...SECOND])).toEqual([1]);
    expect(insertionProblem(doublingInput([[...FIRST, ...SECOND]], 'lele'))).toMatchObject({
      insertions: [],
      dead: [],
    });
  });

  it.each([
    ['is not joined above', [...FIRST, SECOND[1]], [0, 'cut']],
    ['is not beside the first', [...FIRST, wire(3, 1, 3, 2, 1, 2), via(1, 2, 1, 1)], [0, 'cut']],
    ['is a third', [...FIRST, ...SECOND, wire(2, 1, 3, 2, 3, 3), via(3, 3, 1, 1)], [1, 'cut']],
    ['comes with a recoloured wire', [wire(2, 2, 0, 2, 3, 2), ...FIRST.slice(1), ...SECOND], [1, 'changed']],
    ['comes with a lost wire', [FIRST[0], FIRST[2], ...SECOND], [1, 'changed']],
    ['comes with other metal', [...FIRST, ...SECOND, wire(3, 1, 3, 6, 5, 6)], [1, 'stray']],
  ])('finds a cut that %s', (_, paths, expected) => expect(judged(paths)).toEqual(expected));

  it('finds a cut of another net', () => expect(judged(FIRST, SECOND)).toEqual([0, 'cut']));
});
