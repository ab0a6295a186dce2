export { analyse } from './analyse.ts';
export { coloredLibrary, colorMasters, mastersIn, ofMastersInUse, requireColors } from './design-masters.ts';
export type { MasterVerdict } from './design-masters.ts';
export { mayStitch, renderLibrary, verifyCells, verifyOutputs } from './outputs.ts';
export { designAccessJson } from './report/tables.ts';
export { summarise } from './summary.ts';
export { prepareAndWrite, preparedOutputs } from './tool.ts';
export type { PrepareResult } from './tool.ts';
export { resultsOf } from './workbench/results.ts';
