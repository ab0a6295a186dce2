// A design that a library keeps, and its export.
import { copyFileSync, readFileSync } from 'node:fs';
import { expect } from 'vitest';
import type { Place } from '../../src-main/db/moves.ts';
import { contentOf } from '../../src-main/formats/source.ts';
import { readSource } from '../../src-main/runtime/read-source.ts';
import { addDesign } from '../../src-main/store/designs.ts';
import { legalizeSelection } from '../../src-main/tools/legalize/workbench/selection.ts';
import { call } from './call.ts';
import { cellsIn, LEF } from './designs.ts';
import { inLibrary, storeEdits } from './edits.ts';
import { folderWith, TECH } from './files.ts';
import { opened } from './working.ts';

/** `cache` is a library whose stored results save colouring the cells again. */
export async function stored(files: object, def: string, cache?: string) {
  const path = folderWith();
  const [library, out, design] = [path('cells.swlib'), path('out'), 'top.def'];
  if (cache) copyFileSync(cache, library);
  await call('import', { ...files, library });
  inLibrary(library, (file) => addDesign(file, { ...readSource(def), name: design }));
  const exported = async (places: Iterable<readonly [number, Place | null]> = []) => {
    storeEdits(library, places, `design:${design}`);
    const report = await call('export', { library, design, out, jobs: 1 });
    const gds = report.layers ? [path('out/design.gds')] : [];
    const written = { lef: [path('out/tech.lef'), path('out/cells.lef')], gds, def: path('out/design.def') };
    const passes = async () => (await call('check', { ...written, allowNative: true })).passed;
    const text = readFileSync(written.def, 'latin1');
    return { report, passes, text, cells: cellsIn(text), html: readFileSync(path('out/report.html'), 'utf8') };
  };
  return { library, out, exported };
}

export function storedSmall(def: string) {
  const path = folderWith({ 'tech.lef': TECH, 'cells.lef': LEF, 'in.def': def });
  return stored({ lef: [path('tech.lef'), path('cells.lef')] }, path('in.def'));
}

/** Exports a design as it came, with one row legalised, and with all of it. */
export async function legaliseInSteps(files: object, def: string, cache?: string) {
  const { library, exported } = await stored(files, def, cache);
  expect((await exported()).text).toBe(contentOf(readSource(def)).toString('latin1'));
  const { input, design, judge } = await opened(files, def, library);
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
