export type { LibraryRepair, OfferedCure } from './model.ts';
export { describeRepair, repairReport, repairSection } from './report.ts';
export type { RepairReport } from './report.ts';
export { curesTask } from './tasks.ts';
export { repairInputs, repairLibrary } from './tool.ts';
