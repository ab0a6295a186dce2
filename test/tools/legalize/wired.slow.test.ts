// The legaliser on seeded random dies with straps, kept wires and implants, judged by the checker.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range } from '../../../src-main/base/collections.ts';
import { InputError } from '../../../src-main/base/errors.ts';
import { checkPlacement } from '../../../src-main/check/placement/index.ts';
import { readDef } from '../../../src-main/formats/def/read.ts';
import { withRouting } from '../../../src-main/formats/def/routing.ts';
import { Jobs } from '../../../src-main/runtime/jobs/jobs.ts';
import { loadLibrary } from '../../../src-main/runtime/library/load.ts';
import { legalize } from '../../../src-main/tools/legalize/engine/index.ts';
import { engineInput } from '../../../src-main/tools/legalize/engine/input.ts';
import { writtenDesign } from '../../../src-main/tools/legalize/outputs.ts';
import { analyse } from '../../../src-main/tools/prepare/analyse.ts';
import { coloredLibrary } from '../../../src-main/tools/prepare/design-masters.ts';
import { defOf, flavoured, IMPLANT_TECH, LINK, MASTERS, rail, supplies } from '../../support/designs.ts';
import { cellLef, source } from '../../support/files.ts';
import { runs } from '../../support/runs.ts';

const [ROWS, SITES] = [3, 22];
const WIDTHS = { BOTH: 3, LEFT: 3, LINK: 3, THIN: 1, FILL1: 1, FILL2: 2 };
const PLAIN = ['BOTH', 'BOTH', 'LEFT', 'LINK', 'LINK', 'THIN'];
const IMPLANTED = ['BOTH', 'BOTH', 'LEFT', 'THIN'];

const LEFS = {
  metal: cellLef(LINK, ...['BOTH', 'LEFT', 'THIN', 'FILL1', 'FILL2'].map((name) => MASTERS[name])),
  implants: cellLef(
    ...['BOTH', 'LEFT', 'THIN', 'FILL1'].flatMap((name) => ['H', 'L'].map((vt) => flavoured(name, vt))),
  ),
  'implants without fillers': cellLef(
    ...['BOTH', 'LEFT', 'THIN'].flatMap((name) => ['H', 'L'].map((vt) => flavoured(name, vt))),
  ),
};

const [site, row] = [fc.nat(SITES - 1), fc.nat(ROWS - 1)];
const wires = (most) =>
  fc.array(fc.tuple(site, fc.integer({ min: 1, max: 4 }), row, fc.constantFrom(72, 216)), { maxLength: most });

const dies = fc.record({
  rows: fc.array(
    fc.array(
      fc.record({ kind: fc.nat(5), gap: fc.constantFrom(0, 0, 0, 0, 2, 4), swap: fc.nat(3), flip: fc.boolean() }),
      { maxLength: 7, size: 'max' },
    ),
    { minLength: ROWS, maxLength: ROWS },
  ),
  isFilled: fc.boolean(),
  /** How far the rails' wiring runs. */
  fed: fc.constantFrom(0, 0, 1, 12, SITES, SITES, SITES),
  stubs: fc.array(site, { maxLength: 8, size: 'max' }),
  straps: wires(3),
  routed: wires(5),
  fixed: wires(1),
});

const options = fc.record({
  method: fc.constantFrom('optimal', 'optimal', 'greedy'),
  grow: fc.constantFrom(false, false, true),
  minimal: fc.boolean(),
  access: fc.constantFrom(false, false, true),
  variants: fc.constant(false),
});

/** With `jolt`, each cell is that many sites and half rows from its legal place. */
function textOf(
  { rows, isFilled, fed, stubs, straps, routed, fixed },
  kind,
  jolt: (cell: number) => number[] = () => [0, 0],
) {
  const cells: string[] = [];
  /** By row and site, the master there, fillers aside. */
  const taken = rows.map(() => new Array(SITES));
  rows.forEach((own, y) => {
    let [x, suffix] = [0, kind === 'metal' ? '' : '_L'];
    const put = (name, flip, [dx, dy]) => {
      const facing = y % 2 ? (flip ? 'S' : 'FS') : flip ? 'FN' : 'N';
      cells.push(`c${cells.length} ${name}${suffix} ${x + dx} ${y + dy / 2} ${facing}`);
      x += WIDTHS[name];
    };
    const fillTo = (end) => {
      while (x < end && isFilled && kind !== 'implants without fillers') put('FILL1', false, [0, 0]);
      x = end;
    };
    for (const { kind: which, gap, swap, flip } of own) {
      const names = kind === 'metal' ? PLAIN : IMPLANTED;
      const name = names[which % names.length];
      if (x + gap + WIDTHS[name] > SITES) break;
      fillTo(x + gap);
      if (suffix && swap === 0 && name !== 'THIN') suffix = suffix === '_L' ? '_H' : '_L';
      taken[y].fill(name, x, x + WIDTHS[name]);
      put(name, flip, jolt(cells.length));
    }
    fillTo(SITES);
  });
  const path = ([x, length, y, height]) => `( ${48 * x + 24} ${288 * y + height} ) ( ${48 * (x + length) + 24} * )`;
  // The wiring lies beside the cells that it would short.
  const isClear = ([x, length, y]) => !taken[y].slice(x, x + length + 1).includes('LINK');
  [straps, routed, fixed] = [straps, routed, fixed].map((all) => all.filter(isClear));
  stubs = stubs.filter((x) => !taken[0][x]);
  const rails = (parity) => range(fed ? ROWS + 1 : 0).map((border) => (border % 2 === parity ? rail(border, fed) : ''));
  const ground = [...rails(0), ...stubs.map((x) => `+ ROUTED M1 24 ( ${48 * x + 24} 0 ) ( * 70 ) `)].join('');
  const power = [...rails(1), ...straps.map((strap) => `+ ROUTED M2 24 ${path(strap)} `)].join('');
  const nets = [
    ...routed.map((wire) => `+ ROUTED M2 ${path(wire)}`),
    ...fixed.map((wire) => `+ FIXED M2 ${path(wire)}`),
  ];
  return defOf(cells, { rows: ROWS, sites: SITES, nets, after: supplies(ground, power) });
}

describe.each(Object.keys(LEFS))('with %s', async (kind) => {
  const loaded = loadLibrary({ lef: [source(IMPLANT_TECH), source(LEFS[kind])], gds: [], rules: 'auto' });
  const jobs = new Jobs({ workers: 1 });
  const preparation = await analyse(loaded, { isChosen: () => true }, jobs).finally(() => jobs.close());
  const [library, { rules }] = [coloredLibrary(loaded.library, preparation), loaded.deck];

  function run(text, chosen) {
    const def = withRouting(readDef(source(text), library), library);
    const work = legalize(engineInput(def.design, preparation, library.technology), chosen);
    let step;
    while (!(step = work.next()).done);
    const result = step.value;
    const { design, stripped } = writtenDesign(def, result, library, rules);
    const wiring = new Map(
      [...result.access].map(([index, choice]) => [def.design.instances[index].name, choice.wiring]),
    );
    const [before, after] = [
      checkPlacement(def.design, library, rules),
      checkPlacement(design, library, rules, { wiring }),
    ];
    const isNew = ({ rule, where, instances }) =>
      !before.violations.listed.some(
        (old) =>
          old.rule === rule &&
          (`${old.where}` === `${where}` || old.instances.some((name) => instances.includes(name))),
      );
    const hasReason = ({ instances }) => instances.some((name) => result.reasons.has(name));
    return { def, result, stripped, before, after, hasReason, added: after.violations.listed.filter(isNew) };
  }

  it('a legal placement gets no violation that it did not have, and keeps its fixed wiring', () => {
    let [moved, cleared] = [0, 0];
    fc.assert(
      fc.property(dies, options, (die, chosen) => {
        const { def, result, stripped, before, after, added, hasReason } = run(textOf(die, kind), chosen);
        // To mend a violation, or to grow, it may have to make another, and then says so.
        const mayTrade = chosen.grow || before.violations.listed.some(({ instances }) => instances.length > 0);
        expect(added.filter((violation) => !(mayTrade && hasReason(violation)))).toEqual([]);
        expect([...after.conflicts.listed, ...after.accessConflicts.listed].filter((one) => !hasReason(one))).toEqual(
          [],
        );
        expect([...stripped].filter((net) => def.fixedNets.has(net))).toEqual([]);
        moved += Number(!mayTrade && result.instances.some((one, i) => one !== def.design.instances[i]));
        cleared += Number(before.conflicts.count > 0 && after.conflicts.count === 0);
      }),
      { numRuns: runs(30, 60) },
    );
    expect(Math.min(moved, cleared)).toBeGreaterThan(runs(2, 5));
  });

  it('a heap of cells gets none that the legaliser gives no reason for', () => {
    const jolts = fc.array(fc.tuple(fc.constantFrom(0, 0.5, -2, 3), fc.constantFrom(0, 0, 1, -1)), {
      minLength: 7,
      maxLength: 7,
    });
    let solved = 0;
    fc.assert(
      fc.property(dies, jolts, options, (die, offsets, chosen) => {
        try {
          const { added, hasReason } = run(
            textOf(die, kind, (i) => offsets[i % 7]),
            chosen,
          );
          expect(added.filter((violation) => !hasReason(violation))).toEqual([]);
          solved += Number(added.length === 0);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      }),
      { numRuns: runs(8, 20) },
    );
    expect(solved).toBeGreaterThan(runs(3, 8));
  });
});
