// Each kind of defect is planted in a clean library or design, at a seeded place, and `check` must name its rule there.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { box, checked, design, gate, master } from '../support/planted.ts';

const gates = () => ['G0', 'G1', 'G2'].map(gate);
const pinOf = (cell, name) => cell.boxes.find(({ pin }) => pin === name);
const adding = (make) => (cell, x) => cell.boxes.push(...make(x));
const bar = (x, mask, more?) => box('M1', [x, 80, x + 24, 210], { mask, ...more });
const wire = (x, y, length, more?) => box('M2', [x, y - 12, x + length, y + 12], more);
const via = (x, y, more?) => box('V1', [x - 12, y - 12, x + 12, y + 12], more);

/** The rule, and the change to a gate. `x` is in its empty half. */
const IN_LIBRARY = {
  'a pin on a pin': ['short', adding(() => [box('M1', [84, 120, 156, 144], { pin: 'A', mask: 1 })])],
  'a pin on an obstruction': [
    'short',
    adding((x) => [bar(x, 2), box('M1', [180, 120, x, 144], { pin: 'Y', mask: 2 })]),
  ],
  'a pin on a rail': ['short', (cell) => (pinOf(cell, 'A').rect[1] = 0)],
  'two pins joined on the layer above': ['short', adding(() => [via(72, 120), via(168, 120), wire(50, 120, 140)])],
  'a split pin': ['split', adding((x) => [bar(x, 1, { pin: 'A' })])],
  'a broken rail': [
    'split',
    (cell, x) => {
      pinOf(cell, 'VSS').rect[2] = x;
      cell.boxes.push(box('M1', [x + 60, -12, 576, 12], { pin: 'VSS', mask: 1 }));
    },
  ],
  'a rail that stops short': ['open', (cell, x) => (pinOf(cell, 'VDD').rect[2] = x)],
  'a pin without a shape': ['open', (cell) => cell.pins.push('B')],
  'a thin wire': ['width', adding((x) => [box('M1', [x, 80, x + 23, 210], { mask: 1 })])],
  'a thin rail': ['width', (cell) => (pinOf(cell, 'VSS').rect = [0, -8, 576, 8])],
  'power and ground swapped': [
    'short',
    (cell) => cell.boxes.forEach((each) => (each.pin = { VSS: 'VDD', VDD: 'VSS' }[each.pin] ?? each.pin)),
  ],
  'a diagonal neck': ['width', adding((x) => [box('M2', [x, 80, x + 40, 120]), box('M2', [x + 30, 110, x + 70, 150])])],
  'a wire that is too wide': ['maxWidth', adding((x) => [box('M2', [x - 100, 60, x + 60, 220])])],
  'a narrow gap between masks': ['spacing', adding((x) => [bar(x, 1), bar(x + 47, 2)])],
  'a notch': ['spacing', adding((x) => [wire(x, 72, 70), wire(x, 116, 70), box('M2', [x, 60, x + 24, 128])])],
  'two corners too near': [
    'spacing',
    adding((x) => [box('M2', [x, 80, x + 40, 120]), box('M2', [x + 56, 136, x + 96, 176])]),
  ],
  'a wire beside a wide one': ['spacing', adding((x) => [box('M2', [x, 60, x + 90, 120]), wire(x, 162, 90)])],
  'a line end near a side': [
    'lineEnd',
    adding((x) => [box('M1', [x, 80, x + 24, 150], { mask: 1 }), box('M1', [x - 20, 177, x + 50, 210], { mask: 2 })]),
  ],
  'two line ends too near': ['lineEnd', adding((x) => [wire(x - 60, 120, 60), wire(x + 31, 120, 60)])],
  'metal in the keep-out of a line end': [
    'lineEndKeepOut',
    adding((x) => [box('M3', [x, 50, x + 24, 120]), box('M3', [x, 155, x + 24, 230])]),
  ],
  'a shape too small': ['area', adding((x) => [wire(x, 120, 41)])],
  'a hole too small': [
    'enclosedArea',
    adding((x) => [
      wire(x, 72, 78),
      wire(x, 126, 78),
      box('M2', [x, 60, x + 24, 138]),
      box('M2', [x + 54, 60, x + 78, 138]),
    ]),
  ],
  'two cuts too near': [
    'cutSpacing',
    adding((x) => [bar(x, 1), via(x + 12, 120), via(x + 12, 160), box('M2', [x - 10, 100, x + 34, 180])]),
  ],
  'a cut with too little metal over it': [
    'enclosure',
    adding((x) => [bar(x, 1), via(x + 12, 120), wire(x - 5, 120, 60)]),
  ],
  'a cut with no metal under it': ['enclosure', adding((x) => [via(x + 20, 120), wire(x, 120, 60)])],
  'a narrow implant': ['width', adding((x) => [box('VTL', [x, 0, x + 100, 288])])],
  'a thin implant from side to side': ['width', adding(() => [box('VTL', [0, 100, 576, 130])])],
  'two cuts that overlap': [
    'cutSpacing',
    adding((x) => [bar(x, 1), via(x + 12, 120), via(x + 12, 130), box('M2', [x - 10, 100, x + 34, 180])]),
  ],
  'upper metal too near on one mask': [
    'sameMaskSpacing',
    adding((x) => [0, 50].map((dx) => box('M3', [x + dx, 60, x + dx + 24, 200], { mask: 1 }))),
  ],
  'a rail off its middle that stops short': ['open', (cell, x) => (pinOf(cell, 'VDD').rect = [0, 270, x, 300])],
  'a shape off the grid': ['grid', adding((x) => [bar(x + 0.5, 1)])],
  'a width of no whole sites': ['site', (cell) => Object.assign(cell, master(cell.name, 12.5, cell.boxes.slice(0, 2)))],
  'a pin that the GDSII lacks': ['views', (cell) => (pinOf(cell, 'Y').only = 'lef')],
  'a rail cut short in the GDSII': [
    'views',
    (cell, x) => {
      pinOf(cell, 'VSS').only = 'lef';
      cell.boxes.push(box('M1', [0, -12, x, 12], { mask: 1, only: 'gds' }));
    },
  ],
  'a via that the GDSII lacks': [
    'views',
    adding((x) => [bar(x, 1), via(x + 12, 120, { only: 'lef' }), wire(x - 10, 120, 60)]),
  ],
  'upper metal that the LEF lacks': ['views', adding((x) => [box('M3', [x, 50, x + 24, 200], { only: 'gds' })])],
  'a shape without a mask': ['uncolored', adding((x) => [bar(x)])],
  'other masks in the GDSII': ['stitch', (cell) => (pinOf(cell, 'Y').gdsMask = 1)],
  'a mask that the layer lacks': ['mask', adding((x) => [bar(x, 3)])],
  'a conflict that can be avoided': ['pins.sameMaskSpacing', adding((x) => [bar(x, 1), bar(x + 60, 1)])],
  'a rail on the other mask': ['rails', (cell) => (pinOf(cell, 'VDD').mask = 2)],
  'a coloured wire off its track': ['access.tracks', adding((x) => [wire(x, 125, 80, { mask: 1 })])],
  'a pin that no via fits on': ['access', (cell) => (pinOf(cell, 'A').rect = [60, 131, 100, 157])],
  'a wire on the outline': ['short', adding((x) => [wire(x, 120, 576 - x)])],
  'a wire too near the side': ['lineEnd', adding((x) => [wire(x, 120, 562 - x)])],
  'a wire too near the next row': ['spacing', adding((x) => [wire(x, 22, 80)])],
  'an edge that its type lets clash': ['edgeSpacing', adding(() => [bar(540, 2)])],
};

const special = (text) => (placed) => (placed.special.VDD += ` NEW ${text(placed.x + 1300, placed.x)}`);
/** Wires of nets without pins, in the free part of the die. */
const wires = (make) => (placed) =>
  make(placed.x + 1320, placed.x).forEach((text, i) => (placed.nets[`w${i}`] = `+ ROUTED ${text}`));
const placing = (make) => (placed) => Object.assign(placed.components, make(placed.x + 1248, placed.x));
const blockage = (text) => (placed) => (placed.after = `BLOCKAGES 1 ;\n- ${text(placed.x)} ;\nEND BLOCKAGES`);
/** All the wiring on M2 gets the masks of its tracks first. */
const colored = (make) => (placed) => {
  placed.nets = { n: placed.nets.n.replace(/\( (\d+) \* \)/, 'MASK 1 ( $1 * )').replaceAll('V12', 'MASK 100 V12') };
  placed.before = 'TRACKS Y 24 DO 12 STEP 48 MASK 1 LAYER M2 ;';
  wires(make)(placed);
};

const IN_DESIGN = {
  'a wire on a wire': ['short', wires((_, x) => [`M2 ( ${x + 400} 60 ) ( * 120 )`])],
  'a via on the pin of another net': ['short', wires((_, x) => [`M2 ( ${x + 700} 168 ) ( ${x + 744} * ) V12`])],
  'a strap on a pin': ['short', special((_, x) => `M1 24 ( ${x + 744} 288 ) ( * 200 )`)],
  'power on ground': ['short', special((x) => `M1 24 ( ${x} 288 ) ( * 0 )`)],
  'a fill on a wire': [
    'short',
    (placed) =>
      (placed.after = `FILLS 1 ;\n- LAYER M2 RECT ( ${placed.x + 300} 60 ) ( ${placed.x + 400} 110 ) ;\nEND FILLS`),
  ],
  'a wire over a macro': [
    'short',
    (placed) => {
      placing((x) => ({ ram: `RAM + FIXED ( ${x} 0 ) N` }))(placed);
      wires((x) => [`M3 ( ${x} 100 ) ( * 500 )`])(placed);
    },
  ],
  'a wire with a gap': [
    'open',
    (placed) => (placed.nets.n = placed.nets.n.replace(`( ${placed.x + 648} * )`, `( ${placed.x + 400} * )`)),
  ],
  'a via left out': ['open', (placed) => (placed.nets.m = placed.nets.m.replace(' V23', ''))],
  'a port that no wire reaches': [
    'open',
    (placed) =>
      (placed.after = 'PINS 1 ;\n- p + NET n + LAYER M3 ( 0 0 ) ( 24 60 ) + PLACED ( 2800 100 ) N ;\nEND PINS'),
  ],
  'a row without its supply': ['open', (placed) => (placed.special.VSS = placed.special.VSS.replace(/ NEW.*/, ''))],
  'a pin on two nets': ['short', (placed) => (placed.nets.again = '( u0 Y )')],
  'a special signal net in two parts': [
    'open',
    (placed) =>
      (placed.special.clk = `+ USE CLOCK + ROUTED M3 24 ( 2000 100 ) ( * 200 ) NEW M3 24 ( 2000 300 ) ( * 400 )`),
  ],
  'a pin that must be joined, and is not': [
    'open',
    (placed) => (placed.components.u1 = placed.components.u1.replace('G1', 'TWIN')),
  ],
  'a net without wiring': ['unrouted', (placed) => (placed.nets.m = '( u0 A ) ( u2 A )')],
  'a wire beyond the die': ['outside', wires((x) => [`M3 ( ${x} 100 ) ( * 700 )`])],
  'a thin strap': ['width', special((x) => `M1 20 ( ${x} 288 ) ( * 100 )`)],
  'two wires too near': ['spacing', wires((x) => [`M3 ( ${x} 100 ) ( * 400 )`, `M3 ( ${x + 47} 100 ) ( * 400 )`])],
  'a wire too near a pin': ['spacing', wires((_, x) => [`M1 ( ${x + 790} 100 ) ( * 190 )`])],
  'two wire ends too near': [
    'lineEnd',
    wires((x) => [`M2 ( ${x} 120 ) ( ${x + 100} * )`, `M2 ( ${x + 155} 120 ) ( ${x + 300} * )`]),
  ],
  'a stack of vias with too little metal': ['area', wires((x) => [`M3 ( ${x} 300 ) ( * 120 ) V23`])],
  'two vias too near': ['cutSpacing', wires((x) => [`M2 ( ${x} 120 ) V23 NEW M2 ( ${x} 120 ) ( ${x + 55} * ) V23`])],
  'a via with too little enclosure': [
    'enclosure',
    (placed) => (placed.nets.n = placed.nets.n.replace(/\* \) NEW/, '* 0 ) NEW').replace(/V12$/, 'BARE')),
  ],
  'a wire in a routing blockage': [
    'routingBlockage',
    blockage((x) => `LAYER M2 RECT ( ${x + 300} 0 ) ( ${x + 400} 200 )`),
  ],
  'a cell in a placement blockage': ['blockage', blockage((x) => `PLACEMENT RECT ( ${x + 300} 0 ) ( ${x + 400} 200 )`)],
  'a filler of the other implant': ['width', placing((_, x) => ({ fill: `LOW + PLACED ( ${x + 1152} 0 ) N` }))],
  'two cells on each other': [
    'overlap',
    placing((x) => ({ a: `G0 + PLACED ( ${x} 0 ) N`, b: `G0 + PLACED ( ${x + 528} 0 ) N` })),
  ],
  'a cell off the sites': ['site', placing((x) => ({ a: `G0 + PLACED ( ${x + 7} 0 ) N` }))],
  'a cell upside down': ['orientation', placing((x) => ({ a: `G0 + PLACED ( ${x} 0 ) FS` }))],
  'a flip that SYMMETRY forbids': ['orientation', placing((x) => ({ a: `STIFF + PLACED ( ${x} 0 ) FN` }))],
  'a macro turned against its SYMMETRY': ['orientation', placing((x) => ({ ram: `RAM + FIXED ( ${x} 0 ) E` }))],
  'a cell without a place': ['unplaced', placing(() => ({ a: 'G0 + UNPLACED' }))],
  'rows that face one way': ['rails', (placed) => (placed.rows = ['N', 'N'])],
  "the user's edge types too near": [
    'edgeSpacing',
    placing((x) => ({ a: `LOUD + PLACED ( ${x} 0 ) N`, b: `LOUD + PLACED ( ${x + 240} 0 ) N` })),
  ],
  'our own edge types too near': [
    'edgeSpacing',
    placing((x) => ({ a: `OURS + PLACED ( ${x} 0 ) N`, b: `OURS + PLACED ( ${x + 192} 0 ) N` })),
  ],
  'a conflict between two cells': [
    'pins.sameMaskSpacing',
    placing((x) => ({ a: `EDGE + PLACED ( ${x} 0 ) FN`, b: `EDGE + PLACED ( ${x + 192} 0 ) N` })),
  ],
  'a wire in conflict with a pin': [
    'pins.sameMaskSpacing',
    wires((_, x) => [`M1 ( ${x + 804} 100 ) MASK 2 ( * 190 )`]),
  ],
  'two wires on one mask too near': [
    'sameMaskSpacing',
    wires((x) => [`M3 ( ${x} 100 ) MASK 1 ( * 400 )`, `M3 ( ${x + 60} 100 ) MASK 1 ( * 400 )`]),
  ],
  'a wire on two masks': [
    'stitch',
    colored((x) => [`M2 ( ${x} 120 ) MASK 1 ( ${x + 100} * ) MASK 2 ( ${x + 200} * )`]),
  ],
  'a wire without a mask among others': ['uncolored', colored((x) => [`M2 ( ${x} 120 ) ( ${x + 100} * )`])],
  'a wire on the other mask than its track': ['mask', colored((x) => [`M2 ( ${x} 168 ) MASK 1 ( ${x + 100} * )`])],
  'a wire off the tracks': ['access.tracks', colored((x) => [`M2 ( ${x} 130 ) MASK 1 ( ${x + 100} * )`])],
  'a bent wire': ['access.direction', colored((x) => [`M2 ( ${x} 120 ) MASK 1 ( ${x + 100} * ) MASK 1 ( * 216 )`])],
  'ends on adjacent tracks out of line': [
    'access.offTrackOffset',
    colored((x) => [`M2 ( ${x} 120 ) MASK 1 ( ${x + 200} * )`, `M2 ( ${x + 10} 168 ) MASK 2 ( ${x + 200} * )`]),
  ],
  'two vias on one mask too near': [
    'via.sameMaskDistance',
    wires((x) => [`M1 ( ${x} 100 ) ( * 168 ) MASK 010 V12 ( ${x + 72} * ) MASK 010 V12 ( * 100 )`]),
  ],
};

const MORE = () => [
  master('LOW', 2, [], 'VTL'),
  { ...gate('TWIN'), mustJoin: { Y: 'A' } },
  { ...gate('STIFF'), symmetry: 'X' },
  { ...master('LOUD', 4), edges: 'NOISY' },
  { ...master('OURS', 4), edges: 'SW1' },
  master('EDGE', 4, [bar(12, 2, { pin: 'A' }), bar(108, 1, { pin: 'Y' })]),
  { ...master('RAM', 5), kind: 'BLOCK', pins: [], boxes: [box('M3', [0, 0, 240, 288], { only: 'lef' })] },
];

const atSeededPlaces = (places, test) => fc.assert(fc.asyncProperty(places, test), { numRuns: 2 });
const inGates = fc.tuple(fc.integer({ min: 0, max: 2 }), fc.integer({ min: 330, max: 420 }));
const onDie = fc.integer({ min: 0, max: 6 }).map((site) => 48 * site);

describe('a library', () => {
  it('is clean as it is', async () =>
    expect(await checked(gates())).toMatchObject({ verdict: 'clean', passed: true, violations: [] }));

  it.each(Object.entries(IN_LIBRARY))('is not clean with %s', (_, [rule, plant]) =>
    atSeededPlaces(inGates, async ([index, x]) => {
      const cells = gates();
      plant(cells[index], x);
      const { verdict, violations } = await checked(cells, undefined, {}, { allowNative: true });
      expect(violations.map((found) => `${found.cell} ${found.rule}`)).toContain(`G${index} ${rule}`);
      expect(violations.filter(({ cell }) => cell !== `G${index}`)).toEqual([]);
      expect(verdict).toBe(['access', 'area'].includes(rule) ? 'findings' : 'failed');
    }),
  );
});

describe('a routed design', () => {
  const report = (x, plant) => {
    const placed = design(x);
    plant(placed);
    return checked([...gates(), ...MORE()], placed, {}, { allowNative: true });
  };

  it.each([
    ['as it is', () => {}],
    ['with its wiring coloured', colored((x) => [`M2 ( ${x} 168 ) MASK 2 ( ${x + 100} * )`])],
    ['with a blockage that lets supplies cross', blockage(() => 'LAYER M1 + EXCEPTPGNET RECT ( 2000 0 ) ( 2100 576 )')],
    ['with a blockage for fill alone', blockage(() => 'LAYER M2 + FILLS RECT ( 0 0 ) ( 2880 576 )')],
  ])('is clean %s', (_, plant) =>
    atSeededPlaces(onDie, async (x) => {
      expect(await report(x, plant)).toMatchObject({ verdict: 'clean', design: { findings: [] } });
    }),
  );

  it.each(Object.entries(IN_DESIGN))('is not clean with %s', (_, [rule, plant]) =>
    atSeededPlaces(onDie, async (x) => {
      const { verdict, design } = await report(x, plant);
      expect(design.findings.map((found) => found.rule)).toContain(rule);
      expect(verdict).toBe(rule === 'unrouted' ? 'findings' : 'failed');
    }),
  );
});
