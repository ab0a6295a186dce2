// The legaliser against brute force and the checker, on seeded random rows and dies.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { minBy, once, range, sum } from '../../../src-main/base/collections.ts';
import { InputError } from '../../../src-main/base/errors.ts';
import { fromNm } from '../../../src-main/base/units.ts';
import { checkPlacement } from '../../../src-main/check/placement/index.ts';
import { wirelengthOf } from '../../../src-main/db/wirelength.ts';
import { readDef } from '../../../src-main/formats/def/read.ts';
import { writeDef } from '../../../src-main/formats/def/write.ts';
import { Jobs } from '../../../src-main/runtime/jobs/jobs.ts';
import { loadLibrary } from '../../../src-main/runtime/library/load.ts';
import { legalize } from '../../../src-main/tools/legalize/engine/index.ts';
import { initialPlacement } from '../../../src-main/tools/legalize/engine/initial/initial-placement.ts';
import { engineInput } from '../../../src-main/tools/legalize/engine/input.ts';
import { Optimizer } from '../../../src-main/tools/legalize/engine/optimize/optimizer.ts';
import { analyse } from '../../../src-main/tools/prepare/analyse.ts';
import { RULES_JSON } from '../../support/cells.ts';
import { defOf, LEF } from '../../support/designs.ts';
import { source, TECH } from '../../support/files.ts';
import { runs } from '../../support/runs.ts';

const SITE = fromNm(48);
const OPTIONS = { method: 'optimal', grow: false, minimal: false, variants: false, access: false };
const WIDTHS = { LEFT: 3, BOTH: 3, STIFF: 3, FREE: 3, SAFE: 3, THIN: 1 };

async function setUp(sameMaskSpacing) {
  const rules = source(
    JSON.stringify({
      ...RULES_JSON,
      pins: { layer: 'M1', sameMaskSpacing },
      via: { ...RULES_JSON.via, wireEnclosure: 0 },
    }),
  );
  const loaded = loadLibrary({ lef: [source(TECH), source(LEF)], gds: [], rules });
  const jobs = new Jobs({ workers: 1 });
  const preparation = await analyse(loaded, { isChosen: () => true }, jobs).finally(() => jobs.close());
  const library = { technology: loaded.library.technology, cells: preparation.cells.map(({ exported }) => exported) };
  return {
    library,
    read: (text) => readDef(source(text), library),
    inputOf: (design) => engineInput(design, preparation, library.technology),
    judge: (design, terms?) => checkPlacement(design, library, loaded.deck.rules, terms),
  };
}

function finish(work) {
  for (let step; ;) if ((step = work.next()).done) return step.value;
}

/** One row, in which each cell's pin is tied to a port of its own. */
const rows = fc
  .array(fc.tuple(fc.constantFrom(...Object.keys(WIDTHS)), fc.constantFrom(0, 0, 0, 1), fc.boolean(), fc.nat(700)), {
    minLength: 2,
    maxLength: 5,
  })
  .chain((cells) => fc.tuple(fc.constant(cells), fc.nat(2)))
  .map(([cells, spare]) => {
    let site = 0;
    const placed = cells.map(
      ([master, gap, flipped], i) =>
        `c${i} ${master} ${(site += gap + WIDTHS[master]) - WIDTHS[master]} 0 ${flipped && master !== 'STIFF' ? 'FN' : 'N'}`,
    );
    const ports = cells.map(([, , , x], i) => `- p${i} + NET n${i} + PLACED ( ${x} 0 ) N ;\n`);
    return defOf(placed, {
      sites: site + spare,
      after: `PINS ${ports.length} ;\n${ports.join('')}END PINS\n`,
      nets: cells.map((_, i) => `( PIN p${i} ) ( c${i} A )`),
    });
  });

// At 80 nm, conflicts reach past a one-site cell, and across the rails.
describe.each([49, 80])('with a same-mask spacing of %i nm', async (spacing) => {
  const { library, read, inputOf, judge } = await setUp(spacing);

  /** Every placement of the cells in their order. */
  function* placements({ instances, rows: [row] }, index = 0, from = 0) {
    if (index === instances.length) return yield [];
    const { width, symmetry } = library.cells[instances[index].master];
    for (
      let x = from;
      x + sum(instances.slice(index).map(({ master }) => library.cells[master].width)) <= row.sites * SITE;
      x += SITE
    ) {
      for (const orientation of symmetry.includes('Y') ? ['N', 'FN'] : ['N']) {
        for (const rest of placements({ instances, rows: [row] }, index + 1, x + width))
          yield [{ ...instances[index], x, orientation }, ...rest];
      }
    }
  }

  it('a row gets the fewest conflicts and then the lowest cost that brute force finds, with and without --minimal', () => {
    const seen = new Set();
    fc.assert(
      fc.property(rows, (text) => {
        const { design } = read(text);
        const conflictsOf = (instances) => judge({ ...design, instances }).conflicts.count;
        const all = [...placements(design)].map((instances) => ({
          instances,
          conflicts: once(() => conflictsOf(instances)),
        }));
        for (const minimal of [false, true]) {
          const options = { ...OPTIONS, minimal };
          const { placement } = initialPlacement(inputOf(design), options);
          const optimizer = new Optimizer(placement, options);
          optimizer.optimize(placement.segments[0][0]);

          const costOf = (instances) => {
            const moves = instances.map(({ x }, i) => Math.abs(x - design.instances[i].x));
            const changed = instances.filter(
              ({ orientation }, i) => moves[i] > 0 || orientation !== design.instances[i].orientation,
            ).length;
            return (
              wirelengthOf({ ...design, instances }, library.cells) +
              optimizer.displacementWeight * sum(moves) +
              changed * SITE * (minimal ? 1e4 : 0.01)
            );
          };
          const cheapestFirst = all
            .map((one) => ({ ...one, cost: costOf(one.instances) }))
            .sort((a, b) => a.cost - b.cost);
          // The checker is the slow part, and nothing after the first placement without conflicts can be better.
          const best =
            cheapestFirst.find(({ conflicts }) => conflicts() === 0) ??
            minBy(cheapestFirst, ({ conflicts }) => conflicts());
          const found = placement.instances.map(({ original, x, config }) => ({
            ...original,
            x,
            orientation: config.orientation,
          }));
          expect([conflictsOf(found), costOf(found)]).toEqual([best.conflicts(), best.cost]);
          // Reordering may do better still.
          const { instances } = finish(legalize(inputOf(design), options));
          expect(conflictsOf(instances)).toBeLessThanOrEqual(best.conflicts());
          seen.add(Math.min(1, best.conflicts()));
        }
      }),
      { numRuns: runs(30, 120) },
    );
    expect(seen).toEqual(new Set([0, 1]));
  });

  it('any heap of cells becomes legal, with no violation that the legaliser gives no reason for', () => {
    const cell = fc.tuple(
      fc.constantFrom(...Object.keys(WIDTHS), 'BOTH', 'TALL', 'TAP', 'FILL1', 'FILL2', 'DECAP'),
      fc.nat(40),
      fc.nat(7),
      fc.constantFrom('N', 'FS', 'FN', 'S', 'E'),
    );
    const options = fc.record({
      method: fc.constantFrom('optimal', 'greedy'),
      grow: fc.boolean(),
      minimal: fc.boolean(),
      access: fc.boolean(),
    });
    let solved = 0;
    fc.assert(
      fc.property(
        fc.array(cell, { maxLength: 26, size: 'max' }),
        fc.subarray(range(4)),
        fc.boolean(),
        options,
        (cells, taps, hasMacro, chosen) => {
          const fixed = [
            ...taps.map((row) => `t${row} BOTH 9 ${row} ${row % 2 ? 'FS' : 'N'} FIXED`),
            ...(hasMacro ? ['m ROM 14.5 1.25 N FIXED + HALO 30 0 0 10'] : []),
          ];
          const def = read(
            defOf([...fixed, ...cells.map(([master, x, y, turn], i) => `c${i} ${master} ${x / 2} ${y / 2} ${turn}`)], {
              rows: 4,
              sites: 22,
            }),
          );
          let result;
          try {
            result = finish(legalize(inputOf(def.design), { ...OPTIONS, ...chosen }));
          } catch (error) {
            return void expect(error).toBeInstanceOf(InputError);
          }
          const { design } = read(writeDef(def, { ...result, cells: library.cells, fixedLayer: 'M1' }));
          const wiring = new Map(
            [...result.access].map(([index, choice]) => [def.design.instances[index].name, choice.wiring]),
          );
          const { violations, conflicts, accessConflicts } = judge(design, { wiring });
          expect(violations.listed).toEqual([]);
          expect(
            [...conflicts.listed, ...accessConflicts.listed].filter(
              ({ instances }) => !instances.some((name) => result.reasons.has(name)),
            ),
          ).toEqual([]);
          expect(design.instances.slice(0, fixed.length)).toEqual(def.design.instances.slice(0, fixed.length));
          solved++;
        },
      ),
      { numRuns: runs(80, 400) },
    );
    expect(solved).toBeGreaterThan(runs(60, 300));
  });
});
