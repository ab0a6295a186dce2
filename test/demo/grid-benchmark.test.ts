import { describe, expect, it } from 'vitest';
import { generateGrid } from '../../scripts/grid-benchmark/generate.ts';
import { KINDS } from '../../scripts/grid-benchmark/kinds.ts';
import { pairs } from '../../src-main/base/collections.ts';

const small = (kind, more = {}) => generateGrid({ ...KINDS[kind], size: 161, nets: 100, ...more });
const apart = (a, b) => Math.max(Math.abs(a[0] - b[0]), Math.abs(a[1] - b[1]));

describe('the grid benchmarks', () => {
  it('depend on the seed alone', () => {
    expect(small('shadows')).toEqual(small('shadows'));
    expect(small('shadows', { seed: 2 }).def).not.toBe(small('shadows').def);
  });

  it.each(Object.keys(KINDS))('leave two free cells between the pins of %s', (kind) => {
    expect(Math.min(...[...pairs(small(kind).pins.flat())].map(([a, b]) => apart(a, b)))).toBeGreaterThan(2);
  });

  it('give 11% of the nets of two-color both colours, and more room', () => {
    const { pins } = small('two-color');
    const mixed = pins.filter(([a, b]) => a[0] % 2 !== b[0] % 2);
    expect(pins.flat().filter(([x, y]) => x % 2 !== y % 2)).toEqual([]);
    expect(mixed).toHaveLength(11);
    for (const net of mixed)
      for (const other of pins.flat().filter((pin) => !net.includes(pin)))
        expect(Math.min(...net.map((pin) => apart(pin, other)))).toBeGreaterThan(4);
  });

  it('put each net of directed on fixed cells of one colour', () => {
    const colorOf = ([x, y]) => (x % 2 && y % 2 ? 'green' : { '0,0': 'red', '2,2': 'blue' }[`${x % 4},${y % 4}`]);
    const colors = small('directed').pins.map((net) => [...new Set(net.map(colorOf))].join());
    expect(new Set(colors)).toEqual(new Set(['green', 'red', 'blue']));
    expect(colors.filter((color) => color === 'green')).toHaveLength(40);
  });

  it('refuse more nets than fit', () => {
    expect(() => small('planning', { size: 12 })).toThrow(/Only \d+ of 100 nets fit/);
  });
});
