export { analyse } from './analyse.ts';
export { mayStitch } from './export-guard.ts';
export { renderLibrary, verifyOutputs } from './render.ts';
export { designAccessJson } from './report/access-json.ts';
export { summarise } from './summary.ts';
export { prepareLibrary } from './tool.ts';
export type { PrepareResult } from './tool.ts';
export { resultsOf } from './workbench/results.ts';
