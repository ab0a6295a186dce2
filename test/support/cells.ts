// Small cells and rules for tests, written in nm.
import fc from 'fast-check';
import { fromNm, toNm } from '../../src-main/base/units.ts';
import { rulesFromJson } from '../../src-main/formats/rules/schema.ts';

export const rect = (...nm) => nm.map(fromNm);
export const inNm = (lengths) => lengths.map(toNm);

export const shape = (layer, corners, mask?) => ({ layer, rects: [rect(...corners)], ...(mask && { mask }) });
export const m1 = (corners, mask?) => shape('M1', corners, mask);

export const HEIGHT = 288;

export function cellOf({
  name = 'CELL',
  width = 240,
  height = HEIGHT,
  pins = {},
  obstructions = [],
  layout = undefined,
}) {
  const use = (pin) => ({ VDD: 'power', VSS: 'ground' })[pin] ?? 'signal';
  return {
    name,
    class: ['CORE'],
    inRows: true,
    symmetry: ['X', 'Y'],
    fixedMask: false,
    edgeTypes: [],
    width: fromNm(width),
    height: fromNm(height),
    pins: Object.entries(pins).map(([pin, shapes]) => ({ name: pin, use: use(pin), shapes })),
    obstructions,
    layout,
  };
}

export const rails = (width, ground?, power?) => ({
  VSS: [m1([0, -12, width, 12], ground)],
  VDD: [m1([0, HEIGHT - 12, width, HEIGHT + 12], power)],
});

/** The published process, with 24 nm wires. */
export const RULES_JSON = {
  grid: 1,
  process: { resistWidth: 44, resistSpace: 46, etchBias: 6, spacer: 24 },
  pins: { layer: 'M1', sameMaskSpacing: 49 },
  via: {
    layer: 'V1',
    size: 24,
    pinEnclosure: [0, 2],
    wireEnclosure: 6,
    minDistance: 48,
    sameMaskDistance: 100,
    step: 2,
  },
  access: {
    layer: 'M2',
    direction: 'horizontal',
    width: 24,
    pitch: 48,
    tracks: { period: 48, offsets: [24] },
    escape: 60,
    minLength: 48,
  },
};

export function rulesWith({ grid = 1, pins = {}, via = {}, access = {} } = {}) {
  const json = {
    ...RULES_JSON,
    grid,
    pins: { ...RULES_JSON.pins, ...pins },
    via: { ...RULES_JSON.via, ...via },
    access: { ...RULES_JSON.access, ...access },
  };
  return rulesFromJson(json, { layers: [] });
}

export const RULES = rulesWith();

const between = (min, max) => fc.integer({ min, max });

/** A crowded cell with pins, own wires, own vias and obstacles, under random rules, with tracks either way. */
export const accessCases = (maxPins) =>
  fc
    .record({
      width: between(150, 330),
      pins: fc.array(fc.tuple(between(0, 90), between(0, 3), fc.constantFrom(0, 0, 7, 40), between(0, 1)), {
        minLength: 1,
        maxLength: maxPins,
      }),
      wires: fc.uniqueArray(fc.tuple(between(0, 3), between(0, 80), between(30, 110)), {
        maxLength: 2,
        selector: ([track]) => track,
      }),
      vias: fc.uniqueArray(fc.tuple(between(0, 3), between(10, 90), fc.constantFrom(undefined, undefined, 1, 2)), {
        maxLength: 2,
        selector: ([track]) => track,
      }),
      obstacles: fc.array(fc.tuple(between(0, 90), fc.constantFrom(-20, 200, 215)), { maxLength: 1 }),
      vertical: fc.boolean(),
      grid: fc.constantFrom(1, 1, 2, 5),
      escape: between(18, 70),
      minLength: between(30, 90),
      sameMaskDistance: between(48, 120),
    })
    .map(({ width, pins, wires, vias, obstacles, vertical, grid, escape, minLength, sameMaskDistance }) => {
      const along = (percent) => Math.round((percent * (width - 24)) / 100);
      const track = (index) => 24 + 48 * index;
      const box = (layer, [u0, v0, u1, v1], mask?) =>
        shape(layer, vertical ? [v0, u0, v1, u1] : [u0, v0, u1, v1], mask);
      const cell = cellOf({
        width: vertical ? 192 : width,
        height: vertical ? width : 192,
        pins: Object.fromEntries(
          pins.map(([at, first, extra, more], i) => [
            `P${i}`,
            [box('M1', [along(at), track(first) - 14, along(at) + 23 + grid + extra, track(first + more) + 14])],
          ]),
        ),
        obstructions: [
          ...wires.map(([index, at, length]) =>
            box('M2', [along(at), track(index) - 12, Math.min(width, along(at) + length), track(index) + 12]),
          ),
          ...vias.map(([index, at, mask]) =>
            box('V1', [along(at), track(index) - 12, along(at) + 24, track(index) + 12], mask),
          ),
          ...obstacles.map(([at, v]) => box('M2', [along(at), v, along(at) + 30, v + 20])),
        ],
      });
      const rules = rulesWith({
        grid,
        via: { sameMaskDistance, step: 2 * grid, pinEnclosure: vertical ? [2, 0] : [0, 2] },
        access: { escape, minLength, direction: vertical ? 'vertical' : 'horizontal' },
      });
      return { cell, rules };
    });

/** A cell with rails, and bars and stubs on M1 that may touch or crowd each other. */
export const coloringCells = fc
  .record({
    sites: between(2, 6),
    bars: fc.array(fc.tuple(between(0, 100), between(40, 220), fc.boolean(), between(24, 90)), { maxLength: 9 }),
    stubs: fc.array(fc.tuple(between(0, 100), fc.constantFrom('VSS', 'VDD')), { maxLength: 2 }),
  })
  .map(({ sites, bars, stubs }) => {
    const width = 48 * sites;
    const x = (percent) => 12 + Math.round((percent * (width - 48)) / 100);
    const pins = rails(width);
    for (const [at, supply] of stubs)
      pins[supply].push(m1(supply === 'VSS' ? [x(at), 0, x(at) + 24, 36] : [x(at), 252, x(at) + 24, 288]));
    const obstructions = bars.map(([at, y, upright, length]) =>
      m1(
        upright
          ? [x(at), y, x(at) + 24, Math.min(248, y + length)]
          : [x(at), y, Math.min(width - 12, x(at) + length), y + 24],
      ),
    );
    return cellOf({ width, pins, obstructions });
  });
