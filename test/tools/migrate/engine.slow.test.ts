import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { groupBy, pairs, range, sum } from '../../../src-main/base/collections.ts';
import { fromNm } from '../../../src-main/base/units.ts';
import { compareCircuits } from '../../../src-main/check/circuit/compare.ts';
import { extractCircuit } from '../../../src-main/check/circuit/extract.ts';
import { TARGET_PRESETS } from '../../../src-main/formats/target/deck.ts';
import { readTarget } from '../../../src-main/formats/target/read.ts';
import { loadHighs } from '../../../src-main/solve/milp/highs.ts';
import { checkMolShapes } from '../../../src-main/tools/migrate/check/mol.ts';
import { alignGates, columnsOf } from '../../../src-main/tools/migrate/engine/columns.ts';
import { drawCell } from '../../../src-main/tools/migrate/engine/draw-cell.ts';
import { migrateCell } from '../../../src-main/tools/migrate/engine/index.ts';
import { Choices } from '../../../src-main/tools/migrate/engine/route/choices.ts';
import { Grid } from '../../../src-main/tools/migrate/engine/route/grid.ts';
import { CellRouter } from '../../../src-main/tools/migrate/engine/route/router.ts';
import { Solution, weightsOf } from '../../../src-main/tools/migrate/engine/route/solution.ts';
import { widthScale } from '../../../src-main/tools/migrate/engine/tracks.ts';
import { MOL_STACK, molRules } from '../../../src-main/tools/migrate/model.ts';
import { runs } from '../../support/runs.ts';

let solver;
beforeAll(async () => void (solver = await loadHighs()));

/** Each row is its transistors from the left, as "left gate right". */
function circuitOf(signals, p, n) {
  const row = (type, list) =>
    list.map((text, i) => {
      const [left, gate, right] = text.split(' ');
      return { type, gate, left, right, width: fromNm(100 + 40 * (i % 3)), length: fromNm(30), x: i };
    });
  const supplies = [
    { name: 'VDD', use: 'power' },
    { name: 'VSS', use: 'ground' },
  ];
  return {
    pins: [...signals.map((name) => ({ name, use: 'signal' })), ...supplies],
    transistors: [...row('p', p), ...row('n', n)],
    islands: [],
  };
}

const inputOf = (circuit, method = 'fast', rules = molRules(), beta = 0.02) => ({
  circuit,
  sites: 1,
  scale: widthScale([circuit], fromNm(600), rules),
  rules,
  options: { method, beta },
});

const NAND2 = circuitOf(['A', 'B', 'Y'], ['VDD A Y', 'Y B VDD'], ['VSS A x', 'x B Y']);

const randomCircuit = (most) => {
  const net = fc.constantFrom('A', 'B', 'Y', 'u', 'v', 'w', 'VDD', 'VSS');
  const row = fc
    .array(fc.tuple(net, net, fc.option(net, { freq: 2 })), { minLength: 1, maxLength: most })
    .map((list) => list.map(([gate, right, left], i) => `${left ?? list[i - 1]?.[1] ?? 'u'} ${gate} ${right}`));
  return fc.tuple(row, row).map(([p, n]) => circuitOf(['A', 'B', 'Y'], p, n));
};

function expectRight(cell, { circuit, rules }) {
  const layers = Object.fromEntries(
    [...groupBy(cell.shapes, ({ layer }) => layer)].map(([layer, shapes]) => [layer, shapes.map(({ rect }) => rect)]),
  );
  const drawing = { ...cell, layers };
  const found = extractCircuit(drawing, MOL_STACK, circuit.pins);
  expect([
    ...found.violations,
    ...compareCircuits(circuit, found.circuit),
    ...checkMolShapes(drawing, found, rules),
  ]).toEqual([]);
  return found.circuit;
}

/** The two figures, from the shapes and by their definitions. */
function measured({ shapes, width, circuit }, { columnPitch, pitch, width: wire }) {
  const isRail = ({ rect }) => rect[2] - rect[0] === width;
  const metal = shapes.filter((shape) => ['M1', 'M2'].includes(shape.layer) && !isRail(shape));
  const isUnder = (layer, x, net) =>
    metal.some((s) => s.layer === layer && (!net || s.net === net) && s.rect[0] < x && x < s.rect[2]);
  const free = range(width / columnPitch)
    .filter((column) => columnPitch >= pitch || column % 2 === 1)
    .map((column) => column * columnPitch)
    .filter((x) => !isUnder('M2', x));
  const over = circuit.pins
    .filter(({ use }) => use === 'signal')
    .map(({ name }) => free.filter((x) => isUnder('M1', x, name)));
  const access = sum(
    [...pairs(over)].map(([a, b]) => a.length + b.length - 0.6 * a.filter((x) => b.includes(x)).length),
  );
  return {
    wirelength: sum(metal.map(({ rect }) => rect[2] - rect[0] + rect[3] - rect[1] - 2 * wire)),
    pinAccess: Math.round(10 * access) / 10,
  };
}

describe('columns', () => {
  it('share diffusion where the nets agree, and need no dummy', () => {
    expect(migrateCell(inputOf(NAND2), solver)).toMatchObject({ width: fromNm(3 * 96), dummyColumns: 0 });
  });

  it('pull cross-coupled gates apart with one more column', () => {
    const crossed = circuitOf(['A', 'B', 'Y'], ['VDD A Y', 'Y B VDD'], ['VSS B Y', 'Y A VSS']);
    expect(alignGates(crossed).map(({ p, n }) => `${p?.gate ?? '-'}${n?.gate ?? '-'}`)).toEqual(['A-', 'BB', '-A']);
  });

  it('of a cell without transistors are as many as it had, and a tap keeps its ties', () => {
    const tap = {
      ...circuitOf([], [], []),
      islands: [
        { type: 'p', net: 'VDD', x: 0 },
        { type: 'n', net: 'VSS', x: 0 },
      ],
    };
    const input = { ...inputOf(tap), sites: 4 };
    const cell = migrateCell(input, solver);
    expect([cell.width, cell.shapes.filter(({ layer }) => layer === 'V0').length]).toEqual([fromNm(4 * 96), 2]);
    expectRight(cell, input);
  });
});

it('values pins of 3 and 2 tracks that share 2 at 3.8', () => {
  const grid = new Grid(columnsOf(circuitOf(['A', 'B'], [], []), [], 3), { n: 3, middle: 3, p: 3 }, molRules());
  const solution = new Solution(grid, weightsOf(0.02, molRules()));
  grid.columns.nets.forEach((net, i) => solution.routeCheapest(i, new Choices(grid, net, 1).segment(2 * i, 1, 3 - i)));
  expect(solution.pinAccess).toBeCloseTo(3.8);
});

it('gives more pin access for more wire as beta rises', () => {
  const [plain, eager] = [0, 0.2].map((beta) => migrateCell(inputOf(NAND2, 'exact', molRules(), beta), solver));
  expect(eager.pinAccess).toBeGreaterThan(plain.pinAccess);
  expect(eager.wirelength).toBeGreaterThan(plain.wirelength);
});

it('adds a dummy column to a cell that is too tight, and says so', () => {
  const tangle = circuitOf(
    ['A', 'B', 'Y'],
    ['VSS B w', 'w VSS v', 'v w Y', 'Y A VDD'],
    ['VDD A w', 'w VSS w', 'w v B', 'B VSS Y'],
  );
  const [tight, roomy] = [7, 10].map((tracks) => inputOf(tangle, 'fast', molRules(tracks)));
  const [cell, plain] = [tight, roomy].map((input) => migrateCell(input, solver));
  expectRight(cell, tight);
  expect([plain.fallback, cell.optimal]).toEqual([undefined, false]);
  expect(cell.width).toBeGreaterThan(plain.width);
  expect(cell.width - plain.width).toBe(fromNm(96) * cell.fallback.addedColumns);
});

describe('on random circuits', () => {
  it('draws the same circuit within the rules, and reports its true figures', () => {
    const rules = fc.constantFrom(molRules(9), molRules(10), molRules(7), molRules(8, 1));
    fc.assert(
      fc.property(randomCircuit(5), rules, fc.constantFrom(0.02, 0.06), (circuit, deck, beta) => {
        const input = inputOf(circuit, 'fast', deck, beta);
        const cell = migrateCell(input, solver);
        expectRight(cell, input);
        expect(cell).toMatchObject(measured(cell, deck));
      }),
      { numRuns: runs(10, 40) },
    );
  });

  it('keeps the strictest rules of any deck that is accepted, and the gate lengths', () => {
    const half = (min, max) => fc.integer({ min, max }).map((value) => 2 * value);
    const deck = fc
      .record({
        metalWidth: half(6, 14),
        space: half(5, 14),
        narrower: half(0, 2),
        gateLength: half(6, 14),
        room: half(1, 25),
      })
      .map(({ metalWidth, space, narrower, gateLength, room }) => ({
        gatePitch: metalWidth + Math.max(metalWidth, space, gateLength + 4) + space / 2 + room + ((space / 2) % 2) + 4,
        gateLength,
        finPitch: metalWidth + space - 3,
        contactWidth: metalWidth - narrower,
        contactSpace: 2,
        metalPitch: metalWidth + space,
        metalWidth,
      }));
    fc.assert(
      fc.property(randomCircuit(3), deck, (circuit, json) => {
        const rules = molRules(9, 4, readTarget({ name: 'deck', bytes: Buffer.from(JSON.stringify(json)) }));
        circuit.transistors.forEach((finger, i) => (finger.length = rules.gateLength + fromNm(i % 3 ? 0 : 4)));
        const input = inputOf(circuit, 'fast', rules);
        const cell = migrateCell(input, solver);
        const lengths = ({ transistors }) => transistors.map(({ type, length }) => `${type} ${length}`).sort();
        expect(lengths(expectRight(cell, input))).toEqual(lengths(circuit));
        expect(cell).toMatchObject(measured(cell, rules));
      }),
      { numRuns: runs(8, 150) },
    );
  });

  it('routes through the maze as rightly', () => {
    fc.assert(
      fc.property(randomCircuit(4), fc.constantFrom(...TARGET_PRESETS), (circuit, target) => {
        const input = inputOf(circuit, 'fast', molRules(9, 4, { ...target, keepGateLengths: false }));
        const router = new CellRouter(columnsOf(circuit, alignGates(circuit), 1), input, solver);
        router.fast();
        fc.pre(router.general());
        expectRight(drawCell(router.solution, input), input);
      }),
      { numRuns: runs(4, 10) },
    );
  });

  it('the MILP finds what trying every listed route does, and fast finds no better', () => {
    fc.assert(
      fc.property(randomCircuit(1), fc.constantFrom(0.02, 0.03), (circuit, beta) => {
        const pins = circuit.pins.filter(({ name }) => name !== 'B');
        const input = inputOf({ ...circuit, pins }, 'exact', molRules(6), beta);
        const columns = columnsOf(input.circuit, alignGates(circuit), 1);
        fc.pre(columns.last <= 6 && columns.nets.length <= 3);
        const [exact, fast] = [0, 1].map(() => new CellRouter(columns, input, solver));
        const least = bruteForce(fast);
        if (least === Infinity) return expect(exact.exact()).toBeUndefined();
        expect(exact.exact()).toEqual({ optimal: true });
        expect(exact.solution.cost).toBeCloseTo(least);
        if (fast.fast()) expect(fast.solution.cost).toBeGreaterThan(least - 1e-6);
      }),
      { numRuns: runs(4, 12) },
    );
  });
});

/** Every option of every choice, as far as the routes so far are legal and could still be the best. */
function bruteForce({ solution, roots }) {
  let least = Infinity;
  const mostGain = 2 * solution.weights.access * solution.grid.columns.last;
  const visit = ([next, ...open]) => {
    if (solution.overuse > 0 || solution.steps * solution.weights.step - mostGain >= least) return;
    if (!next) return void (least = Math.min(least, solution.cost));
    const [net, choice] = next;
    for (const option of choice.options) {
      const before = solution.routes[net];
      solution.set(net, [...before, option]);
      visit([...option.choices.map((further) => [net, further]), ...open]);
      solution.set(net, before);
    }
  };
  visit([...roots.entries()]);
  return least;
}
