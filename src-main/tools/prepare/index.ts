export { analyse } from './analyse.ts';
export { mayStitch, renderLibrary, verifyOutputs } from './outputs.ts';
export { designAccessJson } from './report/tables.ts';
export { summarise } from './summary.ts';
export { prepareAndWrite } from './tool.ts';
export type { PrepareResult } from './tool.ts';
export { resultsOf } from './workbench/results.ts';
