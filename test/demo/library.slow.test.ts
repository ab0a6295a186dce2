import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { PLANS } from '../../scripts/demo-library/cells.ts';
import { cellsGds } from '../../scripts/demo-library/gds.ts';
import { layoutOf } from '../../scripts/demo-library/layout.ts';
import { call } from '../support/call.ts';
import { klayout, scratch, withKlayout } from '../support/outside.ts';
import { CIRCUITS, demo, names } from './committed.ts';

withKlayout('the layouts', () => {
  const planOf = (name) => PLANS.find((plan) => plan.name === name);
  const rewired = (name, m1) => layoutOf({ ...planOf(name), m1: { ...planOf(name).m1, ...m1 } });
  const withShape = (name, layer, rect) => {
    const layout = layoutOf(planOf(name));
    return { ...layout, shapes: [...layout.shapes, { layer, rect }] };
  };
  const mux = layoutOf(planOf('MUX2_X1'));
  const STRAYS = [
    ['M1', [36, 200, 59, 300], ['M1 width']],
    ['M1', [37, 200, 61, 300], ['M1 space']],
    ['V1', [87, 254, 107, 274], ['V1 in M1', 'V1 in M2']],
    ['contact', [134, 278, 154, 298], ['contact in active']],
  ];
  const SPOILT = {
    open: rewired('NAND2_X1', { Y: '3,10 3,8; 5,8 5,1' }),
    openM2: layoutOf({ ...planOf('DFF_X1'), m2: planOf('DFF_X1').m2.with(0, ['cn', 8, [3, 12]]) }),
    short: rewired('BUF_X1', { A: '2,3 2,7' }),
    swapped: { ...mux, pins: mux.pins.map((pin) => ({ ...pin, name: { A: 'B', B: 'A' }[pin.name] ?? pin.name })) },
    nearEdge: withShape('INV_X1', 'M1', [11, 200, 35, 300]),
    ...Object.fromEntries(STRAYS.map(([layer, rect]) => [rect, withShape('INV_X1', layer, rect)])),
  };

  // One run for all files, since KLayout is slow to start.
  let verdict;
  const spoilt = {};
  beforeAll(() => {
    const folder = scratch();
    const files = Object.values(SPOILT).map((layout, i) => {
      writeFileSync(join(folder, `${i}.gds`), cellsGds([layout]));
      return join(folder, `${i}.gds`);
    });
    const script = fileURLToPath(new URL('lvs.py', import.meta.url));
    const verdicts = JSON.parse(klayout(script, { gds: [demo('cells.gds'), ...files], cdl: demo('cells.cdl') }));
    verdict = verdicts.shift();
    Object.entries(SPOILT).forEach(([name, { plan }], i) => {
      spoilt[name] = { ...verdicts[i].cells[plan.name], abutmentViolations: verdicts[i].abutmentViolations };
    });
  });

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

  test('a broken wire is found', () =>
    expect(spoilt.open).toMatchObject({ equal: false, transistors: 4, violations: [] }));

  test('a broken M2 wire is found', () => expect(spoilt.openM2.equal).toBe(false));

  test('a short is found', () => expect(spoilt.short.equal).toBe(false));

  test('swapped labels are found', () => expect(spoilt.swapped.equal).toBe(false));

  test.each(STRAYS)('a stray %s at %j breaks %j', (_, rect, rules) => expect(spoilt[rect].violations).toEqual(rules));

  test('a wire too near the edge is found only in abutment', () => {
    const { violations, abutmentViolations } = spoilt.nearEdge;
    expect(violations).toEqual([]);
    expect(abutmentViolations).toEqual({ 'INV_X1 left, INV_X1 left': ['M1 space'] });
  });
});

describe('what the demo shows', () => {
  let out, report, logic;
  const cell = (name) => report.cells.find((each) => each.name === name);
  beforeAll(async () => {
    out = scratch();
    report = await call('prepare', { demo: true, out, jobs: 1 });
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
    const args = { lef: [demo('tech.lef'), cells], cells: ['DFF_X1'], out: join(folder, 'out'), jobs: 1 };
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
