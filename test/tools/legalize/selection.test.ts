import { describe, expect, it } from 'vitest';
import { fromNm } from '../../../src-main/base/units.ts';
import type { Place } from '../../../src-main/db/moves.ts';
import { legalizeSelection } from '../../../src-main/tools/legalize/workbench/selection.ts';
import type { Scope } from '../../../src-main/tools/legalize/workbench/selection.ts';
import { defOf, LEF } from '../../support/designs.ts';
import { folderWith, TECH } from '../../support/files.ts';
import { after, at, opened } from '../../support/working.ts';

const OPTIMAL = { method: 'optimal', minimal: false } as const;

async function run(def: string, scope: Scope, given: [number, Place][] = []) {
  const path = folderWith({ 'tech.lef': TECH, 'cells.lef': LEF, 'in.def': def });
  const { input, judge } = await opened({ lef: [path('tech.lef'), path('cells.lef')] }, path('in.def'));
  const result = await legalizeSelection(input, new Map(given), scope, OPTIMAL, {});
  const { violations, conflicts } = judge(after(new Map(given), result.moves));
  return { ...result, moved: result.moves.map(([index]) => index), left: [violations.count, conflicts.count] };
}

describe('legalising a selection', () => {
  const pairs = defOf(['a BOTH 0 0 N', 'b BOTH 3 0 N', 'c BOTH 0 1 FS', 'd BOTH 3 1 FS'], { rows: 2 });

  it('clears the chosen row and no other', async () => {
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
});
