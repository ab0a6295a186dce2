import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fromNm } from '../../src-main/base/units.ts';
import { compareCircuits, compareWidths, compareWithNetlist } from '../../src-main/check/circuit/compare.ts';
import { runs } from '../support/runs.ts';

/** Each finger is "type left gate right [width]". */
const circuit = (pins, fingers) => ({
  pins: pins.split(' ').map((name) => ({ name, use: /^V/i.test(name) ? 'power' : 'signal' })),
  transistors: fingers.map((text) => {
    const [type, left, gate, right, width = 100] = text.split(' ');
    return { type, left, gate, right, width: fromNm(Number(width)), length: 1, x: 0 };
  }),
  islands: [],
});

const permutations = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((item, i) => permutations(items.toSpliced(i, 1)).map((rest) => [item, ...rest]));

const INNER = ['a', 'b', 'c', 'd'];
const renamed = (fingers, order) => fingers.map((nets) => nets.map((net) => order[INNER.indexOf(net)] ?? net));
const canonical = (fingers) =>
  String(fingers.map(([type, left, gate, right]) => [type, gate, [left, right].sort()]).sort());
const ringOf = (...nets) => nets.map((net, i) => `n ${net} A ${nets[(i + 1) % nets.length]}`);

describe('comparing two layouts', () => {
  it('agrees with trying every naming of the inner nets', () => {
    const net = fc.constantFrom('A', 'Y', ...INNER);
    const fingers = fc.array(fc.tuple(fc.constantFrom('n', 'p'), net, net, net), { minLength: 1, maxLength: 7 });
    const seen = { true: 0, false: 0 };
    const order = fc.constantFrom(...permutations(INNER));
    fc.assert(
      fc.property(fingers, order, fc.nat(), fc.nat(), fc.nat(), (a, order, i, j, slots) => {
        const b = renamed(a, order)
          .map(([type, left, gate, right], k) => ((i >> k) & 1 ? [type, right, gate, left] : [type, left, gate, right]))
          .reverse();
        // Swapping two terminals keeps most counts as they were.
        const [p, q, s, t] = [b[i % b.length], b[j % b.length], 1 + (slots % 3), 1 + ((slots >> 2) % 3)];
        [p[s], q[t]] = [q[t], p[s]];
        const isEqual = permutations(INNER).some((names) => canonical(renamed(a, names)) === canonical(b));
        seen[isEqual]++;
        const [first, second] = [a, b].map((list) =>
          circuit(
            'A Y',
            list.map((nets) => nets.join(' ')),
          ),
        );
        expect(compareCircuits(first, second).length === 0).toBe(isEqual);
      }),
      { numRuns: runs(750, 1500) },
    );
    expect(Math.min(seen.true, seen.false)).toBeGreaterThan(runs(100, 200));
  });

  it('tells rings apart in which every net looks alike', () => {
    const [six, threes] = [ringOf(...'abcdef'), [...ringOf(...'ghi'), ...ringOf(...'jkl')]];
    expect(compareCircuits(circuit('A', six), circuit('A', threes))).toEqual([
      'The transistors are joined differently in the original and in the new layout.',
    ]);
    expect(compareCircuits(circuit('A', [...six, ...threes]), circuit('A', [...threes, ...six]))).toEqual([]);
  });

  it('counts fingers, pins and taps, and says what differs', () => {
    const one = circuit('A Y VSS', ['n Y A VSS']);
    expect(compareCircuits(one, circuit('A Y VSS', ['n Y A VSS', 'n Y A VSS']))).toContain(
      'It has 1 N transistor in the original, but 2 N transistors in the new layout.',
    );
    expect(compareCircuits(one, circuit('A Y VSS', ['n A Y VSS']))).toContain(
      'Pin A reaches 1 N gate in the original, but 1 N diffusion in the new layout.',
    );
    expect(compareCircuits(one, circuit('A Y VSS B', ['n Y A VSS']))).toEqual(['Only the new layout has pin B.']);
    expect(compareCircuits(one, { ...one, islands: [{ type: 'n', net: 'VSS', x: 0 }] })).toHaveLength(1);
  });
});

describe('comparing a layout with a netlist', () => {
  const layout = circuit('A B Y VSS', ['n Y A a', 'n a B VSS', 'n VSS B b', 'n b A Y', 'n Y A b']);
  const compare = (netlist) => compareCircuits(layout, netlist, { schematic: true });

  it('merges parallel fingers and stacks, and passes over case and body pins', () => {
    const netlist = circuit('A B y vss VNB', ['n y A m 300', 'n m B vss 201']);
    expect([...compare(netlist), ...compareWidths(layout, netlist)]).toEqual([]);
  });

  it('keeps the order in a stack', () => {
    expect(compare(circuit('A B Y VSS', ['n Y B m', 'n m A VSS']))).not.toEqual([]);
  });

  it('notes widths apart', () => {
    const netlist = circuit('A B Y VSS', ['n Y A m 300', 'n m B VSS 100']);
    expect(compare(netlist)).toEqual([]);
    expect(compareWidths(layout, netlist)).toEqual([
      'The N transistor of B at x = 0 nm is 200 nm wide in the layout, but 100 nm in the CDL.',
    ]);
  });
});

describe('the order in series', () => {
  const pins = 'A B C Y VSS';
  const aoi = circuit(pins, ['n Y A m', 'n Y B m', 'n m C VSS']);
  const compare = (...fingers) => compareWithNetlist(aoi, circuit(pins, fingers));

  it('is told apart from other differences, for groups in parallel too', () => {
    expect(compare('n Y C m', 'n m A VSS', 'n m B VSS')).toMatchObject({ isReordered: true });
    expect(compare('n Y A m', 'n m B VSS', 'n m C VSS')).toEqual({
      differences: ['Pins A and C are swapped between the layout and the CDL.'],
      isReordered: false,
    });
  });

  it('counts across a net that is a pin or drives a gate, and between P and N', () => {
    const isReordered = (names, one, other) =>
      compareWithNetlist(circuit(names, one), circuit(names, other)).isReordered;
    const [ab, ba] = [
      ['n Y A m', 'n m B VSS'],
      ['n Y B m', 'n m A VSS'],
    ];
    expect(isReordered('A B Y VSS', ab, ba)).toBe(true);
    expect(isReordered('A B Y VSS m', ab, ba)).toBe(false);
    expect(isReordered('A B Y Z VSS', [...ab, 'n Z m VSS'], [...ba, 'n Z m VSS'])).toBe(false);
    expect(isReordered('A B Y VSS', ['p Y A m', 'n m B VSS'], ['n Y B m', 'p m A VSS'])).toBe(false);
  });

  it('never excuses a circuit that conducts under other inputs', () => {
    const [gate, net] = [fc.constantFrom('A', 'B', 'C'), fc.constantFrom('Y', 'VSS', 'a', 'b')];
    const fingers = fc.array(fc.tuple(fc.constantFrom('n', 'n', 'p'), net, gate, net), { minLength: 2, maxLength: 5 });
    const conducts = (list, inputs) => {
      const reached = new Set(['Y']);
      for (const from of reached)
        for (const [type, left, gate, right] of list)
          if (inputs.includes(gate) === (type === 'n') && [left, right].includes(from)) reached.add(left).add(right);
      return reached.has('VSS');
    };
    const table = (list) => ['', 'A', 'B', 'C', 'AB', 'AC', 'BC', 'ABC'].map((inputs) => conducts(list, inputs));
    let excused = 0;
    fc.assert(
      fc.property(fingers, fc.nat(), fc.nat(), (a, i, j) => {
        const b = structuredClone(a);
        [b[i % a.length][2], b[j % a.length][2]] = [a[j % a.length][2], a[i % a.length][2]];
        const [first, second] = [a, b].map((list) =>
          circuit(
            pins,
            list.map((nets) => nets.join(' ')),
          ),
        );
        if (!compareWithNetlist(first, second).isReordered) return;
        excused++;
        expect(table(b)).toEqual(table(a));
      }),
      { numRuns: runs(750, 1500) },
    );
    expect(excused).toBeGreaterThan(runs(5, 10));
  });
});
