import { describe, expect, it } from 'vitest';
import { fromNm } from '../../../src-main/base/units.ts';
import { compareCircuits } from '../../../src-main/check/circuit/compare.ts';
import { mergeFingers } from '../../../src-main/check/circuit/merge.ts';
import { readCdl } from '../../../src-main/formats/cdl/read.ts';
import { resource } from '../../../src-main/formats/rules/presets.ts';
import { readInputs } from '../../../src-main/runtime/library/inputs.ts';
import { loadLibrary } from '../../../src-main/runtime/library/load.ts';
import { readSource } from '../../../src-main/runtime/read-source.ts';
import { extract } from '../../../src-main/tools/migrate/drawn/extract.ts';
import { drawnLibrary } from '../../../src-main/tools/migrate/drawn/library.ts';
import { inputArguments } from '../../support/call.ts';
import { data, LIBRARIES } from '../../support/libraries.ts';
import { withShared } from '../../support/outside.ts';

const STACK = {
  well: 'well',
  active: 'active',
  poly: 'poly',
  gateCut: 'cut',
  links: [
    ['active', 'contact'],
    ['poly', 'contact'],
    ['contact', 'metal'],
  ],
};

/** All in nm. Each pin is a contact under a square of metal, with its corner at the point. */
function extracted(layers, pins = []) {
  const pads = pins.map(([, x, y]) => [x, y, x + 4, y + 4]);
  const all = { ...layers, contact: pads, metal: [...pads, ...(layers.metal ?? [])] };
  const drawing = {
    width: fromNm(200),
    height: fromNm(200),
    layers: Object.fromEntries(Object.entries(all).map(([name, rects]) => [name, rects.map((r) => r.map(fromNm))])),
    labels: pins.map(([text, x, y]) => ({ text, layer: 'metal', at: [fromNm(x + 2), fromNm(y + 2)] })),
  };
  const names = [...new Set(pins.map(([name]) => name))];
  return extract(
    drawing,
    STACK,
    names.map((name) => ({ name, use: 'signal' })),
  ).circuit;
}

const ONE = { active: [[0, 0, 50, 40]], poly: [[20, -20, 30, 60]] };

describe('extraction', () => {
  it('gives a transistor its nets as drawn, and inner nets names that no pin has', () => {
    const { transistors } = extracted(ONE, [
      ['NET1', 4, 4],
      ['G', 22, 50],
    ]);
    const size = { width: fromNm(40), length: fromNm(10), x: fromNm(25) };
    expect(transistors).toEqual([{ type: 'n', left: 'NET1', gate: 'G', right: 'net2', ...size }]);
  });

  it.each([
    [
      'a stepped active',
      {
        ...ONE,
        active: [
          [0, 0, 25, 40],
          [25, 0, 50, 20],
        ],
      },
      30,
    ],
    [
      'a bent gate',
      {
        ...ONE,
        poly: [
          [10, -20, 20, 25],
          [10, 15, 40, 25],
          [30, 15, 40, 60],
        ],
      },
      60,
    ],
    ['a horizontal gate', { ...ONE, poly: [[-20, 15, 70, 25]] }, 50],
  ])('measures %s', (_, layers, width) => {
    expect(extracted(layers, [['S', 2, 2]]).transistors).toMatchObject([
      { left: 'S', width: fromNm(width), length: fromNm(10) },
    ]);
  });

  it('tells P by the well, and parts two gates at a cut', () => {
    const layers = {
      active: [
        [0, 0, 50, 40],
        [0, 100, 50, 140],
      ],
      poly: [[20, -20, 30, 160]],
      well: [[0, 70, 50, 200]],
    };
    const gates = (more) =>
      extracted({ ...layers, ...more }, [['G', 22, 50]]).transistors.map((t) => [t.type, t.gate === 'G']);
    expect(gates({})).toEqual([
      ['n', true],
      ['p', true],
    ]);
    expect(gates({ cut: [[0, 65, 50, 75]] })).toEqual([
      ['n', true],
      ['p', false],
    ]);
  });

  it('takes contacted diffusion without a gate for an island, also under the edge of a dummy poly', () => {
    const circuit = extracted(
      {
        active: [
          [0, 0, 25, 40],
          [100, 0, 120, 40],
        ],
        poly: ONE.poly,
      },
      [['A', 4, 4]],
    );
    expect(circuit).toMatchObject({ transistors: [], islands: [{ type: 'n', net: 'A' }] });
  });

  it('says where pins are shorted or split', () => {
    const wire = { ...ONE, metal: [[4, 4, 44, 8]] };
    expect(() =>
      extracted(wire, [
        ['A', 4, 4],
        ['B', 40, 4],
      ]),
    ).toThrow('pin B, at (42, 6) on metal, is shorted to pin A');
    expect(() =>
      extracted(ONE, [
        ['A', 4, 4],
        ['A', 40, 4],
      ]),
    ).toThrow(/pin A is in two unconnected parts, at \(6, 6\).*\(42, 6\)/);
  });
});

/** How many cells the netlist has, and the two circuits of those where it is not the drawn one. */
function compared(args, cdl) {
  const { cells } = drawnLibrary(loadLibrary(readInputs(inputArguments.parse(args))));
  const both = [...readCdl([cdl])]
    .filter(([name]) => cells.has(name))
    .map(([name, listed]) => [cells.get(name).value.circuit, listed]);
  return {
    cells: both.length,
    differing: both.filter(([a, b]) => compareCircuits(a, b, { schematic: true }).length > 0),
  };
}

it("finds the demo's circuits equal to its CDL", () => {
  const { cells, differing } = compared({ demo: true }, resource('demo/cells.cdl'));
  expect(cells).toBeGreaterThan(10);
  expect(differing).toEqual([]);
});

withShared('the public libraries', () => {
  it('Nangate45 equals its CDL', () => {
    const cdl = readSource(data('nangate45/NangateOpenCellLibrary.cdl'));
    expect(compared(LIBRARIES.nangate45, cdl)).toEqual({ cells: 135, differing: [] });
  });

  it('ASAP7 equals its CDL, but for 20 cells that have the same transistors in another order', () => {
    const { cells, differing } = compared(LIBRARIES.asap7, readSource(data('asap7/asap7sc7p5t_28_R.cdl')));
    const gates = (circuit) =>
      mergeFingers(circuit)
        .map(({ type, gate }) => type + (circuit.pins.some(({ name }) => name === gate) ? gate : ''))
        .sort();
    expect([cells, differing.length]).toEqual([208, 20]);
    for (const [drawn, listed] of differing) expect(gates(drawn)).toEqual(gates(listed));
  });
});
