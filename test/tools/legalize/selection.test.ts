import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { mostCommon } from '../../../src-main/base/collections.ts';
import { fromNm } from '../../../src-main/base/units.ts';
import { isFiller } from '../../../src-main/db/design.ts';
import type { Place } from '../../../src-main/db/moves.ts';
import { legalizeSelection } from '../../../src-main/tools/legalize/workbench/selection.ts';
import type { Scope } from '../../../src-main/tools/legalize/workbench/selection.ts';
import { defOf, LEF } from '../../support/designs.ts';
import { folderWith, TECH } from '../../support/files.ts';
import { DESIGNS } from '../../support/libraries.ts';
import { withShared } from '../../support/outside.ts';
import { after, at, opened } from '../../support/working.ts';

const OPTIMAL = { method: 'optimal', minimal: false } as const;

async function run(def: string, scope: Scope, given: [number, Place][] = []) {
  const path = folderWith({ 'tech.lef': TECH, 'cells.lef': LEF, 'in.def': def });
  const { input, judge } = await opened({ lef: [path('tech.lef'), path('cells.lef')] }, path('in.def'));
  const result = await legalizeSelection(input, new Map(given), scope, OPTIMAL, {});
  const { violations, conflicts } = judge(after(new Map(given), result.moves));
  return { ...result, moved: result.moves.map(([index]) => index), left: [violations.count, conflicts.count] };
}

describe('legalising a part', () => {
  const pairs = defOf(['a BOTH 0 0 N', 'b BOTH 3 0 N', 'c BOTH 0 1 FS', 'd BOTH 3 1 FS'], { rows: 2 });

  it('mends the chosen row and no other', async () => {
    expect(await run(pairs, { rows: [0] })).toMatchObject({ moves: [[1, at(4)]], left: [0, 1], reasons: [] });
  });

  it('moves only the selection, and nothing that is locked', async () => {
    expect((await run(pairs, { instances: [3] })).moved).toEqual([3]);
    const locked = await run(
      pairs,
      'all',
      [0, 1].map((i) => [i, at(3 * i, 0, { locked: true })]),
    );
    expect(locked).toMatchObject({ moved: [3], left: [0, 1] });
    expect(locked.reasons).toEqual([0, 1].map((i) => [i, 'is locked']));
  });

  it('resolves an overlap, and says null for a cell that is back at its place', async () => {
    const def = defOf(['a SAFE 0 0 N', 'b SAFE 3 0 N'], { sites: 6 });
    expect(await run(def, { instances: [1] }, [[1, at(2)]])).toMatchObject({ moves: [[1, null]], left: [0, 0] });
  });

  it('sends a cell to another row when its own is too full', async () => {
    const { moves, left } = await run(defOf(['a BOTH 0 0 N', 'b BOTH 3 0 N'], { rows: 2, sites: 6 }), { rows: [0] });
    expect(moves.map(([, place]) => place?.y)).toEqual([fromNm(288)]);
    expect(left).toEqual([0, 0]);
  });

  it('lifts the fillers in the way, and brings back those that are not', async () => {
    const def = defOf(['a BOTH 0 0 N', 'b BOTH 3 0 N', 'f FILL1 6 0 N', 'g FILL2 7 0 N'], { sites: 9 });
    const { moves } = await run(def, { rows: [0] }, [[3, at(7, 0, { lifted: true })]]);
    expect(moves).toEqual([
      [1, at(4)],
      [2, at(6, 0, { lifted: true })],
      [3, null],
    ]);
  });

  it('says so when there is no room', async () => {
    const def = defOf(['a SAFE 0 0 N', 'b SAFE 3 0 N'], { sites: 6 });
    const failure = run(def, { instances: [1] }, [[0, at(1)]]);
    await expect(failure).rejects.toThrow(/no legal place for b .*\nLegalise more rows/);
  });

  it('cleans the demo design, and can be stopped', async () => {
    const def = fileURLToPath(new URL('../../../resources/demo/design.def', import.meta.url));
    const { input, judge } = await opened({ demo: true }, def);
    const { moves } = await legalizeSelection(input, new Map(), 'all', OPTIMAL, {});
    expect(judge(new Map()).conflicts.count).toBeGreaterThan(0);
    expect(judge(after(new Map(), moves))).toMatchObject({ violations: { count: 0 }, conflicts: { count: 0 } });
    const stopped = legalizeSelection(input, new Map(), 'all', OPTIMAL, {
      signal: AbortSignal.abort(new Error('stop')),
    });
    await expect(stopped).rejects.toThrow('stop');
  });
});

withShared('legalising a part of a real design', () => {
  it('clears the worst row of a large, filled design', async () => {
    const { lef, def } = DESIGNS['asap7/nvdla_a_routed'];
    const { input, design, cells, judge } = await opened({ lef }, def);
    const byName = new Map(design.instances.map((instance) => [instance.name, instance]));
    const before = judge(new Map()).conflicts;
    const rows = before.listed.map(({ instances }) => byName.get(instances[0])!.y);
    const y = mostCommon(rows)!;
    const { moves, reasons } = await legalizeSelection(input, new Map(), { rows: [y] }, OPTIMAL, {});
    const real = moves.map(([index]) => design.instances[index]).filter(({ master }) => !isFiller(cells[master]));
    expect(new Set(real.map((instance) => instance.y))).toEqual(new Set([y]));
    expect(reasons).toEqual([]);
    const { violations, conflicts } = judge(after(new Map(), moves));
    expect(violations.count).toBe(judge(new Map()).violations.count);
    expect(conflicts.count).toBeLessThanOrEqual(before.count - rows.filter((row) => row === y).length);
  });
});
