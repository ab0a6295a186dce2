import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { PLANS } from '../../scripts/demo-library/cells.ts';
import { demoFiles } from '../../scripts/demo-library/files.ts';
import { CIRCUITS, demo, names } from './committed.ts';

describe('the committed files', () => {
  test.each(Object.entries(demoFiles()))('%s is what the generator writes', (name, contents) => {
    expect(readFileSync(demo(name)).equals(Buffer.from(contents))).toBe(true);
  });

  test('the CDL has a circuit for every layout', () => {
    expect(Object.keys(CIRCUITS)).toEqual(names(PLANS));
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
