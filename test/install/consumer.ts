// Compiled against the installed package, and never run. Each marked line must be a type error.
import * as sidewall from 'sidewall';
import type { CutsArguments, PrepareResult, Progress, RunOptions } from 'sidewall';

const options: RunOptions = { onProgress: ({ stage }: Progress) => stage.length };
const demo = { demo: true, out: 'out' };
const layer = { ...demo, layer: 'M1' };

export const prepared: PrepareResult = await sidewall.prepare({ ...demo, repair: ['cut'], jobs: 1 }, options);
export const valid: number | undefined = prepared.cells[0].access?.valid;
export const cellCount: number = (await sidewall.importLibrary({ demo: true, library: 'a' })).cellCount;
export const outputs: string[] = (await sidewall.importLibrary({ ...demo, library: 'a' })).run.outputs;
export const hpwl: number = (await sidewall.exportDesign({ library: 'a', design: 'b', out: 'c' })).after.hpwl;
export const migrated: boolean = (await sidewall.migrate({ ...demo, tracks: 9 })).cells[0].migrated;
export const passed: boolean = (await sidewall.checkMasks({ gds: ['a'], layer: 'V1', process: 'vias' })).passed;
export const removed: string[] = (await sidewall.diff({ old: 'a', new: 'b' })).removed;
export const conflicts: number | undefined = (await sidewall.vias(layer)).conflicts;
export const text: string = (await sidewall.rules({ demo: true })).text;
export const ebeam: CutsArguments = { ...layer, process: 'ebeam', style: 'end-cutting', spacings: '54,54,41' };
await sidewall.cuts({ ...layer, process: 'dsa', templates: 'set.json', minSpacing: 40 });
await sidewall.vias({ ...layer, masks: 3, hotspots: 'patterns.txt', overlap: true });
await sidewall.decompose({ ...layer, process: 'sadp', method: 'friendly', yieldModel: 'model.json' });
await sidewall.prepare({ ...demo, repair: true });

// @ts-expect-error: no folder for the outputs
await sidewall.prepare({ lef: ['a.lef'] });
// @ts-expect-error: one file, not a list
await sidewall.prepare({ lef: 'a.lef', out: 'out' });
// @ts-expect-error: a misspelt name
await sidewall.prepare({ ...demo, railPolicies: 'same' });
// @ts-expect-error: no such cure
await sidewall.prepare({ ...demo, repair: ['glue'] });
// @ts-expect-error: another command's method
await sidewall.legalize({ ...demo, method: 'joint' });
// @ts-expect-error: no process
await sidewall.cuts(layer);
// @ts-expect-error: another command's process
await sidewall.cuts({ ...layer, process: 'lele' });
// @ts-expect-error: another process's setting
await sidewall.cuts({ ...layer, process: 'dsa', shotLength: 20 });
// @ts-expect-error: another process's method
await sidewall.decompose({ ...layer, process: 'lele', method: 'friendly' });
// @ts-expect-error: a count as text
await sidewall.vias({ ...layer, masks: '2' });
// @ts-expect-error: a misspelt setting
await sidewall.vias({ ...layer, maxGroups: 2 });
// @ts-expect-error: a port as text
await sidewall.serve({ port: '80' });
// @ts-expect-error: no such field
export const absent = prepared.cells[0].colouring;
// @ts-expect-error: a result's fields have types
export const wrong: string = (await sidewall.check({ demo: true })).passed;
