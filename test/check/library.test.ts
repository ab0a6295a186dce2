// Each violation is planted in something clean, and must be the one that is found.
import { describe, expect, it } from 'vitest';
import { checkVias, checkWires } from '../../src-main/check/cell/access-rules.ts';
import { checkLibrary } from '../../src-main/check/library/library.ts';
import { checkPattern } from '../../src-main/tools/access/check/pattern.ts';
import { cellOf, m1, rails, rect, RULES, shape } from '../support/cells.ts';
import { TECH } from '../support/files.ts';
import { read } from '../support/lef.ts';

// Without the LEF's widths and spacings, which planted.slow.test.ts breaks.
const { technology } = read(TECH.replace(/^ *(WIDTH|SPACING) .*$/gm, ''));

const rulesOf = (violations) => violations.map(({ rule }) => rule);

describe('a library', () => {
  const verdictOn = (...cells) => {
    const library = {
      technology,
      cells: cells.map((cell) =>
        cellOf({
          ...cell,
          pins: { ...rails(240, 1, 1), ...cell.pins },
          layout: cell.layout?.concat(cell.layout.length > 0 ? Object.values(rails(240, 1, 1)).flat() : []),
        }),
      ),
    };
    const { violations, nativeConflicts } = checkLibrary(library, RULES, { edges: false });
    return [rulesOf(violations), rulesOf(nativeConflicts)];
  };
  const [left, right, over] = [
    [60, 100, 84, 180],
    [108, 100, 132, 180],
    [60, 204, 132, 220],
  ];
  const conflict = 'pins.sameMaskSpacing';

  it.each([
    ['is clean', { obstructions: [m1(left, 1), m1(right, 2)] }, [], []],
    ['is clean at exactly the spacing', { obstructions: [m1(left, 1), m1([133, 100, 157, 180], 1)] }, [], []],
    [
      'is clean where corners are far enough apart',
      { obstructions: [m1(left, 2), m1([119, 215, 143, 225], 2)] },
      [],
      [],
    ],
    [
      'has a conflict just under the spacing',
      { obstructions: [m1(left, 1), m1([132, 100, 156, 180], 1)] },
      [conflict],
      [],
    ],
    ['has a native conflict', { obstructions: [m1(left, 1), m1(right, 2), m1(over, 2)] }, [], [conflict]],
    [
      'has more conflicts than it must',
      { obstructions: [m1(left, 2), m1(right, 2), m1(over, 2)] },
      [conflict, conflict, conflict],
      [],
    ],
    ['has a shape without a mask', { obstructions: [m1(left)] }, ['uncolored'], []],
    [
      'has a feature that is only partly coloured',
      { obstructions: [m1(left, 1), m1([84, 100, 120, 124])] },
      ['uncolored'],
      [],
    ],
    ['has a stitch at a corner', { obstructions: [m1(left, 1), m1([84, 180, 120, 204], 2)] }, ['stitch'], []],
    ['has a third mask', { obstructions: [m1(left, 3)] }, ['mask'], []],
    ['has a slanted shape', { obstructions: [{ ...m1(left, 1), slanted: true }] }, ['unchecked'], []],
    ['has GDSII without masks', { obstructions: [m1(left, 1)], layout: [m1(left)] }, ['uncolored'], []],
    ['has GDSII on the other mask', { obstructions: [m1(left, 1)], layout: [m1(left), m1(left, 2)] }, ['stitch'], []],
    [
      'has a GDSII mask that is too small',
      { obstructions: [m1(left, 1)], layout: [m1(left), m1([60, 100, 84, 179], 1)] },
      ['uncolored'],
      [],
    ],
    [
      'has a GDSII mask that is too large',
      { obstructions: [m1(left, 1)], layout: [m1(left), m1([60, 100, 84, 181], 1)] },
      ['views', 'views'],
      [],
    ],
    [
      'has a conflict in the GDSII alone',
      { obstructions: [m1(left, 1)], layout: [m1(right), m1(right, 1)] },
      ['views', 'views', conflict],
      [],
    ],
    [
      'has a coloured wire that is too short',
      { obstructions: [shape('M2', [50, 60, 90, 84], 1)] },
      ['access.minLength'],
      [],
    ],
    [
      'has a coloured wire off the tracks',
      { obstructions: [shape('M2', [50, 61, 150, 85], 1)] },
      ['access.tracks'],
      [],
    ],
    [
      'has two pins on one wire',
      { pins: { A: [shape('M2', [50, 60, 100, 84], 1)], B: [shape('M2', [100, 60, 150, 84], 1)] } },
      ['short'],
      [],
    ],
    [
      'has a via beside its pin',
      { obstructions: [shape('M2', [50, 60, 150, 84], 1), shape('V1', [60, 60, 84, 84], 1)] },
      ['enclosure'],
      [],
    ],
  ])('%s', (_, cell, violations, native) => expect(verdictOn(cell)).toEqual([violations, native]));

  const landed = { A: [m1(left, 1), shape('M2', [50, 108, 150, 132], 1)] };
  const via = (corners) => [...landed.A, shape('V1', corners, 1)];

  it.each([
    ['is clean with a promoted pin', { pins: { A: via([60, 108, 84, 132]) } }, []],
    ['has a via that hangs off its pin', { pins: { A: via([62, 108, 86, 132]) } }, ['enclosure']],
    ['has a via that is too large', { pins: { A: via([60, 100, 84, 140]) } }, ['enclosure', 'pattern']],
    ['has a via on another pin', { pins: { A: via([108, 108, 132, 132]), B: [m1(right, 2)] } }, ['short', 'split']],
    ['has a wire that leaves the cell', { pins: { A: [shape('M2', [150, 108, 250, 132], 1)] } }, ['pattern']],
    ['has a pin that the GDSII lacks', { pins: { A: [m1(left, 1)] }, layout: [] }, ['views', 'views', 'views']],
  ])('%s', (_, cell, violations) => expect(verdictOn(cell)).toEqual([violations, []]));

  it('has cells that disagree on the mask of a track', () => {
    const wire = (name, mask) => ({ name, obstructions: [shape('M2', [50, 108, 150, 132], mask)] });
    expect(verdictOn(wire('A', 1), wire('B', 2), wire('C', 1))).toEqual([['mask'], []]);
  });

  it.each([
    [/row above or below/, { obstructions: [m1([60, 20, 84, 100], 1)] }],
    [/M2 wires that have no masks/, { obstructions: [shape('M2', [50, 108, 150, 132])] }],
    [/slanted/, { obstructions: [{ ...shape('M2', [50, 108, 150, 132]), slanted: true }] }],
  ])('leaves unchecked, and says so: %s', (text, cell) => {
    const uncheckedIn = (one) => checkLibrary({ technology, cells: [cellOf(one)] }, RULES).unchecked.join();
    expect([text.test(uncheckedIn(cell)), text.test(uncheckedIn({ obstructions: [m1(left, 1)] }))]).toEqual([
      true,
      false,
    ]);
  });

  it.each([
    [{}, 0],
    [{ spacing: 0 }, 3],
    [{ exceptAbutted: true }, 3],
    [{ exact: true }, 3],
  ])("keeps a pin from its neighbour's wider rail by the table entry %o, or not", (change, violations) => {
    const typed = (name, pins) => ({
      ...cellOf({ name, pins: { ...rails(240, 1, 1), ...pins } }),
      edgeTypes: ['left', 'right'].map((side) => ({ side, name })),
    });
    const cells = [typed('C', { VSS: [m1([0, -12, 240, 60], 1)] }), typed('D', { A: [m1([30, 80, 54, 180], 1)] })];
    const edgeSpacing = [{ a: 'C', b: 'D', spacing: rect(48)[0], ...change }];
    expect(checkLibrary({ technology: { ...technology, edgeSpacing }, cells }, RULES).violations).toHaveLength(
      violations,
    );
  });

  it('has a cell whose rail is on another mask', () => {
    expect(verdictOn({ name: 'A' }, { name: 'B', pins: rails(240, 1, 2) }, { name: 'C' })).toEqual([['rails'], []]);
  });
});

describe('wires', () => {
  const violations = (...wires) =>
    rulesOf(
      checkWires(
        wires.map(([track, lo, hi, mask = 1 + (track % 2)]) => ({
          rect: rect(lo, 12 + 48 * track, hi, 36 + 48 * track),
          mask,
        })),
        [],
        cellOf({}),
        RULES,
      ),
    );

  it.each([
    ['access.minLength', [[0, 0, 48]], [[0, 0, 47]]],
    [
      'access.onTrackSpace',
      [
        [0, 0, 60],
        [0, 92, 150],
      ],
      [
        [0, 0, 60],
        [0, 91, 150],
      ],
    ],
    [
      'access.offTrackOverlap',
      [
        [0, 0, 120],
        [1, 62, 200],
      ],
      [
        [0, 0, 120],
        [1, 63, 200],
      ],
    ],
    [
      'access.offTrackSpace',
      [
        [0, 0, 60],
        [1, 82, 200],
      ],
      [
        [0, 0, 60],
        [1, 81, 200],
      ],
    ],
    [
      'access.offTrackOffset',
      [
        [0, 0, 200],
        [1, 44, 200],
      ],
      [
        [0, 0, 200],
        [1, 43, 200],
      ],
    ],
    [
      'mask',
      [
        [0, 0, 200],
        [2, 1, 200, 1],
      ],
      [
        [0, 0, 200],
        [2, 1, 200, 2],
      ],
    ],
  ])('break %s by one step', (rule, legal, illegal) =>
    expect([violations(...legal), violations(...illegal)]).toEqual([[], [rule]]),
  );
});

describe('vias', () => {
  const violations = (...vias) =>
    checkVias(
      vias.map(([x, y, mask]) => ({ rect: rect(x, y, x + 24, y + 24), mask })),
      RULES,
    ).map(({ rule, native }) => [rule, native]);

  it('keep their distances', () => {
    expect(violations([0, 0, 1], [48, 0, 2], [148, 0, 2])).toEqual([]);
    expect(violations([0, 0, 1], [47, 0, 2])).toEqual([['via.minDistance', false]]);
    expect(violations([0, 0, 1], [99, 0, 1])).toEqual([['via.sameMaskDistance', false]]);
  });

  it('in an odd cycle are a native conflict, with masks or without', () => {
    expect(violations([0, 0], [60, 0], [30, 48])).toEqual([['via.sameMaskDistance', true]]);
    expect(violations([0, 0, 1], [60, 0, 2], [30, 48, 1])).toEqual([['via.sameMaskDistance', true]]);
  });
});

describe('an access pattern', () => {
  const cell = cellOf({
    pins: { A: [m1([100, 58, 124, 86])] },
    obstructions: [shape('M2', [20, 204, 120, 228]), shape('V1', [30, 204, 54, 228])],
  });
  const violations = ({
    via = [100, 60, 124, 84],
    wire = [94, 60, 172, 84],
    ownWire = [20, 204, 120, 228],
    ownVia = [30, 204, 54, 228],
    pin = 'A',
  }) => {
    const part = (corners, own, mask) => ({ pin: own ? null : pin, own, rect: rect(...corners), mask });
    const pattern = {
      choices: [{ pin, direction: 'high' }],
      vias: [part(via, false, 1), part(ownVia, true, 1)],
      wires: [part(wire, false, 2), part(ownWire, true, 1)],
    };
    return checkPattern(cell, pattern, RULES)
      .map(({ message }) => message)
      .join();
  };

  it('is clean', () => expect(violations({})).toBe(''));

  it.each([
    ['not reached', { pin: 'B' }],
    ['not enclosed by the pin', { via: [101, 60, 125, 84], wire: [94, 60, 180, 84] }],
    ['wrong size', { via: [101, 60, 123, 84] }],
    ['does not enclose its via', { wire: [95, 60, 172, 84] }],
    ['too short to escape', { wire: [94, 60, 171, 84] }],
    ['leaves the cell', { wire: [94, 60, 241, 84] }],
    ['off the grid', { wire: [94, 60, 172.5, 84] }],
    ['off its track', { wire: [94, 61, 172, 85] }],
    ['shortened', { ownWire: [21, 204, 120, 228] }],
    ['moved', { ownVia: [31, 204, 55, 228] }],
  ])('is refused: %s', (cause, change) => expect(violations(change)).toContain(cause));
});
