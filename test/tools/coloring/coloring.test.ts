import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range } from '../../../src-main/base/collections.ts';
import { fromNm, toNm } from '../../../src-main/base/units.ts';
import { checkColoring } from '../../../src-main/check/cell/coloring.ts';
import { featuresOn } from '../../../src-main/check/cell/features.ts';
import { checkLibrary } from '../../../src-main/check/library/library.ts';
import { entryOf } from '../../../src-main/db/coloring.ts';
import { paintLayer } from '../../../src-main/db/paint.ts';
import { squaredDistance, translate } from '../../../src-main/geometry/rect.ts';
import { analyseAbutment } from '../../../src-main/tools/coloring/engine/abutment.ts';
import { analyseCandidates, libraryConstraints } from '../../../src-main/tools/coloring/engine/candidates.ts';
import { analyseFeatures } from '../../../src-main/tools/coloring/engine/features.ts';
import { cellOf, coloringCells, HEIGHT, m1, rails, RULES, shape } from '../../support/cells.ts';
import { runs } from '../../support/runs.ts';

const rules = RULES.pins;
const site = { name: 'core', width: fromNm(8), height: fromNm(HEIGHT) };

function colour(cells, policy?) {
  const graphs = cells.map((cell) => analyseFeatures(cell, rules));
  const terms = libraryConstraints(graphs, rules, policy);
  const colored = graphs.map((graph, i) => ({
    ...cells[i],
    ...graph,
    ...analyseCandidates(graph, terms),
  }));
  const abutment = analyseAbutment({
    cells: colored,
    site,
    edgeDepth: terms.edgeDepth,
    rules,
    technology: { layers: [] },
  });
  return { ...abutment, terms, cells: colored.map((cell, i) => ({ ...cell, ...abutment.cells[i] })) };
}

const painted = (cell, { features }, masks) =>
  paintLayer(
    cell,
    'M1',
    features.map(({ rects }, i) => ({ rects, mask: masks[i] })),
  );
const withRails = (width, ...bars) => cellOf({ width, pins: rails(width), obstructions: bars.map((bar) => m1(bar)) });

describe('on random cells', () => {
  it('finds the fewest conflicts of any colouring, by the checker, each with an odd cycle', () => {
    let cycles = 0;
    fc.assert(
      fc.property(coloringCells, fc.constantFrom('same', 'diff'), (cell, policy) => {
        const [result] = colour([cell], policy).cells;
        const { features, close } = result;
        const violations = (masks) => checkColoring(painted(cell, result, masks), rules).violations;
        const railMask = { ground: 1, power: policy === 'same' ? 1 : 2 };
        const all = range(2 ** features.length)
          .map((bits) => features.map((_, i) => 1 + ((bits >> i) & 1)))
          .filter((masks) => features.every(({ rail }, i) => !rail || masks[i] === railMask[rail]))
          .map(violations);
        const least = Math.min(...all.map((found) => found.length));
        expect([result.nativeConflicts, policy === 'same' ? result.conflictsSame : result.conflictsDiff]).toEqual([
          least,
          least,
        ]);
        expect(result.colorings).toBe(all.filter((found) => found.length === least).length);
        expect(all.every((found) => found.every(({ native }) => native) === (found.length === least))).toBe(true);

        result.candidates.forEach((masks, i) => {
          expect([violations(masks).length, result.conflicts[i].length]).toEqual([least, least]);
          for (const { a, b, cycle, throughRails } of result.conflicts[i]) {
            const steps = cycle.map((p, j) => [p, cycle[(j + 1) % cycle.length]]);
            const ties = steps.filter(
              ([p, q]) => !close.some((pair) => [pair.a, pair.b].sort().join() === [p, q].sort().join()),
            );
            expect([cycle[0], cycle.at(-1), ties.length > 0]).toEqual([a, b, throughRails === true]);
            expect(ties.every((tie) => tie.every((p) => features[p].rail))).toBe(true);
            expect((steps.length - (policy === 'same' ? ties.length : 0)) % 2).toBe(1);
            cycles++;
          }
        });
      }),
      { numRuns: runs(80, 200) },
    );
    expect(cycles).toBeGreaterThan(30);
  });

  it('has the least clean gap for every pair of candidates and flips, and edge types that the checker accepts', () => {
    const gapsSeen = new Set();
    fc.assert(
      fc.property(coloringCells, coloringCells, (first, second) => {
        const { cells, table, edgeSpacing } = colour([first, second]);
        // The shapes of a candidate, turned so that `side` is at x = 0.
        const facing = (cell, candidate, side) =>
          cell.features.flatMap(({ rects, straps, rail }, i) =>
            rects
              .filter((rect) => !straps.includes(rect))
              .map(([x0, y0, x1, y1]) => ({
                rail,
                mask: cell.candidates[candidate][i],
                rect: side === 'left' ? [x0, y0, x1, y1] : [cell.width - x1, y0, cell.width - x0, y1],
              })),
          );
        const sides = cells.map((cell) =>
          cell.edges.flatMap((edges, candidate) =>
            ['left', 'right'].map((side) => ({ profile: edges[side][0], shapes: facing(cell, candidate, side) })),
          ),
        );
        for (const a of sides[0]) {
          for (const b of sides[1]) {
            const clash = (gap) =>
              a.shapes.some(({ rect: [x0, y0, x1, y1], mask, rail }) =>
                b.shapes.some(
                  (q) =>
                    q.mask === mask &&
                    !(rail && rail === q.rail) &&
                    squaredDistance([-x1, y0, -x0, y1], translate(q.rect, gap * site.width, 0)) <
                      rules.sameMaskSpacing ** 2,
                ),
              );
            const least = range(10).find((gap) => !clash(gap));
            expect(entryOf(table.gaps, a.profile, b.profile)).toBe(least);
            gapsSeen.add(least);
          }
        }
        const exported = [first, second].map((cell, i) => ({
          ...painted(cell, cells[i], cells[i].candidates[cells[i].chosen]),
          name: `C${i}`,
          edgeTypes: cells[i].edgeTypes,
        }));
        const violations = (table) =>
          checkLibrary(
            { cells: exported, technology: { layers: [], sites: [], unreadRules: [], edgeSpacing: table } },
            RULES,
          ).violations;
        expect(violations(edgeSpacing)).toEqual([]);
        const tighter = edgeSpacing.map((entry) => ({ ...entry, spacing: Math.max(0, entry.spacing - site.width) }));
        expect(violations(tighter).length > 0).toBe(edgeSpacing[0].spacing > 0);
      }),
    );
    expect(gapsSeen.size).toBeGreaterThan(3);
  });
});

it('has edge types that the checker accepts for irregular cells: tall, overhanging, with wide rails or none', () => {
  const bar = fc.tuple(
    fc.integer({ min: -10, max: 100 }),
    fc.integer({ min: -20, max: 560 }),
    fc.integer({ min: 10, max: 150 }),
    fc.integer({ min: 10, max: 200 }),
  );
  const isShorted = (cell) =>
    featuresOn(cell, 'M1').some(({ boxes }) => new Set(boxes.flatMap(({ pin }) => pin ?? [])).size > 1);
  const irregular = fc
    .record({
      rows: fc.constantFrom(1, 1, 2),
      half: fc.constantFrom(0, 12, 12, 40),
      upsideDown: fc.boolean(),
      bars: fc.array(bar, { maxLength: 4 }),
    })
    .map(({ rows, half, upsideDown, bars }) => {
      const rail = (parity) =>
        range(rows + 1)
          .filter((row) => half > 0 && row % 2 === parity)
          .map((row) => m1([0, HEIGHT * row - half, 96, HEIGHT * row + half]));
      const obstructions = bars
        .filter(([, y]) => y < HEIGHT * rows)
        .map(([x, y, width, height]) => m1([x, y, Math.min(110, x + width), Math.min(HEIGHT * rows + 20, y + height)]));
      return cellOf({
        width: 96,
        height: HEIGHT * rows,
        pins: { VSS: rail(Number(upsideDown)), VDD: rail(Number(!upsideDown)) },
        obstructions,
      });
    });
  fc.assert(
    fc.property(
      fc.array(irregular, { minLength: 1, maxLength: 3 }),
      fc.constantFrom('same', 'diff'),
      (drawn, policy) => {
        fc.pre(!drawn.some(isShorted));
        const { cells, edgeSpacing } = colour(drawn, policy);
        const exported = drawn.map((cell, i) => ({
          ...painted(cell, cells[i], cells[i].candidates[cells[i].chosen]),
          name: `C${i}`,
          site: 'core',
          edgeTypes: cells[i].edgeTypes,
        }));
        const { violations, nativeConflicts } = checkLibrary(
          { cells: exported, technology: { layers: [], sites: [site], unreadRules: [], edgeSpacing } },
          RULES,
        );
        // Cells with their rails the other way up do not belong in one library.
        const ofEdges = violations.filter(({ message }) => !/^It has \w+ below/.test(message));
        expect([ofEdges, nativeConflicts.length]).toEqual([
          [],
          cells.reduce((total, cell) => total + cell.nativeConflicts, 0),
        ]);
      },
    ),
    { numRuns: runs(400, 1500) },
  );
});

describe('PG types and the rail policy', () => {
  const same = withRails(96, [36, 36, 60, 252]);
  const diff = withRails(96, [36, 36, 60, 132], [36, 156, 60, 252]);

  it('follow from the chain of features between the rails', () => {
    expect(colour([same, diff, withRails(96)]).cells.map(({ pgType }) => pgType)).toEqual(['same', 'diff', 'free']);
  });

  it('take the policy with fewer conflicts in all, with ground on mask 1', () => {
    const { terms, cells } = colour([same, diff, diff]);
    expect([terms.rails, cells.map(({ nativeConflicts }) => nativeConflicts)]).toEqual([
      { ground: 1, power: 2 },
      [1, 0, 0],
    ]);
    expect(cells[0].conflicts[0]).toMatchObject([{ native: true, throughRails: true }]);
  });

  it('take unnamed straps under rails of another layer for rails', () => {
    const pins = Object.fromEntries(
      Object.entries(rails(96)).map(([name, [rail]]) => [name, [{ ...rail, layer: 'M2' }]]),
    );
    const cell = cellOf({ width: 96, pins, obstructions: [...Object.values(rails(96)).flat(), m1([36, 36, 60, 252])] });
    expect(colour([cell]).cells[0]).toMatchObject({ pgType: 'same', left: 'safe', right: 'safe' });
  });

  it('keep the masks of the input, and tell an avoidable conflict from a native one', () => {
    const cell = cellOf({ width: 96, pins: rails(96, 2, 2), obstructions: [m1([36, 36, 60, 252], 2)] });
    const { terms, cells } = colour([cell]);
    expect([terms.rails, cells[0].nativeConflicts, cells[0].candidates]).toEqual([
      { ground: 2, power: 2 },
      0,
      [[2, 2, 2]],
    ]);
    expect(cells[0].conflicts[0].map(({ native }) => native)).toEqual([false, false]);
  });
});

describe('Abut types', () => {
  // The margin is 12 nm, so an edge reaches 37 nm into the cell.
  const floating = [12, 100, 36, 180];
  const typesOf = (cell) => colour([cell, withRails(96, floating)]).cells.map(({ left, right }) => [left, right])[0];

  it.each([
    ['a floating feature is free', withRails(240, floating), ['free', 'safe']],
    ['one at the very depth is out of reach', withRails(240, [37, 100, 61, 180]), ['safe', 'safe']],
    ['one tied to a rail is unknown', withRails(240, [12, 36, 36, 180]), ['unknown', 'safe']],
    ['two tied to each other are unknown', withRails(240, [12, 70, 36, 130], [12, 154, 36, 214]), ['unknown', 'safe']],
    ['one tied to the other edge is unknown', withRails(96, floating, [60, 100, 84, 180]), ['unknown', 'unknown']],
    ['one on both edges is unknown', withRails(48, floating), ['unknown', 'unknown']],
    ['a stub of a rail is unknown', withRails(240, [204, 0, 228, 80]), ['safe', 'unknown']],
  ])('%s', (_, cell, expected) => expect(typesOf(cell)).toEqual(expected));
});

describe('the abutment table', () => {
  it("counts as overlay the trim edges that no mandrel's spacer lies against", () => {
    const { cells, table } = colour([withRails(240, [12, 100, 36, 180]), withRails(240, [12, 170, 36, 220])]);
    const profile = (cell, mask) =>
      cells[cell].edges[cells[cell].candidates.findIndex((masks) => masks[1] === mask)].left[0];
    const entry = (a, b) => [entryOf(table.gaps, a, b), toNm(entryOf(table.overlays, a, b))];
    expect(entry(profile(0, 1), profile(1, 1))).toEqual([4, 0]);
    expect(entry(profile(0, 2), profile(1, 2))).toEqual([4, 80 + 50]);
    expect(entry(profile(0, 2), profile(0, 1))).toEqual([0, 0]);
    // The mandrel's spacer reaches down to 170 - 24.
    expect(entry(profile(0, 2), profile(1, 1))).toEqual([0, 146 - 100]);
  });

  it('exports the candidate that abuts best', () => {
    const tied = withRails(240, [12, 36, 36, 252]);
    const stub = withRails(240, [12, 0, 36, 180]);
    const maskBeside = (neighbour) =>
      colour([withRails(240, [12, 100, 36, 180]), neighbour]).cells.map((cell) => cell.candidates[cell.chosen][1])[0];
    expect([maskBeside(tied), maskBeside(stub)]).toEqual([1, 2]);
  });

  it('turns the upper row of a tall cell over', () => {
    const pins = { VSS: [m1([0, -12, 96, 12]), m1([0, 564, 96, 588])], VDD: [m1([0, 276, 96, 300])] };
    const tall = cellOf({
      width: 96,
      height: 576,
      pins,
      obstructions: [m1([12, 36, 36, 100]), m1([12, 476, 36, 540])],
    });
    const { cells } = colour([tall, withRails(96, [12, 36, 36, 100])]);
    const [profile] = cells[1].edges[0].left;
    expect(cells[0].edges[0].left).toEqual([profile, profile]);
    expect(cells[0].edgeTypes.map(({ row }) => row)).toEqual([1, 2, 1, 2]);
  });

  it('keeps a feature clear of a wider strap next door', () => {
    const wide = cellOf({ width: 96, pins: { ...rails(96), VSS: [m1([0, -40, 96, 40])] } });
    const { cells, table } = colour([
      wide,
      cellOf({ width: 240, pins: rails(240), obstructions: [m1([30, 70, 54, 120], 1)] }),
    ]);
    expect(entryOf(table.gaps, cells[0].edges[0].right[0], cells[1].edges[0].left[0])).toBe(2);
  });
});

it('colours the metal that only the GDSII has', () => {
  const bars = [m1([36, 100, 60, 180]), m1([84, 100, 108, 180])];
  const cell = cellOf({ pins: rails(240), obstructions: bars, layout: [...bars, m1([36, 204, 108, 220])] });
  expect([cell, { ...cell, layout: undefined }].map((view) => analyseFeatures(view, rules).conflictsSame)).toEqual([
    1, 0,
  ]);
});

it.each([
  ['a slanted shape', { obstructions: [{ ...shape('M1', [0, 0, 9, 9]), slanted: true }] }],
  ['power and ground shapes touch', { pins: rails(240), obstructions: [m1([50, 0, 74, 288])] }],
  ['no stitch', { obstructions: [m1([0, 50, 30, 74], 1), m1([30, 50, 60, 74], 2)] }],
  ['mask 3', { obstructions: [m1([0, 50, 30, 74], 3)] }],
])('says why it cannot colour a cell: %s', (cause, cell) =>
  expect(() => analyseFeatures(cellOf(cell), rules)).toThrow(cause),
);
