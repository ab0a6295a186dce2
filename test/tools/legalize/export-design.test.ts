import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import type { Place } from '../../../src-main/db/moves.ts';
import { contentOf } from '../../../src-main/formats/source.ts';
import { readSource } from '../../../src-main/runtime/read-source.ts';
import { addDesign } from '../../../src-main/store/designs.ts';
import { legalizeSelection } from '../../../src-main/tools/legalize/workbench/selection.ts';
import { call } from '../../support/call.ts';
import { cellsIn, defOf, LEF } from '../../support/designs.ts';
import { inLibrary, storeEdits } from '../../support/edits.ts';
import { folderWith, sidewall, TECH } from '../../support/files.ts';
import { DESIGNS } from '../../support/libraries.ts';
import { withShared } from '../../support/outside.ts';
import { at, opened } from '../../support/working.ts';

async function stored(files: object, def: string) {
  const path = folderWith();
  const [library, out, design] = [path('cells.swlib'), path('out'), 'top.def'];
  await call('import', { ...files, library });
  inLibrary(library, (file) => addDesign(file, { ...readSource(def), name: design }));
  const exported = async (places: Iterable<readonly [number, Place | null]> = []) => {
    storeEdits(library, places, `design:${design}`);
    const report = await call('export', { library, design, out, jobs: 1 });
    const gds = report.layers ? [path('out/design.gds')] : [];
    const written = { lef: [path('out/tech.lef'), path('out/cells.lef')], gds, def: path('out/design.def') };
    const { passed } = await call('check', { ...written, allowNative: true });
    const text = readFileSync(written.def, 'latin1');
    return { report, passed, text, cells: cellsIn(text), html: readFileSync(path('out/report.html'), 'utf8') };
  };
  return { library, out, exported };
}

function small(def: string) {
  const path = folderWith({ 'tech.lef': TECH, 'cells.lef': LEF, 'in.def': def });
  return stored({ lef: [path('tech.lef'), path('cells.lef')] }, path('in.def'));
}

describe('exporting a stored design', () => {
  it('leaves an unchanged one as it is, and says why its conflicts stay', async () => {
    const def = defOf(['a BOTH 0 0 N', 'b BOTH 3 0 N', 'd DECAP 6 0 N', 't TAP 9 0 N', 'f FILL1 10 0 N']);
    const { report, text, html } = await (await small(def)).exported([[0, at(0, 0, { locked: true })]]);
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
    const { report, cells } = await (await small(def)).exported([[0, at(2, 1)]]);
    expect(cells.slice(0, 6)).toEqual(['a SAFE 2 1 FS', 'f FILL2 3 0 N', 'g FILL1 5 0 N', 'h FILL2 0 1 FS', ...far]);
    expect(cells.slice(6).map((cell) => cell.replace(/^\S+ /, ''))).toEqual(['DECAP 0 0 N', 'FILL1 5 1 FS']);
    expect(report).toMatchObject({ moved: 1, fillers: { lifted: 2, added: 2, unfilledSites: 0 } });
  });

  it('replaces a lifted filler that has a conflict, and keeps one that has none', async () => {
    const def = defOf(['a BOTH 0 0 N', 'd DECAP 3 0 N', 't TAP 6 0 N', 'f FILL2 7 0 N'], { sites: 9 });
    const lifted = { lifted: true } as const;
    const { cells, passed } = await (
      await small(def)
    ).exported([
      [1, at(3, 0, lifted)],
      [3, at(7, 0, lifted)],
    ]);
    expect([passed, cells.includes('f FILL2 7 0 N'), cells.join().includes('DECAP')]).toEqual([true, true, false]);
  });

  it('drops the wiring of the nets whose pins moved', async () => {
    const nets = ['( a A ) + ROUTED M2 ( 0 120 ) ( 90 * )', '( b A ) + ROUTED M2 ( 0 168 ) ( 90 * )'];
    const { report, text } = await (
      await small(defOf(['a SAFE 0 0 N', 'b SAFE 3 0 N'], { nets }))
    ).exported([[1, at(5)]]);
    expect([report.netsUnrouted, text.match(/ROUTED M2 \( 0 \d+/g)]).toEqual([1, ['ROUTED M2 ( 0 120']]);
  });

  it.each([
    ['overlaps', 'b SAFE 3 0 N', at(2)],
    ['is off its sites', 'b SAFE 3 0 N', at(3.3125)],
    ['is fixed, and was moved onto another', 'b SAFE 3 0 N FIXED', at(2)],
  ])('fails one in which a cell %s', async (_, cell, place) => {
    const { exported } = await small(defOf(['a SAFE 0 0 N FIXED', cell]));
    const { report } = await exported([[1, place]]);
    expect([report.verdict, report.violations[0].instances.at(-1)]).toEqual(['failed', 'b']);
  });

  it('is on the command line', async () => {
    const { library, out } = await small(defOf(['a SAFE 0 0 N']));
    const run = (...args: string[]) => sidewall('export', '--library', library, '--out', out, '--design', ...args);
    expect(run('top.def')).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Clean: .*\nExported top/) });
    expect(run('other')).toMatchObject({ status: 2, stderr: expect.stringContaining('It has top.def') });
    expect(run('top.def', '--promote')).toMatchObject({ status: 2, stderr: expect.stringContaining('--promote') });
  });
});

/** Exports a design as it came, with one row legalised, and with all of it. */
async function legaliseInSteps(files: object, def: string) {
  const { exported } = await stored(files, def);
  const { input, design, judge } = await opened(files, def);
  expect((await exported()).text).toBe(contentOf(readSource(def)).toString('latin1'));
  const [name] = judge(new Map()).conflicts.listed[0].instances;
  const rows = [design.instances.find((instance) => instance.name === name)!.y];
  const options = { method: 'optimal', minimal: false } as const;

  const first = await legalizeSelection(input, new Map(), { rows }, options, {});
  const { report } = await exported(first.moves);
  expect(report.after.conflicts).toBeLessThan(report.before.conflicts);
  const rest = await legalizeSelection(input, new Map(first.moves as [number, Place][]), 'all', options, {});
  const last = await exported(rest.moves);
  expect(last.report).toMatchObject({ after: { conflicts: 0 }, fillers: { unfilledSites: 0 } });
  // What is left lies in the wiring that came with the design.
  expect(last.report.violations.filter(({ nets }) => !nets?.length)).toEqual([]);
  expect(last.report.after.violations).toBeLessThanOrEqual(last.report.before.violations);
  return last.report;
}

it('exports the demo design clean once it is legalised', async () => {
  const def = fileURLToPath(new URL('../../../resources/demo/design.def', import.meta.url));
  expect((await legaliseInSteps({ demo: true }, def)).run.outputs.join()).toContain('design.gds');
});

withShared('exporting a real design', () => {
  it.each(['asap7/gcd_routed', 'nangate45/gcd_routed'])('refills %s', async (name) => {
    const { lef, def } = DESIGNS[name];
    const { fillers, netsUnrouted } = await legaliseInSteps({ lef }, def);
    expect(Math.min(fillers.lifted, fillers.added, netsUnrouted)).toBeGreaterThan(0);
  });
});
