export type { Subset } from './model.ts';
export { dontUseFiles } from './outputs.ts';
export { describeSubset, subsetSection } from './report.ts';
export { safeSubset } from './tool.ts';
