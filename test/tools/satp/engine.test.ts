import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range, sum } from '../../../src-main/base/collections.ts';
import { PER_NM } from '../../../src-main/base/units.ts';
import { touches } from '../../../src-main/geometry/rect.ts';
import { intersect, subtract } from '../../../src-main/geometry/region.ts';
import { loadHighs } from '../../../src-main/solve/milp/highs.ts';
import { checkSatp } from '../../../src-main/tools/satp/check/index.ts';
import { planSatp, solveMandrel } from '../../../src-main/tools/satp/engine/index.ts';
import { OFF, TileProgram, Tiling } from '../../../src-main/tools/satp/engine/program.ts';

const rulesOf = (tile) => ({
  inner: tile,
  outer: tile,
  core: { width: tile, space: 3 * tile },
  trim: { width: tile, space: tile },
  overlay: tile,
  beta: 1,
});

describe('a cross-section', () => {
  /** Tiles -2 to 14, with room for mandrel on 0 to 12. */
  function solve(tiles) {
    const tiling = new Tiling(
      range(18).map((x) => x - 2),
      [0, 1],
    );
    const features = tiles.map((x) => ({ rects: [[x, 0, x + 1, 1]] }));
    const plan = solveMandrel({ features, tiling, room: [0, 0, 13, 1] }, rulesOf(1), true);
    const tilesOf = (region) => region?.flatMap(([x0, , x1]) => range(x1 - x0).map((k) => x0 + k));
    return { status: plan.status, core: tilesOf(plan.core), trim: tilesOf(plan.trim) };
  }

  it('prints three lines from the middle one, and two from a dummy', () => {
    expect(solve([4, 6, 8])).toEqual({ status: 'optimal', core: [6], trim: [] });
    expect(solve([4, 8])).toEqual({ status: 'optimal', core: [6], trim: [6] });
  });

  it('costs what brute force finds', () => {
    const cores = range(2 ** 13)
      .map((bits) => range(13).filter((x) => (bits >> x) & 1))
      .filter((core) => core.every((x, i) => i === 0 || x - core[i - 1] === 1 || x - core[i - 1] > 3));
    const costOf = (tiles, core) => {
      const away = (x) => Math.min(...core.map((m) => Math.abs(m - x)));
      const prints = (x) => away(x) === 0 || away(x) === 2;
      const beside = new Set(tiles.flatMap((x) => [x - 1, x + 1]));
      return tiles.every(prints) ? tiles.filter((x) => !away(x)).length + [...beside].filter(prints).length : Infinity;
    };
    fc.assert(
      fc.property(fc.subarray(range(13), { minLength: 1 }), (some) => {
        const tiles = some.filter((x) => !some.includes(x - 1));
        const least = Math.min(...cores.map((core) => costOf(tiles, core)));
        const { status, core } = solve(tiles);
        expect(status).toBe(least === Infinity ? 'infeasible' : 'optimal');
        if (core) expect(costOf(tiles, core)).toBe(least);
      }),
    );
  });
});

describe('a sheet', () => {
  const TILE = 10 * PER_NM;
  const rules = rulesOf(TILE);
  const box = (...tiles) => tiles.map((value) => value * TILE);
  const sheetOf = (rects, masks?) => ({ name: '', bounds: rects[0], rects, masks });
  const shapesOf = (rects, { core, trim }) => ({
    core,
    trim,
    mask1: intersect(rects, core),
    mask2: subtract(rects, core),
  });
  const plan = (rects, changes = {}, masks = []) =>
    planSatp(
      rects.map((rect, i) => ({ rects: [rect], mask: masks[i] })),
      { ...rules, ...changes },
    );
  const three = [box(0, 0, 1, 4), box(2, 0, 3, 4), box(4, 0, 5, 4)];

  it('gets masks that pass the check, on even tiles and on uneven ones', () => {
    const wire = fc
      .tuple(fc.nat(3), fc.nat(4), fc.integer({ min: 1, max: 4 }), fc.boolean())
      .map(([x, y, length, upright]) =>
        upright ? box(2 * x, y, 2 * x + 1, y + length) : box(y, x, y + length, x + 1),
      );
    let decomposed = 0;
    fc.assert(
      fc.property(
        fc.array(wire, { minLength: 1, maxLength: 4 }),
        fc.constantFrom(1, 2),
        fc.boolean(),
        (all, size, even) => {
          const rects = all.filter((rect, i) => !all.slice(0, i).some((other) => touches(rect, other)));
          const changes = {
            trim: { width: size * TILE, space: size * TILE },
            ...(even ? { tile: TILE } : { overlay: 1200 }),
          };
          const result = plan(rects, changes);
          if (!('core' in result)) return;
          decomposed++;
          expect(checkSatp(sheetOf(rects), shapesOf(rects, result), { ...rules, ...changes }).violations).toEqual([]);
        },
      ),
      { numRuns: 20 },
    );
    expect(decomposed).toBeGreaterThan(8);
  });

  it('keeps given masks, and says what it cannot do', () => {
    expect(shapesOf(three, plan(three)).mask1).toEqual([three[1]]);
    expect(shapesOf(three, plan(three, {}, [1])).mask1).toEqual([three[0]]);
    expect(plan(three, {}, [2, 2, 2]).status).toBe('infeasible');
    expect(plan([box(0, 0, 3, 4)], {}, [2]).status).toBe('infeasible');
    expect(plan([box(0, 0, 900, 900)], { tile: TILE }).status).toBe('too large');
  });

  it('is checked in a way that can fail', () => {
    const good = shapesOf(three, {
      core: [three[1]],
      trim: subtract([box(0, -2, 5, 6)], [box(0, -1, 5, 5)]).concat(
        [0, 4].flatMap((x) => [box(x, -1, x + 1, 0), box(x, 4, x + 1, 5)]),
      ),
    });
    const violations = (shapes, changes = {}, masks?) =>
      checkSatp(sheetOf(three, masks), { ...good, ...shapes }, { ...rules, ...changes }).violations.map((v) => v.rule);
    expect(checkSatp(sheetOf(three), good, rules)).toMatchObject({
      violations: [],
      figures: { undecomposed: 0, mandrelArea: 400, spacerArea: 800, touchedArea: 400 },
    });
    expect(violations({ trim: [] })).toContain('extra metal');
    expect(violations({ trim: [...good.trim, box(0, 1, 1, 2)] })).toContain('lost metal');
    expect(violations({ mask1: good.mask2, mask2: good.mask1 })).toContain('label');
    expect(violations({}, {}, [1, 0, 0])).toEqual(['given mask']);
    expect(violations({}, { core: { width: 2 * TILE, space: TILE } })).toEqual(['core width']);
    expect(violations({}, { trim: { width: TILE, space: 20 * TILE } })).toContain('trim space');
    expect(violations({ markers: [three[0]] })).toEqual(['marker']);
    expect(checkSatp(sheetOf(three), {}, rules).violations).toHaveLength(1);
    expect(checkSatp(sheetOf(three), { markers: [three[0]] }, rules).marked).toHaveLength(1);
  });
});

it('lets HiGHS go on where the work has run out, with the rules across corners', async () => {
  const program = new TileProgram(new Tiling(range(4), range(4)));
  const mask = range(9).map((tile) => (tile === 4 ? OFF : program.milp.binary()));
  program.obey(mask, { width: 1, space: 2 });
  for (const corner of [0, 8]) program.require([mask[corner]]);
  program.milp.objective = mask.filter((variable) => variable !== OFF).map((variable) => [1, variable]);
  expect(program.solve(-1).status).toBe('unknown');
  const { status, values } = program.solve(-1, await loadHighs());
  // The two corners are too close to stay apart, so they are joined round the middle.
  expect([status, Math.round(sum(values))]).toEqual(['optimal', 5]);
});
