import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { PLANS } from '../../scripts/demo-library/cells.ts';
import { demoFiles } from '../../scripts/demo-library/files.ts';
import { cellsGds } from '../../scripts/demo-library/gds.ts';
import { layoutOf } from '../../scripts/demo-library/layout.ts';
import { call } from '../support/call.ts';
import { klayout, scratch, withKlayout } from '../support/outside.ts';

const demo = (name) => fileURLToPath(new URL(`../../resources/demo/${name}`, import.meta.url));
const names = (cells) => cells.map(({ name }) => name);

/** The committed CDL: each cell's input pins and transistors. */
const CIRCUITS = Object.fromEntries(
  [...readFileSync(demo('cells.cdl'), 'utf8').matchAll(/^\.SUBCKT (\S+)([^]*?)^\.ENDS/gm)].map(([, name, body]) => [
    name,
    {
      inputs: [...body.matchAll(/(\w+):I/g)].map(([, pin]) => pin),
      transistors: [...body.matchAll(/^M\d+ (\S+) (\S+) (\S+) \S+ (\S+)/gm)].map(([, drain, gate, source, model]) => ({
        drain,
        gate,
        source,
        model,
      })),
    },
  ]),
);

describe('the committed files', () => {
  test.each(Object.entries(demoFiles()))('%s is what the generator writes', (name, contents) => {
    expect(readFileSync(demo(name)).equals(Buffer.from(contents))).toBe(true);
  });

  test('the CDL has a circuit for every layout', () => {
    expect(Object.keys(CIRCUITS)).toEqual(names(PLANS));
  });
});

withKlayout('the layouts', () => {
  const judge = (gds) =>
    JSON.parse(klayout(fileURLToPath(new URL('lvs.py', import.meta.url)), { gds, cdl: demo('cells.cdl') }));

  const planOf = (name) => PLANS.find((plan) => plan.name === name);
  const rewired = (name, m1) => layoutOf({ ...planOf(name), m1: { ...planOf(name).m1, ...m1 } });
  const withShape = (name, layer, rect) => {
    const layout = layoutOf(planOf(name));
    return { ...layout, shapes: [...layout.shapes, { layer, rect }] };
  };
  const judgeAlone = (layout) => {
    const gds = join(scratch(), 'spoilt.gds');
    writeFileSync(gds, cellsGds([layout]));
    const { cells, abutmentViolations } = judge(gds);
    return { ...cells[layout.plan.name], abutmentViolations };
  };

  let verdict;
  beforeAll(() => void (verdict = judge(demo('cells.gds'))));

  test.each(Object.keys(CIRCUITS))('%s equals its schematic and keeps the design rules', (name) => {
    expect(verdict.cells[name]).toEqual({
      equal: true,
      transistors: CIRCUITS[name].transistors.length,
      violations: [],
    });
  });

  test('any two cells may abut, side to side or rail to rail', () => {
    const pairsOf = (count) => (count * (count + 1)) / 2;
    expect(verdict.abutments).toBe(pairsOf(2 * PLANS.length) + 2 * pairsOf(PLANS.length));
    expect(verdict.abutmentViolations).toEqual({});
  });

  test('a broken wire is found', () => {
    const broken = rewired('NAND2_X1', { Y: '3,10 3,8; 5,8 5,1' });
    expect(judgeAlone(broken)).toMatchObject({ equal: false, transistors: 4, violations: [] });
  });

  test('a broken M2 wire is found', () => {
    const plan = planOf('DFF_X1');
    const m2 = plan.m2.with(0, ['cn', 8, [3, 12]]);
    expect(judgeAlone(layoutOf({ ...plan, m2 })).equal).toBe(false);
  });

  test('a short is found', () => {
    expect(judgeAlone(rewired('BUF_X1', { A: '2,3 2,7' })).equal).toBe(false);
  });

  test('swapped labels are found', () => {
    const layout = layoutOf(planOf('MUX2_X1'));
    const pins = layout.pins.map((pin) => ({ ...pin, name: { A: 'B', B: 'A' }[pin.name] ?? pin.name }));
    expect(judgeAlone({ ...layout, pins }).equal).toBe(false);
  });

  test.each([
    ['M1', [36, 200, 59, 300], ['M1 width']],
    ['M1', [37, 200, 61, 300], ['M1 space']],
    ['V1', [87, 254, 107, 274], ['V1 in M1', 'V1 in M2']],
    ['contact', [134, 278, 154, 298], ['contact in active']],
  ])('a stray %s at %j breaks %j', (layer, rect, rules) => {
    expect(judgeAlone(withShape('INV_X1', layer, rect)).violations).toEqual(rules);
  });

  test('a wire too near the edge is found only in abutment', () => {
    const { violations, abutmentViolations } = judgeAlone(withShape('INV_X1', 'M1', [11, 200, 35, 300]));
    expect(violations).toEqual([]);
    expect(abutmentViolations).toEqual({ 'INV_X1 left, INV_X1 left': ['M1 space'] });
  });
});

/**
 * A switch-level model: NMOS passes 0 and PMOS passes 1, every gate takes one step, and a net that nothing drives keeps
 * its charge. Returns a function that sets inputs and gives the outputs once they settle.
 */
function simulate(name) {
  const { transistors } = CIRCUITS[name];
  let levels = { VDD: 1, VSS: 0 };
  const drivenFrom = (supply, type) => {
    const conducting = transistors.filter(
      // A transistor wired as a diode conducts until its drain is at the supply's level.
      ({ gate, drain, model }) => model === type && (gate === drain || levels[gate] === 1 - levels[supply]),
    );
    const nets = new Set([supply]);
    for (const net of nets) {
      for (const { drain, source } of conducting) if (net === drain || net === source) nets.add(drain).add(source);
    }
    return [...nets];
  };
  return (inputs) => {
    Object.assign(levels, inputs);
    for (let step = 0; step <= transistors.length; step++) {
      const [high, low] = [drivenFrom('VDD', 'pmos'), drivenFrom('VSS', 'nmos')];
      const fought = high.filter((net) => low.includes(net));
      const driven = [...high.map((net) => [net, 1]), ...low.map((net) => [net, 0])];
      const changes = driven.filter(([net, level]) => !fought.includes(net) && levels[net] !== level);
      if (changes.length === 0) {
        expect(fought).toEqual([]);
        // The cells are static: no gate or output may rest on charge alone.
        const floating = transistors.map(({ gate }) => gate).filter((net) => ![...high, ...low].includes(net));
        expect(CIRCUITS[name].inputs).toEqual(expect.arrayContaining(floating.filter((net) => net in levels)));
        return Object.fromEntries(driven);
      }
      levels = { ...levels, ...Object.fromEntries(changes) };
    }
    throw new Error(`${name} does not settle`);
  };
}

const bitsOf = (value, count) => Array.from({ length: count }, (_, i) => (value >> i) & 1);
const allBits = (count) => Array.from({ length: 2 ** count }, (_, value) => bitsOf(value, count));

describe('the schematics', () => {
  const FUNCTIONS = {
    INV: ({ A }) => !A,
    BUF: ({ A }) => A,
    NAND2: ({ A, B }) => !(A && B),
    NAND3: ({ A, B, C }) => !(A && B && C),
    NOR2: ({ A, B }) => !(A || B),
    NOR3: ({ A, B, C }) => !(A || B || C),
    AND2: ({ A, B }) => A && B,
    OR2: ({ A, B }) => A || B,
    AOI21: ({ A1, A2, B }) => !((A1 && A2) || B),
    OAI21: ({ A1, A2, B }) => !((A1 || A2) && B),
    AOI22: ({ A1, A2, B1, B2 }) => !((A1 && A2) || (B1 && B2)),
    XOR2: ({ A, B }) => A !== B,
    MUX2: ({ A, B, S }) => (S ? B : A),
    TIEHI: () => 1,
    TIELO: () => 0,
  };
  const combinational = Object.keys(CIRCUITS).filter((name) => !/^(LATCH|DFF|TAP|FILL)_/.test(name));

  test.each(combinational)('%s computes its function', (name) => {
    const { inputs } = CIRCUITS[name];
    const apply = simulate(name);
    for (const bits of allBits(inputs.length)) {
      const values = Object.fromEntries(inputs.map((pin, i) => [pin, bits[i]]));
      expect(apply(values).Y, JSON.stringify(values)).toBe(Number(FUNCTIONS[name.split('_')[0]](values)));
    }
  });

  test.each([
    ['LATCH_X1', 'follows D while G is high, and else holds', 'G', (before, now) => now],
    ['DFF_X1', 'takes D as CK rises, and else holds', 'CK', (before, now) => now && !before],
  ])('%s %s', (name, _, clock, takes) => {
    // Every order of eight changes, each to either D or the clock, after a 0 is stored.
    for (const changes of allBits(8)) {
      const apply = simulate(name);
      const inputs = { D: 0, [clock]: 1 };
      apply({ ...inputs, [clock]: 0 });
      apply(inputs);
      let stored = 0;
      for (const isClock of changes) {
        const before = inputs[clock];
        inputs[isClock ? clock : 'D'] ^= 1;
        if (takes(before, inputs[clock])) stored = inputs.D;
        expect(apply(inputs).Q, changes.join('')).toBe(stored);
      }
    }
  });
});

describe('what the demo shows', () => {
  let out, report, logic;
  const cell = (name) => report.cells.find((each) => each.name === name);
  beforeAll(async () => {
    out = scratch();
    report = await call('prepare', { demo: true, out });
    logic = report.cells.filter(({ name }) => CIRCUITS[name].inputs.length > 0);
  });

  test('every cell is handled, under a derived deck, with nothing amiss', () => {
    expect(names(report.cells)).toEqual(names(PLANS));
    expect(report.deck.source).toBe('derived');
    expect(report.cells.flatMap(({ errors }) => errors)).toEqual([]);
    expect(report).toMatchObject({ violations: [], viewsDiffer: [], notes: [], railPolicy: 'same' });
  });

  test('every PG type and every Abut type, on logic cells', () => {
    expect(new Set(logic.map(({ coloring }) => coloring.pgType))).toEqual(new Set(['same', 'diff', 'free']));
    for (const side of ['left', 'right']) {
      expect(new Set(logic.map(({ coloring }) => coloring[side]))).toEqual(new Set(['safe', 'free', 'unknown']));
    }
  });

  test('native conflicts from odd cycles and from the rails, and most cells without', () => {
    const having = (test) => names(logic.filter(({ coloring }) => coloring.conflicts.some(test)));
    expect(having(({ oddCycle, throughRails }) => !throughRails && oddCycle.length % 2 === 1)).toEqual([
      'AOI22_X1',
      'XOR2_X1',
      'MUX2_X1',
    ]);
    expect(having(({ throughRails }) => throughRails)).toEqual(['NOR3_X1']);
    expect(logic.filter(({ coloring }) => coloring.nativeConflicts === 0)).toHaveLength(logic.length - 4);
  });

  test('some neighbours need a gap, a flip cures some of them, and most need none', () => {
    const table = [...readFileSync(join(out, 'tech.lef'), 'utf8').matchAll(/EDGETYPE (\w+) (\w+) ([\d.]+)/g)];
    const apart = table.filter(([, , , gap]) => Number(gap) > 0).flatMap(([, a, b]) => [`${a} ${b}`, `${b} ${a}`]);
    const edge = ({ coloring }, side) => coloring.edgeTypes.find((type) => type.side === side).name;
    const clash = (a, aSide, b, bSide) => apart.includes(`${edge(a, aSide)} ${edge(b, bSide)}`);

    const pairs = logic.flatMap((a) => logic.map((b) => [a, b]));
    const clashing = pairs.filter(([a, b]) => clash(a, 'right', b, 'left'));
    const cured = clashing.filter(([a, b]) => !clash(a, 'left', b, 'left') || !clash(a, 'right', b, 'right'));
    expect(cured.length).toBeGreaterThan(0);
    expect(clashing.length).toBeGreaterThan(10);
    expect(clashing.length).toBeLessThan(pairs.length / 4);
  });

  test('every cell has access, and all but the flip-flop have it conventionally', () => {
    expect(names(report.cells.filter(({ access }) => !(access.valid > 0 && access.exact)))).toEqual([]);
    expect(names(report.cells.filter(({ access }) => access.conventional === 0))).toEqual(['DFF_X1']);
  });

  test.each([
    ['CK', true],
    ['D', false],
    ['Q', false],
  ])('without its pin %s, the flip-flop has conventional access: %s', async (pin, expected) => {
    const folder = scratch();
    const text = readFileSync(demo('cells.lef'), 'utf8');
    const cells = join(folder, 'cells.lef');
    writeFileSync(cells, text.replace(new RegExp(`(MACRO DFF_X1[^]*?)PIN ${pin}\\n[^]*?END ${pin}\\n`), '$1'));
    const args = { lef: [demo('tech.lef'), cells], cells: ['DFF_X1'], out: join(folder, 'out') };
    const [{ access }] = (await call('prepare', args)).cells;
    expect(access.pins).toHaveLength(2);
    expect(access.conventional > 0).toBe(expected);
  });

  test('hit points that never serve, that sometimes do and that always do', () => {
    const scores = (name, pin) =>
      cell(name)
        .access.pins.find((each) => each.name === pin)
        .hitPoints.map(({ score }) => (score === 0 ? 'never' : score < 1 ? 'sometimes' : 'always'));
    expect(scores('DFF_X1', 'CK')).toEqual(['sometimes', 'never', 'sometimes']);
    expect(scores('LATCH_X1', 'D')).toEqual(['never', 'sometimes', 'sometimes', 'never']);
    expect(scores('BUF_X1', 'A')).toEqual(['always', 'always', 'always']);
  });
});
