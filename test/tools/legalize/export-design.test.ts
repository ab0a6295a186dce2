import { describe, expect, it } from 'vitest';
import { defOf } from '../../support/designs.ts';
import { storedSmall } from '../../support/stored-design.ts';
import { at } from '../../support/working.ts';

describe('exporting a stored design', () => {
  it('leaves an unchanged one as it is, and says why its conflicts stay', async () => {
    const def = defOf(['a BOTH 0 0 N', 'b BOTH 3 0 N', 'd DECAP 6 0 N', 't TAP 9 0 N', 'f FILL1 10 0 N']);
    const { report, text, html } = await (await storedSmall(def)).exported([[0, at(0, 0, { locked: true })]]);
    expect(text).toBe(def);
    expect(report).toMatchObject({ method: 'none', moved: 0, before: { conflicts: 2 }, after: { conflicts: 2 } });
    expect(report.conflicts.map(({ reason }) => reason)).toEqual(
      Array(2).fill(expect.stringContaining('an export moves no cell')),
    );
    expect(html).not.toMatch(/Legalisation of|method (optimal|none)/);
  });

  it('refills where a cell went and where it came from, and nowhere else', async () => {
    const far = ['c BOTH 0 2 N', 'd DECAP 3 2 N'];
    const def = defOf(
      ['a SAFE 0 0 N', 'f FILL2 3 0 N', 'g FILL1 5 0 N', 'h FILL2 0 1 FS', 'i FILL2 2 1 FS', 'j FILL2 4 1 FS', ...far],
      { rows: 3, sites: 6 },
    );
    const { report, cells } = await (await storedSmall(def)).exported([[0, at(2, 1)]]);
    expect(cells.slice(0, 6)).toEqual(['a SAFE 2 1 FS', 'f FILL2 3 0 N', 'g FILL1 5 0 N', 'h FILL2 0 1 FS', ...far]);
    expect(cells.slice(6).map((cell) => cell.replace(/^\S+ /, ''))).toEqual(['DECAP 0 0 N', 'FILL1 5 1 FS']);
    expect(report).toMatchObject({ moved: 1, fillers: { lifted: 2, added: 2, unfilledSites: 0 } });
  });

  it('replaces a lifted filler that has a conflict, and keeps one that has none', async () => {
    const def = defOf(['a BOTH 0 0 N', 'd DECAP 3 0 N', 't TAP 6 0 N', 'f FILL2 7 0 N'], { sites: 9 });
    const lifted = { lifted: true } as const;
    const { cells, passes } = await (
      await storedSmall(def)
    ).exported([
      [1, at(3, 0, lifted)],
      [3, at(7, 0, lifted)],
    ]);
    expect([await passes(), cells.includes('f FILL2 7 0 N'), cells.join().includes('DECAP')]).toEqual([
      true,
      true,
      false,
    ]);
  });

  it('drops the wiring of the nets whose pins moved', async () => {
    const nets = ['( a A ) + ROUTED M2 ( 0 120 ) ( 90 * )', '( b A ) + ROUTED M2 ( 0 168 ) ( 90 * )'];
    const { report, text } = await (
      await storedSmall(defOf(['a SAFE 0 0 N', 'b SAFE 3 0 N'], { nets }))
    ).exported([[1, at(5)]]);
    expect([report.netsUnrouted, text.match(/ROUTED M2 \( 0 \d+/g)]).toEqual([1, ['ROUTED M2 ( 0 120']]);
  });

  it.each([
    ['overlaps', 'b SAFE 3 0 N', at(2)],
    ['is off its sites', 'b SAFE 3 0 N', at(3.3125)],
    ['is fixed, and was moved onto another', 'b SAFE 3 0 N FIXED', at(2)],
  ])('fails one in which a cell %s', async (_, cell, place) => {
    const { exported } = await storedSmall(defOf(['a SAFE 0 0 N FIXED', cell]));
    const { report } = await exported([[1, place]]);
    expect([report.verdict, report.violations[0].instances.at(-1)]).toEqual(['failed', 'b']);
  });
});
