// Defects are planted at seeded places in the masks.gds of every process, and `check` must find each.
import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { range } from '../../../src-main/base/collections.ts';
import { fromNm } from '../../../src-main/base/units.ts';
import { DATATYPES, OUTLINE_DATATYPE } from '../../../src-main/db/masks.ts';
import { around, boundsOf, centreOf, grow, overlaps, translate } from '../../../src-main/geometry/rect.ts';
import { intersect, subtract } from '../../../src-main/geometry/region.ts';
import { readSource } from '../../../src-main/runtime/read-source.ts';
import { seededRandom } from '../../../src-main/solve/random.ts';
import { readMasksGds } from '../../../src-main/tools/masks/formats/read-masks.ts';
import { writeMasksGds } from '../../../src-main/tools/masks/formats/write-masks.ts';
import { call } from '../../support/call.ts';
import { folderWith } from '../../support/files.ts';
import { LAYER, oneWayGds, oneWayRects } from '../../support/one-way.ts';

const [PLACES, NM] = [3, fromNm(1)];
const LAYERS = { drawn: 0, ...DATATYPES, outline: OUTLINE_DATATYPE };

const WIRES = oneWayRects({ tracks: 5, wiresPerTrack: 3, longestWire: 400, seed: 3 });
const CROWDED = oneWayRects({ tracks: 6, wiresPerTrack: 3, longestWire: 120, longestGap: 60 });
const BARS = range(5).map((i) => [0, 40 * i, 200, 40 * i + 20]);
/** Odd cycles of three wires. */
const RINGS = [0, 1000].flatMap((x) =>
  [
    [0, 0, 400, 20],
    [0, 40, 190, 60],
    [210, 40, 400, 60],
  ].map((rect) => translate(rect, x, 0)),
);
/** Odd cycles of five, which a stitch in the long wire cures. */
const FIVES = [0, 1000].flatMap((x) =>
  [
    [0, 0, 400, 20],
    [0, 40, 20, 200],
    [380, 40, 400, 200],
    [0, 220, 190, 240],
    [210, 220, 400, 240],
  ].map((rect) => translate(rect, x, 0)),
);
const squares = (...points) => points.map(([x, y]) => [x, y, x + 14, y + 14]);
const VIAS = squares(
  ...range(3).flatMap((i) => [
    [300 * i, 0],
    [300 * i + 40, 0],
    [300 * i + 20, 50],
  ]),
);

// A defect takes the shapes by kind and a function that picks one of a list, and gives the kinds that it changes.
const changed = (kind, change) => (shapes, pick) => {
  const rect = pick(shapes[kind]);
  return { [kind]: [...shapes[kind].filter((other) => other !== rect), ...change(rect, shapes)] };
};
const dropped = (kind) => changed(kind, () => []);
const moved = (kind, dx, dy = 0) => changed(kind, (rect) => [translate(rect, dx * NM, dy * NM)]);
const resized = (kind, dx, dy) => changed(kind, (rect) => [grow(rect, dx * NM, dy * NM)]);
const added = (kind) => (shapes, pick) => ({
  [kind]: [...(shapes[kind] ?? []), translate(pick(shapes.drawn), 0, -400 * NM)],
});
const copied = (from, to) => (shapes, pick) => ({ [to]: [...(shapes[to] ?? []), pick(shapes[from])] });
const handed = (from, to) => (shapes, pick) => {
  const rect = pick(shapes[from]);
  return { [from]: shapes[from].filter((other) => other !== rect), [to]: [...(shapes[to] ?? []), rect] };
};
const across = (rect) => grow(around(centreOf(rect), 0), 5 * NM, (rect[3] - rect[1]) / 2);
const broken = (kind) => changed(kind, (rect) => subtract([rect], [across(rect)]));
const onWire = (kind) => (shapes, pick) => ({ [kind]: [...(shapes[kind] ?? []), across(pick(shapes.drawn))] });
/** From one drawn shape to the next. */
const bridged = (kind) => (shapes, pick) => {
  const i = pick(range(shapes.drawn.length - 1));
  return { [kind]: [...shapes[kind], boundsOf([i, i + 1].map((j) => around(centreOf(shapes.drawn[j]), 5 * NM)))] };
};

/** Takes so many nm of mask 1 off a stitch. */
const stitchLess =
  (length) =>
  ({ mask1, mask2 }, pick) => {
    const site = pick(intersect(mask1, mask2));
    const alone = subtract(mask1, mask2);
    const kept = intersect(
      [site],
      alone.map((rect) => grow(rect, (8 - length) * NM)),
    );
    return { mask1: [...subtract(mask1, [site]), ...kept] };
  };

const OF_TARGET = {
  'a wire dropped': dropped('target'),
  'a wire added': added('target'),
  'a wire narrowed': resized('target', 0, -1),
  'a wire broken': broken('target'),
  'two wires bridged': bridged('target'),
};
const OF_MARKERS = {
  'a marker removed': dropped('markers'),
  'a marker moved': moved('markers', 0, -900),
  'a marker of nothing': added('markers'),
};
const OF_LABELS = {
  'a feature on no mask': dropped('mask2'),
  'a feature on the wrong mask': handed('mask1', 'mask2'),
  'a feature on two masks': copied('mask1', 'mask2'),
  'a shape added to a mask': added('mask1'),
  'a feature narrowed': resized('mask1', 0, -1),
};
const OF_SPACERS = {
  ...OF_LABELS,
  'a mandrel dropped': (shapes, pick) => ({ core: subtract(shapes.core, [pick(shapes.mask1)]) }),
  'a mandrel narrowed': (shapes, pick) => {
    const [x0, y0, x1] = pick(shapes.mask1);
    return { core: subtract(shapes.core, [[x0, y0, x1, y0 + 2 * NM]]) };
  },
  'two mandrels bridged': bridged('core'),
  'a wire trimmed through': onWire('trim'),
  'a line end left untrimmed': (shapes, pick) => ({
    trim: subtract(shapes.trim, [grow(pick(shapes.mask2), 60 * NM, 0)]),
  }),
  'a marker of nothing': added('markers'),
};

/** The command, the layer, the settings, the verdict before any is planted, and the defects. */
const RUNS = {
  'DSA cuts': [
    'cuts',
    WIRES,
    { process: 'dsa' },
    'clean',
    {
      ...OF_TARGET,
      'a wire too long': resized('target', 60, 0),
      'a cut missing': dropped('holes'),
      'a cut misplaced': moved('holes', 2),
      'a cut off its track': moved('holes', 0, 2),
      'a cut too small': resized('holes', 0, -1),
      'a cut through a wire': onWire('holes'),
      'a template missing': dropped('templates'),
      'a template too large': resized('templates', 2, 2),
      'a template of nothing': added('templates'),
      'a marker of nothing': added('markers'),
    },
  ],
  'DSA cuts with conflicts': ['cuts', CROWDED, { process: 'dsa', maxExtension: 0 }, 'failed', OF_MARKERS],
  ...Object.fromEntries(
    ['end-cutting', 'gap-removal'].map((style) => [
      `e-beam cuts by ${style}`,
      [
        'cuts',
        CROWDED,
        { process: 'ebeam', style, maxExtension: 0 },
        'clean',
        {
          ...OF_TARGET,
          'a cut missing': dropped('trim'),
          'a cut misplaced': moved('trim', 2),
          'a cut too narrow': resized('trim', 0, -1),
          'a cut through a wire': onWire('trim'),
          'a shot missing': (shapes, pick) => ({ ebeam: subtract(shapes.ebeam, [pick(shapes.ebeam)]) }),
          'a shot of nothing': added('ebeam'),
          'the shots on the trim mask': ({ trim, ebeam }) => ({ trim: [...trim, ...ebeam], ebeam: [] }),
          'a marker of nothing': added('markers'),
        },
      ],
    ]),
  ),
  vias: [
    'vias',
    VIAS,
    {},
    'clean',
    {
      ...OF_LABELS,
      'a via on a third mask': handed('mask1', 'mask3'),
      'a via misplaced': moved('mask1', 2),
      'a hole missing': dropped('holes'),
      'a template missing': dropped('templates'),
      'a template too large': resized('templates', 2, 2),
      'a template twice': copied('templates', 'templates'),
    },
  ],
  'vias with conflicts': ['vias', VIAS, { masks: 1 }, 'failed', OF_MARKERS],
  LELE: [
    'decompose',
    WIRES,
    {},
    'clean',
    {
      ...OF_LABELS,
      'a feature on the wrong mask': (shapes, pick) => {
        const rect = pick(
          shapes.mask1.filter((own) => shapes.mask2.some((other) => overlaps(grow(own, 0, 20 * NM), other))),
        );
        return handed('mask1', 'mask2')(shapes, () => rect);
      },
      'a feature on a third mask': handed('mask1', 'mask3'),
      'a feature broken': broken('mask1'),
      'two features bridged': bridged('mask1'),
      'a shot without a writer': handed('mask1', 'ebeam'),
      'a wire shortened, as if by a move': (shapes, pick) => {
        const [x0, y0, , y1] = pick(shapes.drawn);
        const less = (kind) => subtract(shapes[kind], [[x0, y0, x0 + 10 * NM, y1]]);
        return { target: less('drawn'), mask1: less('mask1'), mask2: less('mask2') };
      },
    },
  ],
  'LELE with stitches': [
    'decompose',
    FIVES,
    { stitchOverlap: 8, overlay: 4 },
    'clean',
    {
      'a stitch too short': stitchLess(2),
      'a stitch that opens under overlay': stitchLess(6),
      'a stitch that only abuts': stitchLess(8),
    },
  ],
  'LELE with conflicts': ['decompose', RINGS, { whole: true }, 'failed', OF_MARKERS],
  'LELE with e-beam': [
    'decompose',
    RINGS,
    { whole: true, ebeam: true },
    'clean',
    {
      'a shot missing': dropped('ebeam'),
      'a shot of nothing': added('ebeam'),
      'a shot on a mask': handed('ebeam', 'mask1'),
      'a feature both shot and printed': copied('mask1', 'ebeam'),
    },
  ],
  SADP: [
    'decompose',
    BARS,
    { process: 'sadp' },
    'clean',
    { ...OF_TARGET, ...OF_SPACERS, 'a shot without a writer': added('ebeam') },
  ],
  'SADP with errors': ['decompose', BARS, { process: 'sadp', coreWidth: 30, assists: 'none' }, 'failed', OF_MARKERS],
  SATP: ['decompose', BARS.slice(0, 3), { process: 'sadp', masks: 3 }, 'clean', OF_SPACERS],
};

describe.each(Object.entries(RUNS))('the masks of %s', (_, [command, rects, settings, verdict, defects]) => {
  let at, made, shapes;

  function check(planted) {
    const layers = Object.entries({ ...shapes, ...planted }).map(([kind, own]) => ({
      on: { layer: 19, datatype: LAYERS[kind] },
      rects: own,
    }));
    writeFileSync(at('planted.gds'), writeMasksGds([{ name: 'top', layers }], NM));
    return call('checkMasks', { gds: [at('planted.gds')], layer: LAYER, ...settings, process: made.process });
  }

  beforeAll(async () => {
    at = folderWith({ 'in.gds': oneWayGds(rects) });
    made = await call(command, { gds: [at('in.gds')], layer: LAYER, ...settings, jobs: 1, out: at('out') });
    const [read] = readMasksGds([readSource(at('out/masks.gds'))], [{ layer: 19, datatype: 0 }]).sheets;
    shapes = { drawn: read.sheet.rects, outline: [read.sheet.bounds], ...read.shapes };
  });

  it(`are ${verdict} as they are made, to the run and to the check`, async () => {
    expect(made.verdict).toBe(verdict);
    expect(await check({})).toMatchObject({ verdict, violations: [] });
  });

  it.each(Object.entries(defects))('fail with %s', async (_, plant) => {
    const random = seededRandom(fc.readConfigureGlobal().seed);
    const pick = (list) => list[Math.floor(random() * list.length)];
    for (let place = 0; place < PLACES; place++) {
      const { verdict, violations } = await check(plant(shapes, pick));
      expect([verdict, violations.length > 0]).toEqual(['failed', true]);
    }
  });
});
