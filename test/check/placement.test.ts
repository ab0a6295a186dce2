// Each violation is planted in a clean placement, and must be the one that is found.
import { readFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { checkPlacement } from '../../src-main/check/placement/index.ts';
import { readDef } from '../../src-main/formats/def/read.ts';
import { loadLibrary } from '../../src-main/runtime/library/load.ts';
import { rect } from '../support/cells.ts';
import { defOf, LEF, legalized, master } from '../support/designs.ts';
import { source } from '../support/files.ts';

const TABLE =
  'PROPERTYDEFINITIONS LIBRARY LEF58_CELLEDGESPACINGTABLE STRING "CELLEDGESPACINGTABLE EDGETYPE E E 0.1 ;" ; END PROPERTYDEFINITIONS\n';
const MORE = [
  master('INSET', 3).replace('0 -0.012', '0 0').replace('0.144 0.3 ', '0.144 0.288 '),
  master('EDGE', 3, { pins: { A: [60, 100, 84, 190] }, extra: 'PROPERTY LEF58_EDGETYPE "EDGETYPE LEFT E ;" ;\n' }),
  master('STUB', 3, { obs: [[108, 0, 132, 120]] }),
  // Two close bars beside the ground rail: the left one, on mask 1, conflicts with it.
  master('NATIVE', 3, {
    obs: [
      [12, 30, 36, 60],
      [60, 30, 84, 60],
    ],
  }).replace('RECT 0.012', 'RECT MASK 1 0.012'),
  master('PLAIN', 3, { obs: [[12, 70, 36, 120]] }).replace('RECT 0.012', 'RECT MASK 1 0.012'),
];

let loaded;
beforeAll(async () => {
  const { path } = await legalized(defOf([]), { lef: TABLE + LEF + MORE.join('') });
  loaded = loadLibrary({
    lef: ['tech', 'cells'].map((name) => source(readFileSync(path(`out/${name}.lef`)))),
    gds: [],
    rules: 'auto',
  });
});

function verdictOn(cells, more = {}, terms = {}) {
  const { design } = readDef(source(defOf(cells, { rows: 3, ...more })), loaded.library);
  return checkPlacement(design, loaded.library, loaded.deck.rules, terms);
}

const rulesIn = (verdict) =>
  [verdict.violations, verdict.conflicts, verdict.accessConflicts].flatMap(({ listed }) =>
    listed.map(({ rule }) => rule),
  );
const conflict = 'pins.sameMaskSpacing';
const fence = { before: 'REGIONS 1 ;\n- r ( 0 0 ) ( 240 288 ) + TYPE FENCE ;\nEND REGIONS\n' };

it.each([
  ['is clean', ['a LEFT 0 0 N', 'b LEFT 3 0 N', 'c BOTH 0 1 FS', 'd TALL 6 0 FN'], {}, []],
  ['has two bars side by side', ['a LEFT 0 0 FN', 'b LEFT 3 0 N'], {}, [conflict]],
  ['has them a site apart', ['a LEFT 0 0 FN', 'b LEFT 4 0 N'], {}, []],
  ['has a conflict between fixed cells', ['a BOTH 0 0 N FIXED', 'b BOTH 3 0 N FIXED'], {}, [conflict]],
  ["has a feature near a neighbour's stub", ['a STUB 0 0 N', 'b PLAIN 3 0 N'], {}, [conflict]],
  ['has one there that conflicts with that rail already', ['a STUB 0 0 N', 'b NATIVE 3 0 N'], {}, [conflict]],
  ['has one beside more of a rail that it conflicts with', ['a SAFE 0 0 N', 'b NATIVE 3 0 N'], {}, []],
  ['has two stubs of one rail side by side', ['a STUB 0 0 N', 'b STUB 3 0 FN'], {}, []],
  ['has a cell off the sites', ['a SAFE 0.5 0 N'], {}, ['site']],
  ['has a cell between rows', ['a SAFE 0 0.5 N'], {}, ['site']],
  ['has a cell past the end of its row', ['a SAFE 10 0 N'], {}, ['site']],
  ['has a tall cell over the top', ['a TALL 0 2 N'], {}, ['site']],
  ['has a tall cell on the wrong rail', ['a TALL 0 1 FS'], {}, ['orientation']],
  ['has a cell upside down', ['a SAFE 0 1 N'], {}, ['orientation']],
  ['has a cell on its side', ['a SAFE 0 0 E'], {}, ['orientation']],
  ['has a flip that SYMMETRY forbids', ['a STIFF 0 0 FN'], {}, ['orientation']],
  ['has a fixed cell upside down', ['a SAFE 0 1 N FIXED'], {}, ['orientation']],
  ['has a fixed cell under a macro', ['a SAFE 0 0 N FIXED', 'm RAM 0 0 N'], {}, ['overlap']],

  [
    'has a cell in the halo of a mirrored macro',
    ['a SAFE 4 0 N', 'm RAM 0 0 FN FIXED + HALO 10 0 0 0'],
    {},
    ['overlap'],
  ],
  ["has a cell too near a macro's mask", ['a LEFT 4 0 N', 'm ROM 0 0 N FIXED'], {}, [conflict]],
  [
    'has rails that stop at the border: whole where they meet, and thin elsewhere',
    ['a INSET 0 0 N', 'b INSET 0 1 FS'],
    {},
    ['width', 'width'],
  ],
  [
    'has rows that face the same way',
    ['a SAFE 0 0 N'],
    { rows: 1, before: 'ROW x core 0 288 N DO 12 BY 1 STEP 48 0 ;\n' },
    ['rails'],
  ],
  ['has a cell on a macro', ['a SAFE 3 0 N', 'm RAM 0 0 N FIXED'], {}, ['overlap']],
  ['has a cell in a halo', ['a SAFE 4 0 N', 'm RAM 0 0 N FIXED + HALO 0 0 10 0'], {}, ['overlap']],
  [
    'has a cell in a blockage',
    ['a SAFE 0 0 N'],
    { after: 'BLOCKAGES 1 ;\n- PLACEMENT RECT ( 100 100 ) ( 200 200 ) ;\nEND BLOCKAGES\n' },
    ['blockage'],
  ],
  ['has a cell outside its fence', ['a SAFE 3 0 N + REGION r'], fence, ['region']],
  ['has a stranger inside a fence', ['a SAFE 3 0 N'], fence, ['region']],
  [
    'breaks the edge spacing, past another cell',
    ['a EDGE 0 0 FN', 'f FILL2 3 0 N', 'b EDGE 5 0 N'],
    {},
    ['edgeSpacing'],
  ],
  ['keeps it', ['a EDGE 0 0 N', 'b EDGE 3 0 N', 'c EDGE 0 1 S', 'd EDGE 6 1 FS'], {}, []],
  [
    'shifts fixed masks, and so cuts its rails',
    ['a SAFE 0 0 N + MASKSHIFT 1', 'b SAFE 3 0 N'],
    { before: 'COMPONENTMASKSHIFT M1 ;\n' },
    ['mask', conflict, conflict],
  ],
  [
    'shifts a layer on which its master has no masks',
    ['a SAFE 0 0 N + MASKSHIFT 1'],
    { before: 'COMPONENTMASKSHIFT M2 ;\n' },
    [],
  ],
])('a placement that %s', (_, cells, more, expected) => expect(rulesIn(verdictOn(cells, more))).toEqual(expected));

it('counts overlap, padding and native conflicts apart', () => {
  expect(verdictOn(['a SAFE 0 0 N', 'b SAFE 2 0 N']).violations.listed).toMatchObject([
    { rule: 'overlap', instances: ['a', 'b'] },
  ]);
  const padding = loaded.library.cells.map(() => [1, 0]);
  expect([3, 4].map((site) => rulesIn(verdictOn(['a SAFE 0 0 N', `b SAFE ${site} 0 N`], {}, { padding })))).toEqual([
    ['overlap'],
    [],
  ]);
  expect(verdictOn(['a NATIVE 0 0 N', 'b NATIVE 6 0 N']).nativeConflicts).toBe(2);
});

it.each([
  [[], { wires: [[200, 60, 260, 84, 2]] }],
  [['spacing', 'access.onTrackSpace'], { wires: [[160, 60, 260, 84, 2]] }],
  [['access.offTrackSpace'], { wires: [[150, 108, 260, 132, 1]] }],
  [['mask'], { wires: [[200, 60, 260, 84, 1]] }],
  [['via.sameMaskDistance'], { vias: [[160, 60, 184, 84, 1]] }],
  [[], { vias: [[160, 60, 184, 84, 2]] }],
  [['cutSpacing', 'via.minDistance'], { vias: [[147, 60, 171, 84, 2]] }],
])("finds %s between two cells' wiring", (expected, other) => {
  const parts = (list = []) => list.map((part) => ({ rect: rect(...part.slice(0, 4)), mask: part[4] }));
  const wiringOf = ({ wires, vias }) => ({ wires: parts(wires), vias: parts(vias), obstacles: [], fixedMasks: false });
  const wiring = new Map([
    ['a', wiringOf({ wires: [[80, 60, 140, 84, 2]], vias: [[100, 60, 124, 84, 1]] })],
    ['b', wiringOf(other)],
  ]);
  expect(rulesIn(verdictOn(['a SAFE 0 0 N', 'b SAFE 3 0 N'], {}, { wiring }))).toEqual(expected);
});

it.each([
  ['the strap that the next row shares', 'SAFE', []],
  ['a strap that is broader than its own', 'BROAD', [conflict]],
])('judges a feature that a cut parts from its rail against %s', (_, below, rules) => {
  const cut = { kind: 'cut', rect: rect(60, 12, 84, 36) };
  const bar = { layer: 'M1', rects: [rect(60, 36, 84, 120)], mask: 1 };
  const safe = loaded.library.cells.find(({ name }) => name === 'SAFE');
  const rails = safe.pins.filter(({ use }) => use !== 'signal');
  const broaden = (shape) => ({
    ...shape,
    rects: shape.rects.map(([x0, y0, x1, y1]) => [x0, y0 - rect(4)[0], x1, y1]),
  });
  const cells = [
    ...loaded.library.cells,
    {
      ...safe,
      name: 'CUT',
      pins: rails.map((pin) => ({ ...pin, shapes: pin.shapes.map((shape) => ({ ...shape, mask: 1 })) })),
      obstructions: [bar],
      marks: [cut],
    },
    { ...safe, name: 'BROAD', pins: rails.map((pin) => ({ ...pin, shapes: pin.shapes.map(broaden) })) },
  ];
  const library = { ...loaded.library, cells };
  const rows = 'ROW x core 0 -288 FS DO 12 BY 1 STEP 48 0 ;\n';
  const { design } = readDef(source(defOf(['a CUT 0 0 N', `b ${below} 0 -1 FS`], { before: rows })), library);
  const { conflicts } = checkPlacement(design, library, loaded.deck.rules);
  expect(conflicts.listed.map(({ rule }) => rule)).toEqual(rules);
});
