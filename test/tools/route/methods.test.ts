// The routing methods' policies on a single layer, against brute force and their papers' examples. Points are on the lattice.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { generateGrid } from '../../../scripts/grid-benchmark/generate.ts';
import { range, sum } from '../../../src-main/base/collections.ts';
import { readLef } from '../../../src-main/formats/lef/read.ts';
import { readRules } from '../../../src-main/formats/rules/read.ts';
import { patterningOf } from '../../../src-main/runtime/patterning.ts';
import { routeTile } from '../../../src-main/tools/route/engine/detail/index.ts';
import { bestSwaps } from '../../../src-main/tools/route/engine/policies/final-masks.ts';
import { nearestStates } from '../../../src-main/tools/route/engine/policies/nearest-mask.ts';
import { RoutingStack } from '../../../src-main/tools/route/engine/stack.ts';
import { weightsFor, weightsOf } from '../../../src-main/tools/route/weights.ts';
import { source } from '../../support/files.ts';
import { runs } from '../../support/runs.ts';

const grid = generateGrid({ size: 12, nets: 1, layers: 1, reach: 5, cells: 'any' });
const { technology } = readLef([source(grid.lef)]);
const rules = readRules(source(grid.rules), technology);
const { pitch, width } = rules.access;
const lineOf = ([x0, y0], [x1, y1] = [x0, y0]) => [x0, y0, x1, y1].map((index) => index * pitch);
const metalOf = (...ends) => lineOf(...ends).map((side, i) => side + (i < 2 ? -width : width) / 2);

/** Each net is its pins. `fixed` are wires with a mask, or without one blockages. */
function routed(patterning, size, nets, fixed = [], weights = {}) {
  const tracks = [0, 1].map((across) => ({ layer: 'M2', across, start: 0, step: pitch, count: size }));
  const routing = new RoutingStack({
    design: { unit: 400, tracks },
    library: { technology },
    rules,
    weights,
    ...patterning,
  });
  const window = [-pitch, -pitch, size * pitch, size * pitch].map((side) => side + 0.5);
  const netOf = (pins, net) => ({
    net,
    context: [],
    guide: [],
    items: ['pin', 'link'].flatMap((kind) =>
      pins.map((at, id) => ({ kind, id: kind === 'pin' ? id : 0, layer: 0, line: lineOf(at), state: 'open' })),
    ),
    pins: pins.map((at, id) => {
      const [[x, track], [lo, , hi]] = [lineOf(at), metalOf(at)];
      const hitPoint = { layer: 0, track, lo: x, hi: x, pinLayer: 0, via: -1, cost: 0, cover: [lo, hi] };
      return { id, hitPoints: [hitPoint], chosen: { hitPoint: 0, at: x } };
    }),
  });
  const result = routeTile({
    ...patterning,
    weights: weightsFor({ ...patterning, weights }),
    window,
    die: window,
    stack: routing.stack,
    tracks: routing.tracks,
    firstTracks: [0],
    effort: { rounds: 20, seed: 1, refines: true },
    nets: nets.map(netOf),
    fixed: fixed.map(({ from, to, mask }) => ({
      kind: mask ? 'special' : 'blockage',
      layer: 0,
      net: -1,
      rect: metalOf(from, to),
      mask,
    })),
  });
  const wires = nets.map(
    (_, net) => result.nets.find((own) => own.net === net)?.items.filter(({ kind }) => kind === 'wire') ?? [],
  );
  return {
    isLegal: result.markers.length === 0,
    lengths: wires.map((own) => sum(own.map(({ line }) => line[2] - line[0] + line[3] - line[1])) / pitch),
    masks: wires.map((own) => [...new Set(own.map(({ mask }) => mask))]),
    wires,
  };
}

const MOVES = { E: [1, 0], N: [0, 1], W: [-1, 0], S: [0, -1] };
const BACK = { E: 'W', N: 'S', W: 'E', S: 'N' };

/** Over all simple paths. `turnCost` is given a point and the two arms that meet there, the vertical one first. */
function cheapest(size, from, to, blocked, stepCost, turnCost) {
  let best = Infinity;
  const seen = new Set(blocked.map(String));
  function walk([x, y], last, cost) {
    if (cost + Math.abs(x - to[0]) + Math.abs(y - to[1]) >= best || seen.has(`${x},${y}`)) return;
    if (Math.min(x, y) < 0 || Math.max(x, y) >= size) return;
    if (x === to[0] && y === to[1]) return void (best = cost);
    seen.add(`${x},${y}`);
    for (const [move, [dx, dy]] of Object.entries(MOVES)) {
      const arms = [move, BACK[last]].sort((a) => ('NS'.includes(a) ? -1 : 1)).join('');
      const turn = !last || move === last ? 0 : move === BACK[last] ? Infinity : turnCost(x, y, arms);
      walk([x + dx, y + dy], move, cost + turn + stepCost(x, y, move));
    }
    seen.delete(`${x},${y}`);
  }
  walk(from, undefined, 0);
  return best;
}

/** Two pins and some blocked points, all apart. */
const puzzle = (size, point = fc.tuple(fc.nat(size - 1), fc.nat(size - 1))) =>
  fc
    .tuple(
      fc.uniqueArray(point, { minLength: 2, maxLength: 2, selector: String }),
      fc.array(fc.tuple(fc.nat(size - 1), fc.nat(size - 1)), { maxLength: 5 }),
    )
    .map(([pins, blocked]) => ({ pins, blocked: blocked.filter((at) => !pins.some((pin) => `${pin}` === `${at}`)) }));

function agreesWithBruteForce(patterning, size, point, costs, costOf = ({ lengths }) => lengths[0], weights = {}) {
  const property = fc.property(puzzle(size, point), ({ pins, blocked }) => {
    const found = routed(
      patterning,
      size,
      [pins],
      blocked.map((from) => ({ from })),
      weights,
    );
    const least = cheapest(size, ...pins, blocked, ...costs);
    expect(found.isLegal).toBe(least < Infinity);
    if (found.isLegal) expect(costOf(found)).toBeLessThanOrEqual(least * (patterning.method === 'panels' ? 1.1 : 1));
    if (found.isLegal) expect(costOf(found)).toBeGreaterThanOrEqual(least);
  });
  fc.assert(property, { numRuns: runs(25, 500) });
}

describe('panels', () => {
  /** By x and y modulo 2: the preferred turn, and the feasible one. */
  const TURNS = { '00': ['SW', 'NE'], 10: ['SE', 'NW'], '01': ['NW', 'SE'], 11: ['NE', 'SW'] };
  const turnCost = (process) => (x, y, arms) => {
    const [preferred, feasible] = TURNS[`${x % 2}${y % 2}`];
    if (process === 'saqp' && x % 4 < 2 !== y % 4 < 2) return Infinity;
    return arms === preferred || arms === feasible
      ? 4 * Number((arms === feasible) === (process === 'sadp'))
      : Infinity;
  };

  it.each(['sadp', 'saqp'])('finds the cheapest path that the table of turns allows, under %s', (process) => {
    const costOf = ({ lengths, wires: [wires] }) => {
      const ends = wires.flatMap(({ line }) => {
        const [x0, y0, x1, y1] = line.map((side) => side / pitch);
        return x0 < x1
          ? [
              [x0, y0, 'E'],
              [x1, y1, 'W'],
            ]
          : y0 < y1
            ? [
                [x0, y0, 'N'],
                [x1, y1, 'S'],
              ]
            : [];
      });
      const turns = ends.flatMap(([x, y, a]) =>
        ends.flatMap(([u, v, b]) =>
          x === u && y === v && 'NS'.includes(a) && 'EW'.includes(b) ? turnCost(process)(x, y, a + b) : [],
        ),
      );
      return lengths[0] + sum(turns);
    };
    agreesWithBruteForce({ process, method: 'panels' }, 6, undefined, [() => 1, turnCost(process)], costOf, {
      jog: 4,
      wrongWay: 0,
    });
  });
});

describe('directed', () => {
  it('finds the shortest tertiary path, which turns only round a fixed primary or secondary cell', () => {
    const odd = fc.tuple(fc.nat(3), fc.nat(3)).map((point) => point.map((index) => 2 * index + 1));
    const isOnLines = (x, y, move) => ('EW'.includes(move) ? y : x) % 2 === 1;
    const turnCost = (x, y, [vertical, horizontal]) =>
      (x + MOVES[horizontal][0]) % 4 === (y + MOVES[vertical][1]) % 4 ? 0 : Infinity;
    agreesWithBruteForce({ process: 'saqp', method: 'directed' }, 9, odd, [
      (...step) => (isOnLines(...step) ? 1 : Infinity),
      turnCost,
    ]);
  });

  it('gives each wire the kind of its line', () => {
    const nets = [
      [
        [2, 2],
        [6, 6],
      ],
      [
        [8, 0],
        [8, 8],
      ],
      [
        [1, 9],
        [5, 9],
      ],
    ];
    expect(routed({ process: 'saqp', method: 'directed' }, 11, nets)).toMatchObject({
      isLegal: true,
      lengths: [8, 8, 4],
      masks: [[1], [2], [3]],
    });
  });
});

describe('two-color', () => {
  const method = { process: 'sadp', method: 'two-color' };

  it('takes a longer way to keep from the other colour, unless contacts are free', () => {
    const [net, blue] = [
      [
        [0, 4],
        [12, 4],
      ],
      { from: [5, 5], to: [7, 5], mask: 2 },
    ];
    expect(routed(method, 13, [net], [blue])).toMatchObject({ isLegal: true, lengths: [16], masks: [[1]] });
    expect(routed(method, 13, [net], [blue], { contact: 0 }).lengths).toEqual([12]);
  });

  it('joins a red pin to a blue one in one colour', () => {
    const { isLegal, lengths, masks } = routed(method, 9, [
      [
        [0, 2],
        [7, 5],
      ],
    ]);
    expect([isLegal, lengths, masks[0].length]).toEqual([true, [10], 1]);
  });
});

describe('beside a fixed mandrel', () => {
  const mandrel = { from: [0, 1], to: [8, 1], mask: 1 };
  const onRow = (method, y) =>
    routed(
      { process: 'sadp', method },
      9,
      [
        [
          [0, y],
          [8, y],
        ],
      ],
      [mandrel],
    );

  it.each(['planning', 'friendly'])('%s makes the next track trim, and a far one mandrel', (method) => {
    expect(onRow(method, 2)).toMatchObject({ isLegal: true, lengths: [8], masks: [[2]] });
    expect(onRow(method, 7)).toMatchObject({ isLegal: true, lengths: [8], masks: [[1]] });
  });

  it('planning runs along it, of all the shortest ways', () => {
    const { wires, masks } = routed(
      { process: 'sadp', method: 'planning' },
      9,
      [
        [
          [0, 2],
          [8, 3],
        ],
      ],
      [mandrel],
    );
    expect(masks).toEqual([[2]]);
    expect(wires[0].map(({ line }) => line)).toContainEqual(lineOf([0, 2], [8, 2]));
  });
});

describe('under lele', () => {
  const [net, walls] = [
    [
      [0, 1],
      [8, 1],
    ],
    [{ from: [0, 2], to: [8, 2] }],
  ];
  const forcing = [
    { from: [0, 0], to: [2, 0], mask: 1 },
    { from: [6, 0], to: [8, 0], mask: 2 },
  ];

  it.each(['shadows', 'double-vias', 'doppler'])('%s stitches a wire that fixed ones force both ways', (method) => {
    const { isLegal, wires } = routed({ process: 'lele', method }, 9, [net], [...walls, ...forcing]);
    const [left, right] = wires[0].toSorted((a, b) => a.line[0] - b.line[0]);
    expect([isLegal, wires[0].length, left.mask, right.mask]).toEqual([true, 2, 2, 1]);
    expect(left.extensions[1] + right.extensions[0]).toBeGreaterThanOrEqual(width / 2);
  });

  it('a free node takes the mask of the nearest forced one', () => {
    const forced = [0, undefined, undefined, undefined, undefined, 1, undefined];
    const neighbours = forced.map((_, i) => [i - 1, i + 1].filter((other) => other in forced));
    expect(nearestStates(forced, neighbours)).toEqual([0, 0, 0, 1, 1, 1, 1]);
  });

  it('the last swaps leave as few OPC pairs as any could, and keep what is fixed', () => {
    const pair = fc.tuple(fc.nat(7), fc.nat(7), fc.constantFrom(-1, 1, 2)).filter(([a, b]) => a < b);
    const property = fc.property(fc.uniqueArray(pair, { maxLength: 12, selector: ([a, b]) => 8 * a + b }), (all) => {
      const pairs = range(8).map(
        (i) => new Map(all.flatMap(([a, b, shared]) => (a === i ? [[b, shared]] : b === i ? [[a, shared]] : []))),
      );
      const sharedUnder = (swaps) => sum(all.map(([a, b, shared]) => (swaps[a] === swaps[b] ? shared : -shared)));
      const swaps = bestSwaps({
        surplus: range(8).map(() => 0),
        pairs,
        isFixed: range(8).map((i) => i === 0),
        tolerance: 0,
      });
      const least = Math.min(...range(128).map((bits) => sharedUnder(range(8).map((i) => !!((2 * bits) & (1 << i))))));
      expect(swaps[0]).toBe(false);
      // Annealing may miss the best by one pair.
      expect(sharedUnder(swaps)).toBeLessThanOrEqual(least + 2);
    });
    fc.assert(property, { numRuns: runs(40, 400) });
  });

  it('and then balance the masks', () => {
    const surplus = [9, 7, 5, 3, 2, 2];
    const swaps = bestSwaps({
      surplus,
      pairs: surplus.map(() => new Map()),
      isFixed: surplus.map(() => false),
      tolerance: 0,
    });
    expect(Math.abs(sum(surplus.map((own, i) => (swaps[i] ? -own : own))))).toBeLessThanOrEqual(2);
  });
});

describe('the flags', () => {
  it("take a process's best method, and a method's process", () => {
    expect(
      [{}, { process: 'lele' }, { method: 'directed' }, { process: 'none' }].map((flags) => patterningOf(flags)),
    ).toEqual([
      { process: 'sadp', method: 'one-way' },
      { process: 'lele', method: 'doppler' },
      { process: 'saqp', method: 'directed' },
      { process: 'none', method: undefined },
    ]);
  });

  it("refuse another process's method, and a weight that the method lacks", () => {
    expect(() => patterningOf({ process: 'lele', method: 'panels' })).toThrow(/no method of --process lele.*doppler/s);
    expect(weightsOf(['jog=0', 'via=2.5'], { method: 'panels' })).toEqual({ jog: 0, via: 2.5 });
    for (const text of ['stitch=1', 'jog=-1', 'jog', 'jog=1e9', 'jog=5000'])
      expect(() => weightsOf([text], { method: 'panels' })).toThrow(/no weight.*jog, wrongWay and via/s);
  });
});

it('a single layer is refused if it is too large, or if its wires may not bend', () => {
  expect(() => routed({ process: 'saqp', method: 'directed' }, 3001, [])).toThrow(/more than 9,000,000 points/);
  expect(() => routed({ process: 'sadp', method: 'one-way' }, 9, [])).toThrow(/needs M2 and the layer above/);
});
